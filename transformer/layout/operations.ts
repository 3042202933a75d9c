// The functions that take a layout, and what each asks of it.
import type { Node } from "./model.js";
import { itemProblem } from "./queries.js";

export type Parameter = "source" | "offset" | "count" | "endian" | "value" | "path";

/** The functions that are compiled for each layout, with their parameters. */
export const OPERATIONS = {
  view: ["source", "offset", "endian"],
  tryView: ["source", "offset", "endian"],
  viewExact: ["source", "endian"],
  viewSuffix: ["source", "endian"],
  list: ["source", "offset", "count", "endian"],
  alloc: ["endian"],
  decode: ["source", "offset", "endian"],
  encode: ["value", "endian"],
  encodeInto: ["value", "source", "offset", "endian"],
  validate: ["source", "offset", "endian"],
  measure: ["source", "offset", "endian"],
  flip: ["source", "offset", "endian"],
} as const satisfies Record<string, readonly Parameter[]>;

export const FUNCTIONS = { ...OPERATIONS, layout: [], sizeOf: [], alignOf: [], offsetOf: ["path"] } as const;

/** What the static type of a source suggests: a DataView or a buffer, a Uint8Array, or either. */
export type SourceHint = "view" | "bytes" | "either";

export type Operation = keyof typeof OPERATIONS;
export type FunctionName = keyof typeof FUNCTIONS;

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(FUNCTIONS, name);
}

export function needsFixedSize(name: FunctionName): boolean {
  return name === "alloc" || name === "viewSuffix" || name === "sizeOf";
}

/** Completes a sentence that starts with the layout's name, where it cannot do `name`. */
export function obstacle(name: FunctionName, node: Node): string | undefined {
  if (needsFixedSize(name) && node.size === undefined)
    return `has a variable size, but ${name} needs a fixed one`;
  const problem = name === "list" && itemProblem(node);
  return problem ? `cannot be listed, since its values ${problem}` : undefined;
}
