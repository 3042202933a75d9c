// A value that needs loops to check is first encoded into bytes of its own, which are then copied into place.
import { construct, get, name } from "../code/expressions.js";
import { bounded } from "../code/offsets.js";
import { constant } from "../code/statements.js";
import type { Code, Expr, Offset, Statement } from "../code/tree.js";
import { DATA, runtime } from "./place.js";
import type { Address, Place, Prepared } from "./types.js";

/** A write of the bytes that `encoded` gives. */
export function staged(encoded: Expr, size: number | undefined, place: Place, checks: Code[]): Prepared {
  const bytes = place.scope.name("bytes");
  checks.push(constant(bytes, encoded));
  const length = bounded(get(bytes, "length"), 0);
  return {
    size: size ?? length,
    count: length,
    commit: ({ data, at }) => runtime(place, "put", data, at, bytes),
  };
}

/** The start of the bytes that `allocateBytes` declares. */
export const NEW_BYTES: Address = { backing: "bytes", data: DATA, at: 0, known: "zero" };

export function allocateBytes(size: Offset): Statement {
  return constant(DATA, construct(name("Uint8Array"), size));
}
