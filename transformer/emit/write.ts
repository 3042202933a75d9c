// Whole writes, put together from a kind's checks and stores.
import { op } from "../code/expressions.js";
import { compare } from "../code/offsets.js";
import { returns, when } from "../code/statements.js";
import type { Code, Name } from "../code/tree.js";
import type { Node } from "../layout/model.js";
import { isScalar } from "../layout/traits.js";
import { probe } from "./numbers.js";
import { DATA, runtime } from "./place.js";
import { checkScalar, storeScalar } from "./scalar-access.js";
import { allocateBytes, NEW_BYTES } from "./staging.js";
import type { Place } from "./types.js";

/** Overwrites a value that has no formulas but a plain length, keeping its size, or else changes nothing. */
export function overwrite(node: Node, value: Name, place: Place): Code {
  if (isScalar(node)) return [checkScalar(node, place, value), storeScalar(node, place, value)];
  const checks: Code[] = [];
  const { size, count, ...prepared } = place.scope.emit.prepare(node, value, place, checks);
  const { backing, data, at, end, path, statedLength } = place;
  if (node.size === undefined) checks.push(runtime(place, "keepSize", data, at, end, size, path));
  else if (node.size > 0) checks.push(probe(place, node.size));
  if (statedLength !== undefined) {
    const expected = op(statedLength, "+", " items, as its length field says");
    checks.push(
      when(compare(count!, "!==", statedLength), runtime(place, "range", place.path, value, expected)),
    );
  }
  return [checks, prepared.commit({ backing, data, at, known: "present" })];
}

/** Checks `value`, stores it in new bytes and returns them. */
export function writeNew(node: Node, value: Name, place: Place, size?: number): Code {
  const checks: Code[] = [];
  const prepared = place.scope.emit.prepare(node, value, place, checks, "unrolled");
  return [checks, allocateBytes(size ?? prepared.size), prepared.commit(NEW_BYTES), returns(DATA)];
}
