// Makes JavaScript's own ways of treating objects work on a view's fields. This holds with inlining off too.
//
//   { ...h }, Object.keys(h)       ->   { ...$fields(h) }, Object.keys($fields(h))
//   structuredClone(h)             ->   structuredClone($cloneable(h))
//   [l[0], l[1]] = [l[1], l[0]]    ->   writes = [], [$deferring(l, writes)[0], …] = [l[1], l[0]], <do the writes>
import type { ObjectUse } from "../analyze/object-uses.js";
import { ts, type TS } from "../compiler.js";
import { canHoldTemporaries, isValueUnused } from "../syntax.js";
import { assignTo, cloneable, deferring } from "./copy-helpers.js";
import { isOverMemory, ownFields } from "./helpers.js";
import type { Rewriter } from "./rewriter.js";

function writesOf({ emit }: Rewriter, swap: TS.Node): string {
  return emit.module.reserve(`writes ${swap.pos} ${swap.end}`, "$writes");
}

function swap(rewriter: Rewriter, original: TS.Expression, assignment: string): string {
  const writes = writesOf(rewriter, original);
  const finish = `${writes}.forEach((write) => write())`;
  const steps = isValueUnused(original) ? `${assignment}, ${finish}` : `[${assignment}, ${finish}][0]`;
  if (!canHoldTemporaries(original)) return `((${writes}) => (${steps}))([])`;
  rewriter.hoist(writes);
  return `${writes} = [], ${steps}`;
}

function assigner(rewriter: Rewriter, assign: string): string {
  // An object that has only a view's prototype is being made into a twin of one, and needs its own properties.
  const onView = `target.$data ? ${assignTo(rewriter, "target", "args.slice(1)")} : assign.apply(undefined, args)`;
  const onOther = `assign.apply(undefined, args.map((each) => ${ownFields(rewriter, "each", true)}))`;
  return `((assign) => (...args) => { const target = args[0]; return ${isOverMemory("target")} ? ${onView} : ${onOther}; })(${assign})`;
}

/** Searches the data without running any getter. Only data that holds a view is copied. */
function cloned(rewriter: Rewriter, value: string): string {
  return `((value) => {
    const all = new Set([value]);
    let hasView = false;
    all.forEach((v) => {
      if (hasView || typeof v !== "object" || v === null || ArrayBuffer.isView(v)) return;
      if (${isOverMemory("v")}) hasView = true;
      else if (v instanceof Map || v instanceof Set) v.forEach((item, key) => all.add(item).add(key));
      else Object.keys(v).forEach((key) => {
        const part = Object.getOwnPropertyDescriptor(v, key).value;
        if (typeof part === "object") all.add(part);
      });
    });
    return hasView ? ${cloneable(rewriter, "value")} : value;
  })(${value})`;
}

/** An array's method would write one item while it still holds a view of it. `set` reads all of them first. */
function reorderer(method: string): string {
  const onList = "(this.set(method.apply(Array.from(this), args)), this)";
  return `((method) => function (...args) { return ${isOverMemory("this")} && this.$items ? ${onList} : method.apply(this, args); })(${method})`;
}

function codeFor(rewriter: Rewriter, use: ObjectUse, original: TS.Expression, value: string): string {
  switch (use.kind) {
    case "copied":
    case "listed":
      return ownFields(rewriter, value, use.kind === "listed");
    case "cloned":
      return cloned(rewriter, value);
    case "lister":
      return `((list) => (v, key) => list(${ownFields(rewriter, "v", true)}, key))(${value})`;
    case "assigner":
      return assigner(rewriter, value);
    case "reorderer":
      return reorderer(value);
    case "swap":
      return swap(rewriter, original, value);
    case "swapped":
      return `((v) => ${isOverMemory("v")} || Array.isArray(v) && "$native" in v ? ${deferring(rewriter, "v", writesOf(rewriter, use.swap))} : v)(${value})`;
  }
}

export function rewriteObjectUse(rewriter: Rewriter, original: TS.Node, visited: TS.Node): TS.Node {
  const { facts, factory, templates } = rewriter;
  const use = facts.objectUses.get(original);
  if (!use) return visited;
  const code = codeFor(rewriter, use, original as TS.Expression, templates.hole(visited as TS.Expression));
  const result = templates.expression(code);
  return ts.setSourceMapRange(
    use.kind === "swap" ? factory.createParenthesizedExpression(result) : result,
    original,
  );
}
