// Finds a struct's segments in one expression, which throws nothing of its own and calls no runtime. Where it gives
// false, the caller leaves the error to a getter. For `{ name: Str<u8>; age: u8 }`:
//
//   at + 1 <= end && (p = at + data.getUint8(at) + 1, p + 1 <= end)
import { assign, sequence } from "../code/expressions.js";
import { compare, plus } from "../code/offsets.js";
import type { Expr, Offset } from "../code/tree.js";
import { soleField } from "../layout/formula/terms.js";
import type { Field, Node, StructNode } from "../layout/model.js";
import { hasFormulas } from "../layout/needs.js";
import { isBigint, isWhole } from "../layout/numbers.js";
import { unordered } from "../layout/queries.js";
import { fixedPrefixOf } from "./marks.js";
import { endOfSegment } from "./segments.js";
import type { Place } from "./types.js";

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

/** Whether the segments up to `last` can be found in this way. */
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

/**
 * A test for each segment up to `last`, which finds its start and checks that it lies before `place.end`, and those
 * starts. Each test may read what the ones before it have checked.
 */
export function walkQuickly(node: StructNode, place: Place, last: number): [tests: Expr[], starts: Offset[]] {
  const { scope } = place;
  const starts = [place.at];
  const fits = (segment: number, more: number): Expr =>
    compare(plus(starts[segment], node.segments[segment], more), "<=", place.end);
  const tests: Expr[] = [];
  let finding: Expr | undefined;
  for (let segment = 0; segment < last; segment++) {
    const [field, own] = endOfSegment(node, { ...place, known: "present" }, starts, segment);
    tests.push(sequence([finding], fits(segment, fixedPrefixOf(field.type))));
    const next = scope.temp();
    finding = assign(next, scope.emit.measure(field.type, own));
    starts.push(next);
  }
  return [[...tests, sequence([finding], fits(last, 0))], starts];
}
