// Lengths: those that a prefix stores, and those that a formula computes from earlier fields.
import { call, name } from "../code/expressions.js";
import type { Expr, Offset } from "../code/tree.js";
import type { Formula } from "../layout/formula.js";
import type { Node, WholeNode } from "../layout/model.js";
import { isBigint } from "../layout/numbers.js";
import { unordered } from "../layout/queries.js";
import { runtime } from "./place.js";
import type { Place } from "./types.js";

/** A stored length, as a number that is not negative. */
export function readLength(type: Node, place: Place): Offset {
  const storage = unordered(type) as WholeNode;
  const stored = place.scope.emit.read(type, place) as Offset;
  const length = isBigint(storage) ? call(name("Number"), stored) : stored;
  return storage.signed ? runtime(place, "whole", place.path, "the length", length) : length;
}

/** The value of a formula, for the field that lies at `place`. */
export function evaluate(formula: Formula, place: Place): Offset {
  switch (formula.op) {
    case "field":
      return place.earlier!.get(formula.name)!;
  }
}

/** A number as a value for the length's type. */
export function asLength(type: Node, count: Expr): Expr {
  return isBigint(unordered(type)) ? call(name("BigInt"), count) : count;
}

/** The type to check a length against. Even a `Wrapping` one must refuse a length that is too large for it. */
export function withoutWrapping(type: Node): Node {
  if (type.kind === "ordered") return { ...type, content: withoutWrapping(type.content) };
  return (type as WholeNode).wrapping ? { ...(type as WholeNode), wrapping: false } : type;
}
