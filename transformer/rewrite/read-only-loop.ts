// While a loop runs that changes no byte, the runtime may keep what it finds out. This holds with inlining off too.
//
//   for (…) … v.items[i] …   ->   const outer = $keepNotes(true); try { for (…) … } finally { $keepNotes(false, outer); }
import { call } from "../code/expressions.js";
import { arrow, constant, script } from "../code/statements.js";
import type { Name } from "../code/tree.js";
import { ts, type TS } from "../compiler.js";
import type { Module } from "../emit/module.js";
import { helper } from "../inline/helpers.js";
import type { Rewriter } from "./rewriter.js";

/** The holder is found through a global, as the file may be unable to import the runtime that its views come from. */
function swapNotes(module: Module): Name {
  const holder = module.variable("notes holder", "holder");
  const body = script`
    if (!${holder}) {
      const key = Symbol.for("nocopy.notes");
      if (!globalThis[key]) Reflect.set(globalThis, key, { notes: undefined });
      ${holder} = globalThis[key] ?? {};
    }
    const outer = ${holder}.notes;
    ${holder}.notes = isStart ? outer ?? [] : notes;
    return outer;`;
  return helper(module, "keepNotes", ["isStart", "notes"], () => body);
}

export function rewriteReadOnlyLoop(rewriter: Rewriter, original: TS.Node, visited: TS.Node): TS.Node {
  if (!rewriter.facts.readOnlyLoops.has(original)) return visited;
  const { factory, convert } = rewriter;
  const { module } = rewriter.emit;
  const [swap, outer] = [swapNotes(module), module.name("$outer")];
  const [start, finish] = [constant(outer, call(swap, true)), call(swap, false, outer)];
  if (ts.isCallExpression(original)) {
    const work = script`try { return ${convert.hole(visited as TS.Expression)}; } finally { ${finish}; }`;
    return convert.expression(call(arrow([], [start, work])));
  }
  const [loop, after] = [[visited as TS.Statement], convert.statements(finish)].map((each) =>
    factory.createBlock(each, true),
  );
  return factory.createBlock(
    [...convert.statements(start), factory.createTryStatement(loop, undefined, after)],
    true,
  );
}
