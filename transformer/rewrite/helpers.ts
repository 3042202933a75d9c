// File-local functions for rewritten sites. They need no runtime, which the file may be unable to import.
import type { RestPlan } from "../analyze/rest.js";
import { quote } from "../emit/text.js";
import type { Rewriter } from "./rewriter.js";

function helper(
  { emit }: Rewriter,
  hint: string,
  parameters: string,
  body: (name: string) => string,
): string {
  return emit.module.declare(hint, hint, (name) => `function ${name}(${parameters}) {\n${body(name)}\n}`);
}

/** `list[index]`, sparing a real list the trip through its proxy. */
export function itemAt(rewriter: Rewriter, list: string, index: string): string {
  const body = 'return list?.$items && typeof index === "number" ? list.$get(index) : list[index];';
  return `${helper(rewriter, "item", "list, index", () => body)}(${list}, ${index})`;
}

/** A view's fields as own properties, or with `isLive` as own getters; any other value as it is. */
export function ownFields(rewriter: Rewriter, value: string, isLive = false): string {
  const body = 'return typeof value?.$layout === "string" && value.$fields ? value.$fields(isLive) : value;';
  return `${helper(rewriter, "fields", "value, isLive", () => body)}(${value}${isLive ? ", true" : ""})`;
}

function planLiteral({ isArray, collects, within }: RestPlan): string {
  const entries = [...within].map(([key, plan]) => `[${quote(key)}, ${planLiteral(plan)}]`);
  return `{ isArray: ${isArray}, collects: ${collects}, within: new Map([${entries.join(", ")}]) }`;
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
  return `${helper(rewriter, "forRest", "value, plan", body)}(${value}, ${planLiteral(plan)})`;
}
