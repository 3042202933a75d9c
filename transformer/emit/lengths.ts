// Lengths: those that a prefix stores, and those that a formula computes from earlier fields.
import { assign, call, choose, name, sequence } from "../code/expressions.js";
import { compare } from "../code/offsets.js";
import type { Expr, Offset } from "../code/tree.js";
import type { Formula } from "../layout/formula/terms.js";
import type { Node, WholeNode } from "../layout/model.js";
import { isBigint } from "../layout/numbers.js";
import { valueTypeOf } from "../layout/queries.js";
import { evaluateOffset } from "./formulas/evaluate.js";
import { runtime } from "./place.js";
import type { Place } from "./types.js";

/** A stored length, as a number that is not negative. */
export function readLength(type: Node, place: Place): Offset {
  const storage = valueTypeOf(type);
  const integer = "storage" in storage ? storage.storage : storage.kind === "varint" ? storage.type : storage;
  const stored = place.scope.emit.read(type, place) as Offset;
  const length = isBigint(storage) ? call(name("Number"), stored) : stored;
  return (integer as WholeNode).signed ? runtime(place, "whole", place.path, "the length", length) : length;
}

/** The length that a formula gives the value at `place`. */
export function evaluateLength(formula: Formula, place: Place): Offset {
  return place.statedLength ?? evaluateOffset(formula, place, "length");
}

/** Where a prefix that has been measured ends. */
export function endOfPrefix(prefix: Node, place: Place): Offset {
  return place.scope.emit.measure(prefix, place);
}

/** Where a value with a prefix ends: past `place.end` if it is cut short. `after` is given the start of its content. */
export function measurePrefixed(
  prefix: Node,
  place: Place,
  after: (start: Offset, length: Offset) => Offset,
): Offset {
  const held = prefix.size === undefined && place.scope.temp();
  const start = held || endOfPrefix(prefix, place);
  const end = after(start, readLength(prefix, { ...place, end: start }));
  const checked = place.known ? end : choose(compare(start, ">", place.end), start, end);
  return sequence([held && assign(held, endOfPrefix(prefix, place))], checked) as Offset;
}

/** A number as a value for the length's type. */
export function asLength(type: Node, count: Expr): Expr {
  return isBigint(valueTypeOf(type)) ? call(name("BigInt"), count) : count;
}

/** The type to check a length against. Even a `Wrapping` one must refuse a length that is too large for it. */
export function withoutWrapping(type: Node): Node {
  if (type.kind === "ordered") return { ...type, content: withoutWrapping(type.content) };
  return (type as WholeNode).wrapping ? { ...(type as WholeNode), wrapping: false } : type;
}
