// Which structs can be walked with nothing but loads and sums.
import { soleField } from "./formula/terms.js";
import type { Field, Node, StructNode } from "./model.js";
import { hasFormulas } from "./needs.js";
import { isBigint, isWhole } from "./numbers.js";
import { unordered } from "./queries.js";

// The walk is written out wherever it is used, so a longer one is left to the layout's function.
const MOST_SEGMENTS = 6;

/** Whether every stored value of this type is a length. */
function isPlainLength(type: Node | undefined): boolean {
  const node = type && unordered(type);
  return node !== undefined && isWhole(node) && !node.signed && !node.nonZero && !isBigint(node);
}

/** Whether one plain length, before the field or at its start, gives its size. */
function isPlainlyCounted(owner: StructNode, { type }: Field): boolean {
  const node = unordered(type);
  if (node.kind !== "counted") return false;
  const { content, prefix, formula } = node;
  const length = prefix ?? owner.fields.find(({ name }) => name === soleField(formula!))?.type;
  return isPlainLength(length) && (content.kind !== "list" || content.item.size !== undefined);
}

/** Whether the segments up to `last` can be found by plain lengths alone. */
export function walksQuickly(node: StructNode, last: number): boolean {
  const passed = node.fields.filter(({ segment, type }) => segment < last && type.size === undefined);
  return (
    last <= MOST_SEGMENTS &&
    !node.tails &&
    !node.overlay &&
    !hasFormulas(node) &&
    passed.every((field) => isPlainlyCounted(node, field))
  );
}
