// Finds the values that one swap can flip, however they are nested.
import type { Node } from "../layout/model.js";
import { isPlainNumber } from "../layout/numbers.js";
import type { Pass } from "./types.js";

/** Flipping a dynamic layout skips the structs in it that have a fixed byte order. */
export function isKeptBy(pass: Pass, node: Node): boolean {
  return pass === "flip-dynamic" && node.kind === "struct" && node.endian !== "dynamic";
}

/** The size of each number, for a value that is nothing but numbers of one size, all of which `pass` swaps. */
export function flipUnitOf(node: Node, pass: Pass): number | undefined {
  if (node.size === undefined || isKeptBy(pass, node)) return undefined;
  if (isPlainNumber(node)) return node.size;
  if (node.kind === "enum") return flipUnitOf(node.storage, pass);
  if (node.kind === "list") return flipUnitOf(node.item, pass);
  if (node.kind !== "tuple" && (node.kind !== "struct" || node.overlay)) return undefined;
  const hasGaps = node.fields.reduce((sum, { type }) => sum + type.minSize, 0) !== node.size;
  const units = new Set(
    [...new Set(node.fields.map(({ type }) => type))].map((type) => flipUnitOf(type, pass)),
  );
  return hasGaps || units.size !== 1 ? undefined : [...units][0];
}
