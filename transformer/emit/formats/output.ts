// Writes a value whose layout has formulas: see `runtime/support/formats/output.ts`.
import { get, invoke, sequence } from "../../code/expressions.js";
import { minus, plus } from "../../code/offsets.js";
import { arrow, returns } from "../../code/statements.js";
import type { Code, Expr, Name, Offset } from "../../code/tree.js";
import type { Node } from "../../layout/model.js";
import { holdsAt } from "../../layout/needs.js";
import { CANNOT } from "../../layout/operations.js";
import { leavesTerminator } from "../../layout/queries.js";
import { contextOf, within } from "../context.js";
import { OF_ONE_VALUE, runtime } from "../place.js";
import type { Context, Place, Prepared } from "../types.js";

/** What `$rest` counts to while the end is not known. Whatever depends on it is checked afterwards. */
export const UNKNOWN_LIMIT = 2 ** 40;

export function reach(output: Name, end: Offset): Expr {
  return invoke(output, "reach", end);
}

/** Adds what a formula has to give to the expected trace. */
export function expect(output: Name, ...result: [Expr?]): Expr {
  return invoke(output, "expect", ...result);
}

export function endOfOutput(output: Name): Offset {
  return get(output, "end");
}

/** Writes a value that has no formulas within it. `count` is what its length would be. */
export function putPrepared(
  node: Node,
  value: Name,
  place: Place,
  output: Name,
): [code: Code, count: Prepared["count"]] {
  const checks: Code[] = [];
  const { size, count, ...prepared } = place.scope.emit.prepare(node, value, place, checks);
  const { backing, data, at } = place;
  return [
    [checks, reach(output, plus(at, size)), prepared.commit({ backing, data, at, known: "present" })],
    count,
  ];
}

/** Writes a value of a fixed size, with no formulas within it, to bytes that have been reached. */
export function putReached(node: Node, value: Name, place: Place): Code {
  const checks: Code[] = [];
  const { backing, data, at } = place;
  const prepared = place.scope.emit.prepare(node, value, place, checks);
  return [checks, prepared.commit({ backing, data, at, known: "present" })];
}

export function refuseAt(place: Place): Expr {
  return runtime(place, "unsupported", place.path, `cannot be written whole, since ${CANNOT.encode}`);
}

/** The functions that write `value` to new bytes and check those. Each has a context in which it lies at offset 0. */
function putAndTour(node: Node, value: Name, place: Place, contexts: [Context, Context?]): Expr[] {
  const { scope } = place;
  const [output, bytes] = [scope.name("output"), scope.name("bytes")];
  const start: Place = {
    ...place,
    ...OF_ONE_VALUE,
    backing: "bytes",
    at: 0,
    known: undefined,
    isInFormat: true,
  };
  const put = scope.emit.put(
    node,
    value,
    { ...start, data: get(output, "bytes"), context: contexts[0] },
    output,
  );
  const tour = scope.emit.tour(
    node,
    { ...start, data: bytes, end: get(bytes, "length"), context: contexts[1] },
    "check",
  );
  // A terminator that is left may be among the zeroes after the value, so those count as written too.
  const end = leavesTerminator(node) ? sequence([tour], get(bytes, "length")) : tour;
  return [arrow([output], put), arrow([bytes], returns(end))];
}

/** The bytes of an outermost value. */
export function encodeOutermost(node: Node, value: Name, place: Place): Expr {
  if (holdsAt(node)) return refuseAt(place);
  const { context } = within({ ...place, at: 0, context: undefined }, { limit: UNKNOWN_LIMIT });
  return runtime(place, "encodeFormat", place.path, ...putAndTour(node, value, place, [context!]));
}

/** Replaces the bytes from `place.at` up to `end`. See the runtime's `$rewrite` for `kind`. */
export function rewrite(node: Node, value: Name, place: Place, end: Offset, kind?: "sized" | "option"): Code {
  if (holdsAt(node)) return refuseAt(place);
  const { data, at, path } = place;
  const outer = contextOf(place);
  const isOffset = (key: string): boolean => ["start", "base", "limit"].includes(key);
  const context: Context = {
    ...outer,
    get: (key, inner) => (isOffset(key) ? minus(outer.get(key, inner) as Offset, at) : outer.get(key, inner)),
  };
  const functions = putAndTour(node, value, place, [context, context]);
  return runtime(place, "rewrite", data, at, end, path, value, ...functions, ...(kind ? [kind] : []));
}
