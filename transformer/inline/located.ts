// A slot, with the code that has to run before it can be used.
//
//   ip.options?.length   ->   (<find the field>, <it is there>) ? <its length> : undefined
import { and, assign, choose, get, NULL, op, or, sequence, UNDEFINED } from "../code/expressions.js";
import { isAtom, type Expr, type Offset } from "../code/tree.js";
import type { Scope } from "../emit/types.js";
import type { Exit, Slot } from "./inliner.js";

export type Setup = Expr | Exit;

export interface Located {
  /** What to evaluate first, in order: the receiver, the indices, their checks, and the exits. */
  readonly setup: readonly Setup[];
  /** The check of the last index. In `list[i] = v`, that comes after `v`. */
  readonly lastCheck?: Expr;
  readonly slot: Slot;
}

/** Gives a step's value through the accessors of an object. */
export type Accessor = (owner: Expr) => Expr;

export function isExit(step: Setup | undefined): step is Exit {
  return typeof step === "object" && step.kind === "exit";
}

/** Nothing, where the test is known to hold. */
export function exitUnless(test: Expr, value: () => Expr): Exit[] {
  return test === true ? [] : [{ kind: "exit", test, value: value(), unskipped: [] }];
}

export function valueAtExit({ value, unskipped }: Exit): Expr {
  return value === UNDEFINED ? value : choose(and(...unskipped), value, UNDEFINED);
}

/** All the setup, the last check included. */
export function setupOf({ setup, lastCheck }: Located): Setup[] {
  return lastCheck === undefined ? [...setup] : [...setup, lastCheck];
}

/** The same setup, with one more access made to the value of each exit. */
export function accessing(
  setup: readonly Setup[],
  accessor: Accessor,
  scope: Scope,
  how?: "optional" | "assigned",
): Setup[] {
  return setup.map((step) => {
    if (!isExit(step) || step.unskipped.includes(false)) return step;
    const { test, value, unskipped } = step;
    // An access to `undefined` throws, so there is nothing to go on with.
    if (value === UNDEFINED && !how) return or(test, accessor(value));
    if (how !== "optional") return { ...step, value: accessor(value) };
    if (value === UNDEFINED) return { ...step, unskipped: [false] };
    const held = scope.temp();
    return { ...step, value: accessor(held), unskipped: [...unskipped, isThere(assign(held, value))] };
  });
}

/** As `accessing`, to read a property. */
export function readingAtExits(
  setup: readonly Setup[],
  name: string,
  scope: Scope,
  isOptional?: boolean,
): Setup[] {
  return accessing(setup, (owner) => get(owner, name), scope, isOptional ? "optional" : undefined);
}

/** The same setup, with the value of each exit passed to a function. */
export function passing(setup: readonly Setup[], pass: Accessor): Setup[] {
  return setup.map((step) =>
    isExit(step) ? { ...step, value: pass(valueAtExit(step)), unskipped: [] } : step,
  );
}

export function isThere(value: Expr): Expr {
  return op(op(value, "??", NULL), "!==", NULL);
}

/** `value`, once the setup has run and the last index has been checked. An exit gives what `onExit` makes of its value. */
export function afterSetup(located: Located, value: Expr, onExit: Accessor = (other) => other): Expr {
  return setupOf(located).reduceRight<Expr>(
    (rest, step) =>
      isExit(step) ? choose(step.test, rest, onExit(valueAtExit(step))) : sequence([step], rest),
    value,
  );
}

/** An offset that stays what it is now, with any code for that added to `setup`. */
export function keptOffset(offset: Offset, scope: Scope, setup: Setup[]): Offset {
  const isSteady =
    isAtom(offset) ||
    (typeof offset === "object" && offset.kind === "sum" && offset.terms.every(({ value }) => isAtom(value)));
  if (isSteady) return offset;
  const held = scope.temp();
  setup.push(assign(held, offset));
  return held;
}
