// Turns generated JavaScript into nodes. The user's own nodes go in as holes, so that the compiler still
// knows what their names refer to.
import { ts, type TS } from "../compiler.js";

const HOLE = /^\$hole(\d+)$/;

/** Every global that generated code names. */
export const GLOBALS = [
  ...["Array", "ArrayBuffer", "BigInt", "DataView", "Error", "Infinity", "Map", "Math", "Number", "Object"],
  ...["Proxy", "Reflect", "Set", "String", "Symbol", "Uint8Array", "undefined"],
];

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** Parsed nodes have positions in the template, which the printer would look up in the user's file. */
function detach(node: TS.Node): void {
  const mutable = node as Mutable<TS.Node>;
  mutable.pos = mutable.end = -1;
  mutable.flags = (node.flags & ~ts.NodeFlags.JavaScriptFile) | ts.NodeFlags.Synthesized;
  ts.forEachChild(node, detach, (list) => {
    ts.setTextRange(list, { pos: -1, end: -1 });
    list.forEach(detach);
  });
}

function indented(code: string): string {
  let depth = 0;
  return code.replace(/^ *(.*)$/gm, (_, line: string) => {
    if (/^[}\]]/.test(line)) depth--;
    const result = "    ".repeat(Math.max(0, depth)) + line;
    if (/[{[]$/.test(line)) depth++;
    return result;
  });
}

export class Templates {
  private readonly holes: TS.Expression[] = [];

  constructor(
    private readonly context: TS.TransformationContext,
    /** Globals that the user's file hides with declarations of its own. */
    private readonly hidden: ReadonlySet<string>,
  ) {}

  /** A name that stands for `node` in a template. */
  hole(node: TS.Expression): string {
    return `$hole${this.holes.push(node) - 1}`;
  }

  statements(code: string): TS.Statement[] {
    const file = ts.createSourceFile("template.js", code, ts.ScriptTarget.Latest, false, ts.ScriptKind.JS);
    const [error] = (file as { parseDiagnostics?: TS.Diagnostic[] }).parseDiagnostics ?? [];
    if (error)
      throw new Error(
        `nocopy generated invalid code near: ${code.slice(Math.max(0, error.start! - 80), error.start! + 80)}`,
      );
    const needsFilling = this.hidden.size > 0 || code.includes("$hole");
    return file.statements.map((statement) => {
      detach(statement);
      return needsFilling ? (this.fill(statement) as TS.Statement) : statement;
    });
  }

  /**
   * As `statements`, for code with no holes. Where the compiler would have nothing to change in it, it goes through
   * as one piece of text: parsing and printing it would be half of what the plugin adds to a build.
   */
  declarations(code: string, target: TS.ScriptTarget): TS.Statement[] {
    if (code === "" || target < ts.ScriptTarget.ES2020 || this.hidden.size > 0) return this.statements(code);
    const { factory } = this.context;
    return [factory.createExpressionStatement(factory.createIdentifier(indented(code)))];
  }

  expression(code: string): TS.Expression {
    const hole = HOLE.exec(code);
    if (hole) return this.holes[Number(hole[1])];
    const [statement] = this.statements(`(${code})`);
    let result = (statement as TS.ExpressionStatement).expression;
    // The factory puts back those that the surroundings need. The user's own have positions.
    while (ts.isParenthesizedExpression(result) && result.pos < 0) result = result.expression;
    return result;
  }

  private fill(node: TS.Node): TS.Node {
    if (!ts.isIdentifier(node)) {
      const { name } = node as TS.NamedDeclaration;
      const isName = (child: TS.Node): boolean => child === name && ts.isIdentifier(child);
      return ts.visitEachChild(node, (child) => (isName(child) ? child : this.fill(child)), this.context);
    }
    const hole = HOLE.exec(node.text);
    if (hole) return this.holes[Number(hole[1])];
    const { factory } = this.context;
    return this.hidden.has(node.text)
      ? factory.createPropertyAccessExpression(factory.createIdentifier("globalThis"), node)
      : node;
  }
}
