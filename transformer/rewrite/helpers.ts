// File-local functions for rewritten sites. They need no runtime, which the file may be unable to import.
import type { RestPlan } from "../analyze/rest.js";
import { quote } from "../emit/text.js";
import type { Rewriter } from "./rewriter.js";

export function helper(
  { emit }: Rewriter,
  hint: string,
  parameters: string,
  body: (name: string) => string,
): string {
  return emit.module.declare(
    hint,
    hint,
    (name) => `function ${name}(${parameters}) {\n${body(name).trim()}\n}`,
  );
}

/** `list[index]`, sparing a real list the trip through its proxy. */
export function itemAt(rewriter: Rewriter, list: string, index: string): string {
  const body = 'return list?.$items && typeof index === "number" ? list.$get(index) : list[index];';
  return `${helper(rewriter, "item", "list, index", () => body)}(${list}, ${index})`;
}

/** `owner[key]` for a tuple that is only read, so that a plain array will do. */
export function peek(rewriter: Rewriter, owner: string, key: string): string {
  const body =
    'return typeof owner?.$native === "boolean" && owner["~peek"] ? owner["~peek"](key) : owner[key];';
  return `${helper(rewriter, "peek", "owner, key", () => body)}(${owner}, ${key})`;
}

/** A test that a variable holds a view or a list. It asks the prototype, as a Proxy may refuse unknown names. */
export function isOverMemory(value: string): string {
  return `${value} && typeof Object.getPrototypeOf(${value})?.$native === "boolean"`;
}

/**
 * `value`, or what `convert` makes of it if it is a view or a list. The test stands in place, so that a function
 * that meets no view needs nothing around it, and can still be sent elsewhere as text.
 */
function ifOverMemory(value: string, convert: (view: string) => string): string {
  return `((v) => ${isOverMemory("v")} ? ${convert("v")} : v)(${value})`;
}

/** A view's fields as own properties, or with `isLive` as own accessors. A list has its indices. */
export function fieldsOf(rewriter: Rewriter, view: string, isLive = false): string {
  const body = `
    if (!view.$items) return view.$fields(isLive);
    const has = (_, key) => typeof key === "string" && String(Number(key) >>> 0) === key && Number(key) < view.length;
    return new Proxy({}, {
      has,
      get: (_, key) => view[key],
      ownKeys: () => Array.from({ length: view.length }, (_, index) => String(index)),
      getOwnPropertyDescriptor: (_, key) => has(_, key) ? { enumerable: true, configurable: true, get: () => view[key] } : undefined,
    });`;
  return `${helper(rewriter, "fields", "view, isLive", () => body)}(${view}${isLive ? ", true" : ""})`;
}

/** As `fieldsOf`, but any other value stays as it is. */
export function ownFields(rewriter: Rewriter, value: string, isLive = false): string {
  return ifOverMemory(value, (view) => fieldsOf(rewriter, view, isLive));
}

function planLiteral({ isArray, collects, within }: RestPlan): string {
  const entries = [...within].map(([key, plan]) => `[${quote(key)}, ${planLiteral(plan)}]`);
  return `{ isArray: ${isArray}, collects: ${collects}, within: new Map([${entries.join(", ")}]) }`;
}

/** A test of whether `v` has a view on one of the plan's paths. It runs no getter, and no iterator. */
function reachesView({ isArray, within }: RestPlan): string {
  const tests = [...within].map(([key, inner]) => {
    const part = isArray
      ? `Array.isArray(v) && v[${key}]`
      : `Object.getOwnPropertyDescriptor(v, ${quote(key)})?.value`;
    return `v && ((v) => ${reachesView(inner)})(${part})`;
  });
  return [isOverMemory("v"), ...tests].join(" || ");
}

/** `value`, made to look as if the views that the plan names had own properties. Nothing is read early. */
export function forRest(rewriter: Rewriter, value: string, plan: RestPlan): string {
  if (plan.within.size === 0) return ownFields(rewriter, value, plan.runsCode);
  const body = (self: string): string => `
    if (!plan || value === null || value === undefined) return value;
    if (plan.isArray) {
      return (function* () {
        let index = 0;
        for (const item of value) yield ${self}(item, plan.within.get(String(index++)));
      })();
    }
    const source = Object(plan.collects ? ${ownFields(rewriter, "value", true)} : value);
    return new Proxy({}, {
      get: (_, key) => ${self}(source[key], plan.within.get(key)),
      ownKeys: () => Reflect.ownKeys(source),
      getOwnPropertyDescriptor: (_, key) => {
        const own = Reflect.getOwnPropertyDescriptor(source, key);
        return own && { enumerable: own.enumerable, configurable: true };
      },
    });`;
  const prepare = (each: string): string =>
    `${helper(rewriter, "forRest", "value, plan", body)}(${each}, ${planLiteral(plan)})`;
  return plan.isGuess ? `((v) => ${reachesView(plan)} ? ${prepare("v")} : v)(${value})` : prepare(value);
}
