// While a loop runs that changes no byte, the runtime may keep what it finds out. This holds with inlining off too.
//
//   for (…) … v.items[i] …   ->   const outer = $keepNotes(true); try { for (…) … } finally { $keepNotes(false, outer); }
import { ts, type TS } from "../compiler.js";
import { helper } from "./helpers.js";
import type { Rewriter } from "./rewriter.js";

/** The holder is found through a global, as the file may be unable to import the runtime that its views come from. */
function swapNotes(rewriter: Rewriter): string {
  const holder = rewriter.emit.module.declare("notes holder", "holder", (name) => `var ${name};`);
  const body = `
    if (!${holder}) {
      const key = Symbol.for("nocopy.notes");
      if (!globalThis[key]) Reflect.set(globalThis, key, { notes: undefined });
      ${holder} = globalThis[key] ?? {};
    }
    const outer = ${holder}.notes;
    ${holder}.notes = isStart ? outer ?? [] : notes;
    return outer;`;
  return helper(rewriter, "keepNotes", "isStart, notes", () => body);
}

export function rewriteReadOnlyLoop(rewriter: Rewriter, original: TS.Node, visited: TS.Node): TS.Node {
  if (!rewriter.facts.readOnlyLoops.has(original)) return visited;
  const { factory, templates } = rewriter;
  const [swap, outer] = [swapNotes(rewriter), rewriter.emit.module.name("$outer")];
  const around = (work: string): string =>
    `const ${outer} = ${swap}(true);\ntry { ${work} } finally { ${swap}(false, ${outer}); }`;
  if (ts.isCallExpression(original))
    return templates.expression(
      `(() => { ${around(`return ${templates.hole(visited as TS.Expression)};`)} })()`,
    );
  const [start, { finallyBlock }] = templates.statements(around("")) as [TS.Statement, TS.TryStatement];
  const loop = factory.createBlock([visited as TS.Statement], true);
  return factory.createBlock([start, factory.createTryStatement(loop, undefined, finallyBlock)], true);
}
