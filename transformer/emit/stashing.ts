// Text, lists and large values wait for their store in one of the runtime's stashes, or in the typed array that they
// came in: see `Pending` in `runtime/support/stash.ts`.
import { get, invoke, name, op } from "../code/expressions.js";
import { bounded } from "../code/offsets.js";
import { constant, declare, returns } from "../code/statements.js";
import type { Code, Expr, Name, Offset } from "../code/tree.js";
import type { Node } from "../layout/model.js";
import type { ExactItems } from "./exact-items.js";
import { outlineValue } from "./outline.js";
import { DATA, runtime, VALUE } from "./place.js";
import type { Address, Place, Prepared } from "./types.js";

/** Up to this size the runtime borrows no array. */
export const NEVER_BORROWED = 64;

export const STASH = name("stash");

/** A write of what `pending` gives. */
export function stashed(pending: Expr, size: number | undefined, place: Place, checks: Code[]): Prepared {
  return hold(pending, size, place, checks)[1];
}

function hold(pending: Expr, size: number | undefined, place: Place, checks: Code[]): [Name, Prepared] {
  const held = place.scope.name("held");
  checks.push(constant(held, pending));
  // Once it has been stored, the stash may hold another value.
  const length = size ?? bounded(place.scope.name("size"), 0);
  if (typeof length !== "number") checks.push(constant(length, get(held, "size")));
  const commit = ({ backing, data, at }: Address): Code =>
    invoke(held, backing === "view" ? "putInView" : "putInBytes", data, at);
  return [held, { size: length, count: length, commit }];
}

/** As `stashed`, unless `value` is a typed array of such items. */
export function borrowedOrStashed(
  value: Name,
  items: ExactItems | undefined,
  pending: Expr,
  size: number | undefined,
  place: Place,
  checks: Code[],
): Prepared {
  if (!items || (size ?? Infinity) <= NEVER_BORROWED) return stashed(pending, size, place, checks);
  const length = size === undefined ? [] : [size / items.unit];
  const loan = runtime(place, "borrow", value, items.array, items.unit, items.little, ...length);
  const [held, prepared] = hold(op(loan, "??", pending), size, place, checks);
  place.loans!.push(held);
  return prepared;
}

/** What `prepare` gives. For the outermost part of a write, no store comes before every borrowed array is safe from it. */
export function securingLoans(place: Place, prepare: (place: Place) => Prepared): Prepared {
  if (place.loans) return prepare(place);
  const loans: Name[] = [];
  const prepared = prepare({ ...place, loans });
  const commit = (address: Address): Code => [
    loans.map((loan) => invoke(loan, "secure", address.data, address.at, prepared.size)),
    prepared.commit(address),
  ];
  return { ...prepared, commit };
}

/** The byte at `at` in the stash that `openStash` declares. */
export function inStash(at: Offset): Address {
  return { backing: "view", data: DATA, at, known: "present" };
}

export function openStash(place: Place, size: Offset): Code {
  return declare("const", [
    [STASH, runtime(place, "stash", size)],
    [DATA, get(STASH, "data")],
  ]);
}

/** `value` in a stash of its own. */
export function stashWhole(node: Node, value: Name, place: Place): Expr {
  return outlineValue("stash", node, value, place, (inner) => {
    const checks: Code[] = [];
    const prepared = inner.scope.emit.prepare(node, VALUE, inner, checks, "unrolled");
    return [checks, openStash(inner, prepared.size), prepared.commit(inStash(0)), returns(STASH)];
  });
}
