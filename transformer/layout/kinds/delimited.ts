// A `Sized` that ends at a terminator, or whose bytes end in padding. `Bytes` and `Str` of such a length are one too.
import type { Formula } from "../formula/terms.js";
import { genericName, variable } from "../metrics.js";
import type * as M from "../model.js";
import { sized } from "./formats.js";

/** Gives the name of a type, from that of its length. */
export type Naming = (length: string) => string;

export function sizeOfDelimiter({ units, unit }: M.Delimiter): number {
  return units.length * unit;
}

export function showDelimiter({ units, unit }: M.Delimiter): string {
  if (units.length > 1) return JSON.stringify(String.fromCharCode(...units));
  return `0x${units[0].toString(16).padStart(2 * unit, "0")}`;
}

export function showTerminator(terminator: M.Terminator): string {
  const { use, isOptional } = terminator;
  const options = [use !== "skip" && `terminator: "${use}"`, isOptional && "optional: true"].filter(Boolean);
  const shown = options.length > 0 ? `{ ${options.join("; ")} }` : undefined;
  return genericName("UpTo", showDelimiter(terminator), shown);
}

export function terminated(content: M.Node, terminator: M.Terminator, nameOf: Naming): M.SizedNode {
  const { use, isOptional } = terminator;
  const minSize = isOptional || use === "leave" ? 0 : sizeOfDelimiter(terminator);
  const metrics = variable(nameOf(showTerminator(terminator)), minSize, content.align, false);
  return { kind: "sized", ...metrics, weight: content.weight, content, terminator };
}

export function padded(
  content: M.Node,
  length: number | Formula | M.Node | undefined,
  padding: M.Delimiter,
  nameOf: Naming,
): M.SizedNode {
  const shown =
    typeof length !== "object" ? length : "term" in length ? JSON.stringify(length.text) : length.name;
  return { ...sized(content, length), name: nameOf(`Padded<${shown}, ${showDelimiter(padding)}>`), padding };
}

/** Whether the bytes of a node's content decide where that content ends. */
export function isDelimited(node: M.Node): boolean {
  return node.kind === "sized" && (node.terminator ?? node.padding) !== undefined;
}

export function hasOptionalTerminator(node: M.Node): node is M.SizedNode & { terminator: M.Terminator } {
  return node.kind === "sized" && node.terminator?.isOptional === true;
}

/** Whether a node has to know where the nearest `Sized` ends: to look past its own bytes, or to pad up to there. */
export function needsLimit({ terminator, padding, takesRest }: M.SizedNode): boolean {
  return terminator
    ? terminator.isOptional || terminator.use === "leave"
    : takesRest && padding !== undefined;
}

/** How many of the bytes after a value are a terminator that it has left. */
export function bytesLeftBy(node: M.Node): number {
  if (node.kind === "sized") return node.terminator?.use === "leave" ? sizeOfDelimiter(node.terminator) : 0;
  return "content" in node && node.kind !== "at" ? bytesLeftBy(node.content) : 0;
}
