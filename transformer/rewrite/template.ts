// The edge between generated code and the compiler: a tree is printed here, and becomes the compiler's nodes. The
// user's own nodes go in as holes, so that the compiler still knows what their names refer to.
import { name } from "../code/expressions.js";
import { printBlock, printExpression } from "../code/print.js";
import { block } from "../code/statements.js";
import type { Code, Compound, Expr, FunctionDeclaration } from "../code/tree.js";
import { ts, type TS } from "../compiler.js";

/** Every global that generated code names. */
export const GLOBALS = [
  ...["Array", "ArrayBuffer", "BigInt", "DataView", "Error", "Infinity", "Map", "Math", "Number", "Object"],
  ...["Proxy", "Reflect", "Set", "String", "Symbol", "Uint8Array", "undefined"],
];

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** Parsed nodes have positions in `text`, which the compiler's printer would look up in the user's file. */
function detach(root: TS.Node, text: string): void {
  const visit = (node: TS.Node): void => {
    const hasBody = ts.isIfStatement(node) || ts.isTryStatement(node) || ts.isBlock(node);
    const isOneLine = hasBody && !text.slice(node.pos, node.end).trim().includes("\n");
    const mutable = node as Mutable<TS.Node>;
    mutable.pos = mutable.end = -1;
    mutable.flags = (node.flags & ~ts.NodeFlags.JavaScriptFile) | ts.NodeFlags.Synthesized;
    if (isOneLine) ts.setEmitFlags(node, ts.EmitFlags.SingleLine);
    ts.forEachChild(node, visit, (list) => {
      ts.setTextRange(list, { pos: -1, end: -1 });
      list.forEach(visit);
    });
  };
  visit(root);
}

export class Templates {
  private readonly holes = new Map<string, TS.Expression>();

  constructor(
    private readonly context: TS.TransformationContext,
    /** The version of JavaScript that the compiler writes. */
    private readonly language: TS.ScriptTarget,
    /** Globals that the user's file hides with declarations of its own. */
    private readonly hidden: ReadonlySet<string>,
  ) {}

  /** What stands for one of the compiler's nodes in generated code. A `variable` may be evaluated any number of times. */
  hole(node: TS.Expression, kind: "hole" | "variable" = "hole"): Compound {
    const text = `$hole${this.holes.size}`;
    this.holes.set(text, node);
    return kind === "variable" ? name(text) : { kind, name: text };
  }

  statements(code: Code): TS.Statement[] {
    const statements = block(code);
    return statements.length > 0 ? this.parse(printBlock(statements)) : [];
  }

  expression(code: Expr): TS.Expression {
    if (
      typeof code === "object" &&
      (code.kind === "hole" || code.kind === "name") &&
      !this.hidden.has(code.name)
    )
      return this.holes.get(code.name) ?? this.context.factory.createIdentifier(code.name);
    const [statement] = this.parse(`(${printExpression(code)})`);
    return ((statement as TS.ExpressionStatement).expression as TS.ParenthesizedExpression).expression;
  }

  /**
   * A function of the module, which has no holes. Where the compiler would have nothing to change in its
   * body, that goes through as the text of an emit helper: parsing and printing it again would double what the
   * plugin adds to a build.
   */
  declaration(statement: FunctionDeclaration): TS.Statement {
    if (this.language < ts.ScriptTarget.ES2020 || this.hidden.size > 0) return this.statements(statement)[0];
    const { factory } = this.context;
    const { name } = statement.name;
    const parameters = statement.parameters.map((each) =>
      factory.createParameterDeclaration(undefined, undefined, each.name),
    );
    const body = ts.addEmitHelper(factory.createBlock([], true), {
      name,
      scoped: true,
      text: printBlock(statement.body),
    });
    return factory.createFunctionDeclaration(
      undefined,
      undefined,
      name,
      undefined,
      parameters,
      undefined,
      body,
    );
  }

  private parse(text: string): TS.Statement[] {
    const file = ts.createSourceFile("template.js", text, ts.ScriptTarget.Latest, false, ts.ScriptKind.JS);
    const [error] = (file as { parseDiagnostics?: TS.Diagnostic[] }).parseDiagnostics ?? [];
    if (error)
      throw new Error(
        `nocopy generated invalid code near: ${text.slice(Math.max(0, error.start! - 80), error.start! + 80)}`,
      );
    const needsFilling = this.hidden.size > 0 || text.includes("$hole");
    return file.statements.map((statement) => {
      detach(statement, text);
      return needsFilling ? (this.fill(statement) as TS.Statement) : statement;
    });
  }

  private fill(node: TS.Node): TS.Node {
    if (!ts.isIdentifier(node)) {
      const { name } = node as TS.NamedDeclaration;
      const isName = (child: TS.Node): boolean => child === name && ts.isIdentifier(child);
      return ts.visitEachChild(node, (child) => (isName(child) ? child : this.fill(child)), this.context);
    }
    const { factory } = this.context;
    if (this.hidden.has(node.text))
      return factory.createPropertyAccessExpression(factory.createIdentifier("globalThis"), node);
    return this.holes.get(node.text) ?? node;
  }
}
