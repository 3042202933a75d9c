// Makes JavaScript's own ways of treating objects work on a view's fields. This holds with inlining off too.
//
//   { ...h }, Object.keys(h)       ->   { ...$fields(h) }, Object.keys($fields(h))
//   structuredClone(h)             ->   structuredClone($cloneable(h))
//   [l[0], l[1]] = [l[1], l[0]]    ->   writes = [], [$deferring(l, writes)[0], …] = [l[1], l[0]], <do the writes>
import type { ObjectUse } from "../analyze/object-uses.js";
import {
  and,
  array,
  assign,
  call,
  choose,
  get,
  invoke,
  js,
  name,
  or,
  sequence,
} from "../code/expressions.js";
import { arrow, returns, script } from "../code/statements.js";
import type { Expr, Name } from "../code/tree.js";
import { ts, type TS } from "../compiler.js";
import type { Module } from "../emit/module.js";
import { VALUE } from "../emit/place.js";
import { canHoldTemporaries, isValueUnused } from "../syntax.js";
import { assignTo, cloneable, deferring } from "./copy-helpers.js";
import { isOverMemory, ownFields, V, withValue } from "./object-helpers.js";
import type { Rewriter } from "./rewriter.js";

function writesOf(module: Module, swap: TS.Node): Name {
  return module.reserve(`writes ${swap.pos} ${swap.end}`, "$writes");
}

function swap(rewriter: Rewriter, original: TS.Expression, assignment: Expr): Expr {
  const writes = writesOf(rewriter.emit.module, original);
  const finish = invoke(writes, "forEach", js`(write) => write()`);
  const steps = isValueUnused(original)
    ? sequence([assignment], finish)
    : get(array([assignment, finish]), 0);
  if (!canHoldTemporaries(original)) return call(arrow([writes], returns(steps)), array([]));
  rewriter.hoist(writes);
  return sequence([assign(writes, array([]))], steps);
}

function assigner(module: Module, original: Expr): Expr {
  // In `Object.assign(Object.create(prototype), view)` the new object has no `$data` yet, and must get the view's
  // own.
  const onView = js`v.$data ? ${assignTo(module, V, js`args.slice(1)`)} : assign.apply(undefined, args)`;
  const onOther = js`assign.apply(undefined, args.map((each) => ${ownFields(module, name("each"), true)}))`;
  return js`((assign) => (...args) => { const v = args[0]; return ${choose(isOverMemory(V), onView, onOther)}; })(${original})`;
}

/** Searches the data without running any getter. Only data that holds a view is copied. */
function cloned(module: Module, value: Expr): Expr {
  const body = script`
    const all = new Set([value]);
    let hasView = false;
    all.forEach((v) => {
      if (hasView || typeof v !== "object" || v === null || ArrayBuffer.isView(v)) return;
      if (${isOverMemory(V)}) hasView = true;
      else if (v instanceof Map || v instanceof Set) v.forEach((item, key) => all.add(item).add(key));
      else Object.keys(v).forEach((key) => {
        const part = Object.getOwnPropertyDescriptor(v, key).value;
        if (typeof part === "object") all.add(part);
      });
    });
    return hasView ? ${cloneable(module, VALUE)} : value;`;
  return call(arrow([VALUE], body), value);
}

/** An array's method would write one item while it still holds a view of it. `set` reads all of them first. */
function reorderer(original: Expr): Expr {
  const onList = js`(this.set(method.apply(Array.from(this), args)), this)`;
  const isList = and(isOverMemory(name("this")), js`this.$items`);
  return js`((method) => function (...args) { return ${isList} ? ${onList} : method.apply(this, args); })(${original})`;
}

function codeFor(rewriter: Rewriter, use: ObjectUse, original: TS.Expression, value: Expr): Expr {
  const { module } = rewriter.emit;
  switch (use.kind) {
    case "copied":
    case "listed":
      return ownFields(module, value, use.kind === "listed");
    case "cloned":
      return cloned(module, value);
    case "lister":
      return js`((list) => (v, key) => list(${ownFields(module, V, true)}, key))(${value})`;
    case "assigner":
      return assigner(module, value);
    case "reorderer":
      return reorderer(value);
    case "swap":
      return swap(rewriter, original, value);
    case "swapped": {
      const writesMemory = or(isOverMemory(V), js`Array.isArray(v) && "$native" in v`);
      return withValue(value, choose(writesMemory, deferring(module, V, writesOf(module, use.swap)), V));
    }
  }
}

export function rewriteObjectUse(rewriter: Rewriter, original: TS.Node, visited: TS.Node): TS.Node {
  const { facts, factory, convert } = rewriter;
  const use = facts.objectUses.get(original);
  if (!use) return visited;
  const code = codeFor(rewriter, use, original as TS.Expression, convert.hole(visited as TS.Expression));
  const result = convert.expression(code);
  return ts.setSourceMapRange(
    use.kind === "swap" ? factory.createParenthesizedExpression(result) : result,
    original,
  );
}
