// Reads and writes of single values. Accessors, inlined code and codecs are all put together from these.
import { and, assign, call, choose, name, not, sequence } from "../code/expressions.js";
import { boundsOf, compare } from "../code/offsets.js";
import { func, unless, when } from "../code/statements.js";
import type { Code, Expr, Offset } from "../code/tree.js";
import type { ConstNode, EnumNode, Node, ScalarNode } from "../layout/model.js";
import { isBigint, isWhole, widthOf } from "../layout/numbers.js";
import { valueTypeOf } from "../layout/queries.js";
import { expectation } from "../layout/traits.js";
import { expectedMagic, magicDigits, refuseStored } from "./magic.js";
import { declareFunction } from "./outline.js";
import { parameterPlace, PATH, runtime, VALUE } from "./place.js";
import { fitsMask, scalarOf } from "./scalars.js";
import type { Place, Scope } from "./types.js";

const MAX = name("max");

/** For code that may not use the runtime: the same access through an accessor, for when `guard` or a check fails. */
export interface Fallback {
  readonly guard: Expr;
  readonly access: Expr;
}

/** `slow` is built only if it can run: it may make the file import the runtime. */
function guarded(test: Expr, quick: Expr, slow: () => Expr): Expr {
  return test === true ? quick : choose(test, quick, slow());
}

export function readScalar(node: ScalarNode, place: Place, fallback?: Fallback): Expr {
  const scalar = scalarOf(node);
  const raw = scalar.isValid ? place.scope.temp() : scalar.load(place);
  const isValid = scalar.isValid && sequence([assign(raw, scalar.load(place))], scalar.isValid(raw));
  return guarded(and(fallback?.guard, isValid), scalar.toValue?.(raw) ?? raw, () => {
    if (fallback) return fallback.access;
    const digits = magicDigits([node]);
    const expected = digits ? expectedMagic(node as ConstNode | EnumNode, digits) : expectation(node);
    return refuseStored(place, scalar.show?.(place) ?? raw, digits, scalar.validRaw ?? expected);
  });
}

/** The greatest value of an unsigned integer of up to 32 bits. These are so common that they share helpers. */
function maxOf(node: ScalarNode): number | undefined {
  const isPlain = isWhole(node) && !node.signed && !node.wrapping && !node.nonZero;
  return isPlain && widthOf(node) <= 32 ? 2 ** widthOf(node) - 1 : undefined;
}

function refuseScalar(node: ScalarNode, place: Place, value: Expr): Expr {
  const max = maxOf(node);
  const isU32 = isWhole(node) && widthOf(node) === 32 && !node.signed;
  if (max === undefined)
    return runtime(place, isU32 ? "rangeU32" : "range", place.path, value, expectation(node));
  return isU32
    ? runtime(place, "rangeU32", place.path, value)
    : runtime(place, "rangeTo", place.path, value, max);
}

/** A call of the module's function that checks a value of this type. */
function callCheck(node: ScalarNode, place: Place, value: Expr): Expr {
  const { emit } = place.scope;
  const max = maxOf(node);
  if (max === undefined || max === 2 ** 32 - 1) {
    const check = (scope: Scope): Code => checkScalar(node, parameterPlace(scope, "view"), VALUE);
    return call(declareFunction(emit, "check", node, "view", [VALUE, PATH], check), value, place.path);
  }
  const check = emit.module.declare("check", "check", (declared) =>
    func(
      declared,
      [VALUE, MAX, PATH],
      unless(fitsMask(VALUE, MAX), runtime(place, "rangeTo", PATH, VALUE, MAX)),
    ),
  );
  return call(check, value, max, place.path);
}

/** Throws unless `value` fits. */
export function checkScalar(node: ScalarNode, place: Place, value: Expr): Code {
  const max = maxOf(node);
  // A value with bounds, such as a length, is known to be a whole number.
  const isCount = max !== undefined && boundsOf(value)[0] >= 0;
  // A computed path would be built for every call, and not only for an error. An `Enum` or a `Const` is rarely
  // repeated.
  const isShared =
    place.scope.sharesChecks &&
    typeof place.path === "string" &&
    node.kind !== "const" &&
    node.kind !== "enum";
  if (isShared && !isCount) return callCheck(node, place, value);
  const misfits = isCount ? compare(value as Offset, ">", max) : not(scalarOf(node).fits(value));
  return when(misfits, place.onMisfit ?? refuseScalar(node, place, value));
}

export function rawValue(node: ScalarNode, value: Expr): Expr {
  return scalarOf(node).toRaw?.(value) ?? value;
}

export function storeScalar(node: ScalarNode, place: Place, value: Expr): Expr {
  return scalarOf(node).store(place, rawValue(node, value));
}

/** One expression that checks `value`, a variable or a literal, and stores it. */
export function writeScalar(
  node: ScalarNode,
  place: Place,
  value: Expr,
  { fallback, isKnownToFit }: { fallback?: Fallback; isKnownToFit?: boolean },
): Expr {
  const fits = isKnownToFit || scalarOf(node).fits(value);
  return guarded(and(fallback?.guard, fits), storeScalar(node, place, value), () =>
    fallback ? assign(fallback.access, value) : refuseScalar(node, place, value),
  );
}

export function readsAsBigint(type: Node): boolean {
  const node = valueTypeOf(type);
  return node.kind === "const" ? typeof node.value === "bigint" : isBigint(node);
}

/** A part of a value, where JSON may have turned a bigint into text. */
export function fromJson(type: Node, value: Expr, place: Place): Expr {
  // The quick way of `encodeInto` leaves text to the full one.
  return readsAsBigint(type) && !place.onMisfit ? runtime(place, "fromDecimal", value) : value;
}
