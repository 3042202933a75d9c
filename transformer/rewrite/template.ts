// Parses the fixed text of a `js` or `script` template, and puts its parts in.
import { isNative, ts, type TS } from "../compiler.js";

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** Parsed nodes have positions in the template, which the compiler's printer would look up in the user's file. */
function detach(node: TS.Node): void {
  const mutable = node as Mutable<TS.Node>;
  mutable.pos = mutable.end = -1;
  mutable.flags = (node.flags & ~ts.NodeFlags.JavaScriptFile) | ts.NodeFlags.Synthesized;
  ts.forEachChild(node, detach, (list) => {
    ts.setTextRange(list, { pos: -1, end: -1 });
    list.forEach(detach);
  });
}

/** The statements of a template. `replace` may give another expression for a name in the fixed text. */
export function parseTemplate(
  context: TS.TransformationContext,
  pieces: readonly string[],
  parts: readonly TS.Expression[],
  replace: (name: TS.Identifier) => TS.Expression,
): TS.Statement[] {
  const byName = new Map(parts.map((part, i) => [`$part${i}`, part]));
  const text = pieces.reduce((before, piece, i) => `${before}$part${i - 1}${piece}`);
  const file = ts.createSourceFile("template.js", text, ts.ScriptTarget.Latest, false, ts.ScriptKind.JS);
  const { parseDiagnostics = [] } = file as { parseDiagnostics?: TS.Diagnostic[] };
  if (parseDiagnostics.length > 0) throw new Error(`nocopy has an invalid template: ${text}`);

  const fill = (node: TS.Node): TS.Node => {
    if (ts.isIdentifier(node)) return byName.get(node.text) ?? replace(node);
    const { name } = node as TS.NamedDeclaration;
    return ts.visitEachChild(
      node,
      (child) => (child === name && ts.isIdentifier(child) ? child : fill(child)),
      context,
    );
  };
  return file.statements.map((statement) => {
    // TypeScript 7's nodes cannot be changed, and each is printed from the text of its own file.
    if (!isNative(ts)) detach(statement);
    return fill(statement) as TS.Statement;
  });
}
