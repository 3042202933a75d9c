// The widths and ranges of stored numbers.
import type { BitPosition, BitsNode, Node, WholeNode } from "./model.js";

export function isWhole(node: Node): node is WholeNode {
  return node.kind === "integer" || node.kind === "bits";
}

export function isBigint(node: Node): boolean {
  return node.kind === "varint" ? isBigint(node.type) : isWhole(node) && widthOf(node) > 53;
}

/** The bit field that holds this value, if one does. */
export function bitsOf(node: Node): BitsNode | undefined {
  if (node.kind === "bits") return node;
  return "storage" in node ? bitsOf(node.storage) : undefined;
}

/** How far above the lowest bit of its run a bit field lies. */
export function shiftInRun(
  { order, runSize, position }: BitPosition,
  width: number,
  little: boolean,
): number {
  const fromTop = order ? order === "msb" : !little;
  return fromTop ? runSize * 8 - position - width : position;
}

export function widthOf(node: WholeNode): number {
  return node.kind === "bits" ? node.width : node.size * 8;
}

export function rangeOf(node: WholeNode): [min: bigint, max: bigint] {
  const count = 1n << BigInt(widthOf(node));
  return node.signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

/** The smallest magnitude that rounds to infinity. */
export function overflowOf(floatSize: number): number {
  if (floatSize === 2) return 65520;
  return floatSize === 4 ? 2 ** 128 - 2 ** 103 : Infinity;
}

/** Whether this is an integer or a float of whole bytes, in the byte order around it. */
export function isPlainNumber(node: Node): boolean {
  return node.kind === "integer" || node.kind === "float";
}
