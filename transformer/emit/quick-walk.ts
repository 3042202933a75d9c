// Finds a struct's segments in one expression, which throws nothing of its own and calls no runtime. Where it gives
// false, the caller leaves the error to a getter. For `{ name: Str<u8>; age: u8 }`:
//
//   at + 1 <= end && (p = at + data.getUint8(at) + 1, p + 1 <= end)
import { assign, sequence } from "../code/expressions.js";
import { compare, plus } from "../code/offsets.js";
import type { Expr, Offset } from "../code/tree.js";
import type { StructNode } from "../layout/model.js";
import { fixedPrefixOf } from "./measuring.js";
import { endOfSegment } from "./segments.js";
import type { Place } from "./types.js";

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
