// The errors of a format give offsets from the start of its source. A plain header has none of its own to give, so
// it reads the same from within a larger source.
import { fieldOf, termsIn, type Formula } from "./formula/terms.js";
import type { Node, StructNode } from "./model.js";
import { isFormat } from "./needs.js";
import { isWhole } from "./numbers.js";

/** Few enough that it is measured on the spot, where a length that cannot be is no error yet. */
const MOST_SEGMENTS = 16;

function cannotFail(struct: StructNode, { term }: Formula): boolean {
  return termsIn(term).every((each) => {
    if (each.op === "variable") return each.name === "$offset";
    if (each.op === "path")
      return struct.fields.some(({ name, type }) => name === fieldOf(each) && isWhole(type) && !type.nonZero);
    const isPartial = ["/", "%", "<<", ">>"].includes(each.op) && "operands" in each;
    const by = isPartial ? each.operands[1] : undefined;
    return !by || (by.op === "literal" && typeof by.value === "bigint" && by.value > 0n && by.value <= 64n);
  });
}

function isPlainField(struct: StructNode, type: Node): boolean {
  if (type.size !== undefined || type.kind === "bytes") return !isFormat(type);
  if (type.kind !== "counted" || !type.formula) return false;
  const item = type.content.kind === "list" ? type.content.item : undefined;
  return cannotFail(struct, type.formula) && (!item || (item.size !== undefined && !isFormat(item)));
}

export function readsAlikeAnywhere(node: Node): boolean {
  if (!isFormat(node)) return true;
  const isStruct = node.kind === "struct" && !node.tails && node.segments.length <= MOST_SEGMENTS;
  return isStruct && node.fields.every(({ type }) => isPlainField(node, type));
}
