// The accessors of a field that formulas read: see `runtime/support/formats/guard.ts`.
import { array, object, property } from "../../code/expressions.js";
import { plus } from "../../code/offsets.js";
import { arrow, returns } from "../../code/statements.js";
import type { Code, Expr, Name } from "../../code/tree.js";
import type { Field, StructNode } from "../../layout/model.js";
import { hasWatchedParts, watchedParts, type Parts } from "../../layout/watched.js";
import { endOf, runtime } from "../place.js";
import type { Place } from "../types.js";

export function partsLiteral(parts: Parts): Expr {
  return object(
    {},
    [...parts].map(([name, within]) => property(name, partsLiteral(within))),
  );
}

export interface Guarded {
  readonly struct: StructNode;
  readonly field: Field;
  readonly place: Place;
  /** The struct's tour to `guard`. */
  tourStruct(): Expr;
}

export function readGuarded({ struct, field, place, ...guarded }: Guarded): Expr {
  const value = place.scope.emit.read(field.type, place);
  if (!hasWatchedParts(struct, field)) return value;
  const tour = arrow([], returns(guarded.tourStruct()));
  return runtime(
    place,
    "watched",
    value,
    partsLiteral(watchedParts(struct, field)!),
    tour,
    array([place.data, place.at, endOf(field.type, place)]),
    place.path,
  );
}

export function writeGuarded({ struct, field, place, ...guarded }: Guarded, value: Name): Code {
  const write = place.scope.emit.write(field.type, value, place);
  if (!watchedParts(struct, field)) return write;
  const end = field.bits ? plus(place.at, field.bits.runSize) : endOf(field.type, place);
  const tour = arrow([], returns(guarded.tourStruct()));
  return runtime(place, "guarded", place.data, place.at, end, place.path, value, tour, arrow([], write));
}
