// File-local code that shows a view's fields as own properties. It needs no runtime, which the file may be unable to import.
import type { RestPlan } from "../analyze/rest.js";
import {
  and,
  array,
  call,
  choose,
  construct,
  getOptional,
  invoke,
  isType,
  js,
  name,
  object,
  or,
} from "../code/expressions.js";
import { arrow, returns, script } from "../code/statements.js";
import type { Code, Expr, Name } from "../code/tree.js";
import type { Module } from "../emit/module.js";
import { VALUE } from "../emit/place.js";
import { helper } from "../inline/helpers.js";

/** The parameter of the small functions that stand in the user's code. */
export const V = name("v");

/** A test that a variable holds a view or a list. It asks the prototype, as a Proxy may refuse unknown names. */
export function isOverMemory(value: Name): Expr {
  return and(
    value,
    isType(getOptional(invoke(name("Object"), "getPrototypeOf", value), "$native"), "boolean"),
  );
}

/** `result`, where `V` stands for `value`. */
export function withValue(value: Expr, result: Expr): Expr {
  return call(arrow([V], returns(result)), value);
}

/** A view's fields as own properties, or with `isLive` as own accessors. A list has its indices. */
export function fieldsOf(module: Module, view: Expr, isLive = false): Expr {
  const body = script`
    if (!view.$items) return view.$fields(isLive);
    const has = (_, key) => typeof key === "string" && String(Number(key) >>> 0) === key && Number(key) < view.length;
    return new Proxy({}, {
      has,
      get: (_, key) => view[key],
      ownKeys: () => Array.from({ length: view.length }, (_, index) => String(index)),
      getOwnPropertyDescriptor: (_, key) => has(_, key) ? { enumerable: true, configurable: true, get: () => view[key] } : undefined,
    });`;
  return call(
    helper(module, "fields", ["view", "isLive"], () => body),
    view,
    ...(isLive ? [true] : []),
  );
}

/**
 * As `fieldsOf`, but any other value stays as it is. The test is inline, so a function that meets no view calls no
 * helper, and still works after `toString()` has sent it to a worker.
 */
export function ownFields(module: Module, value: Expr, isLive = false): Expr {
  return withValue(value, choose(isOverMemory(V), fieldsOf(module, V, isLive), V));
}

function patternLiteral({ isArray, collects, within }: RestPlan): Expr {
  const entries = [...within].map(([key, inner]) => array([key, patternLiteral(inner)]));
  return object({ isArray, collects, within: construct(name("Map"), array(entries)) });
}

/** A test of whether `V` has a view on one of the pattern's paths. It runs no getter, and no iterator. */
function reachesView({ isArray, within }: RestPlan): Expr {
  const tests = [...within].map(([key, inner]) => {
    const part = isArray
      ? js`Array.isArray(v) && v[${Number(key)}]`
      : js`Object.getOwnPropertyDescriptor(v, ${key})?.value`;
    return and(V, withValue(part, reachesView(inner)));
  });
  return or(isOverMemory(V), ...tests);
}

/** `value`, made to look as if the views that a pattern takes a rest of had own properties. Nothing is read early. */
export function forRest(module: Module, value: Expr, plan: RestPlan): Expr {
  if (plan.within.size === 0) return ownFields(module, value, plan.runsCode);
  const body = (self: Name): Code => script`
    if (!plan || value === null || value === undefined) return value;
    if (plan.isArray) {
      return (function* () {
        let index = 0;
        for (const item of value) yield ${self}(item, plan.within.get(String(index++)));
      })();
    }
    const source = Object(plan.collects ? ${ownFields(module, VALUE, true)} : value);
    return new Proxy({}, {
      get: (_, key) => ${self}(source[key], plan.within.get(key)),
      ownKeys: () => Reflect.ownKeys(source),
      getOwnPropertyDescriptor: (_, key) => {
        const own = Reflect.getOwnPropertyDescriptor(source, key);
        return own && { enumerable: own.enumerable, configurable: true };
      },
    });`;
  const prepare = (each: Expr): Expr =>
    call(helper(module, "forRest", ["value", "plan"], body), each, patternLiteral(plan));
  return plan.isGuess ? withValue(value, choose(reachesView(plan), prepare(V), V)) : prepare(value);
}
