// Reads and writes of single values. Accessors, inlined code and codecs are all put together from these.
import { and, assign, call, choose, concat, name, sequence } from "../code/expressions.js";
import { func, unless } from "../code/statements.js";
import type { Code, Expr } from "../code/tree.js";
import type { ConstNode, EnumNode, Node, ScalarNode } from "../layout/model.js";
import { isBigint, isWhole, widthOf } from "../layout/numbers.js";
import { valueTypeOf } from "../layout/queries.js";
import { expectation } from "../layout/traits.js";
import { expectedMagic, magicDigits, refuseStored } from "./magic.js";
import { declareFunction } from "./outline.js";
import { parameterPlace, PATH, runtime, VALUE } from "./place.js";
import { fitsMask, scalarOf } from "./scalars.js";
import type { Place } from "./types.js";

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

function refuseScalar(node: ScalarNode, place: Place, value: Expr): Expr {
  const isU32 = isWhole(node) && widthOf(node) === 32 && !node.signed;
  return runtime(place, isU32 ? "rangeU32" : "range", place.path, value, expectation(node));
}

/** A call of the module's function that checks a value of this type. One serves all small unsigned integers. */
function callCheck(node: ScalarNode, place: Place, value: Expr): Expr {
  const { emit } = place.scope;
  if (isWhole(node) && widthOf(node) < 32 && !node.signed && !node.wrapping && !node.nonZero) {
    const max = name("max");
    const refusal = runtime(place, "range", PATH, VALUE, concat("an integer from 0 to ", max));
    const check = emit.module.declare("check", "check", (declared) =>
      func(declared, [VALUE, max, PATH], unless(fitsMask(VALUE, max), refusal)),
    );
    return call(check, value, 2 ** widthOf(node) - 1, place.path);
  }
  const check = declareFunction(emit, "check", node, "view", [VALUE, PATH], (scope) =>
    checkScalar(node, parameterPlace(scope, "view"), VALUE),
  );
  return call(check, value, place.path);
}

/** Throws unless `value` fits. */
export function checkScalar(node: ScalarNode, place: Place, value: Expr): Code {
  // A path that has to be put together must wait for the error. An `Enum` or a `Const` is rarely repeated.
  const isShared =
    place.scope.sharesChecks &&
    typeof place.path === "string" &&
    node.kind !== "const" &&
    node.kind !== "enum";
  if (isShared && !place.onMisfit) return callCheck(node, place, value);
  return unless(scalarOf(node).fits(value), place.onMisfit ?? refuseScalar(node, place, value));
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
