// The edge between generated code and the compiler: a tree becomes the compiler's nodes here. The user's own nodes go
// in as holes, so that the compiler still knows what their names refer to.
import { name } from "../code/expressions.js";
import { block } from "../code/statements.js";
import type { Binding, Block, Code, Compound, Declaration, Expr, Statement, Template } from "../code/tree.js";
import { ts, type TS } from "../compiler.js";
import { convertExpression, parametersOf, type Conversion } from "./convert-expressions.js";
import { Level, levelOf } from "./precedence.js";
import { parseTemplate } from "./template.js";

/** Every global that generated code names. */
export const GLOBALS = [
  ...[
    "Array",
    "ArrayBuffer",
    "BigInt",
    "DataView",
    "Error",
    "Infinity",
    "JSON",
    "Map",
    "Math",
    "Number",
    "Object",
  ],
  ...["Proxy", "Reflect", "Set", "String", "Symbol", "Uint8Array", "undefined"],
];

/** A block or a literal of up to this many expressions stays on one line. */
const ONE_LINE = 45;

function onOneLine<T extends TS.Node>(node: T): T {
  return ts.setEmitFlags(node, ts.EmitFlags.SingleLine);
}

export class Converter implements Conversion {
  readonly factory: TS.NodeFactory;
  private readonly holes = new Map<string, TS.Expression>();
  /** How many expressions have been converted. */
  private count = 0;

  constructor(
    private readonly context: TS.TransformationContext,
    /** Whether a name is a global that the user's file hides with a declaration of its own. */
    private readonly isHidden: (name: string) => boolean = () => false,
  ) {
    this.factory = context.factory;
  }

  /** What stands for one of the compiler's nodes in generated code. A `variable` may be evaluated any number of times. */
  hole(node: TS.Expression, kind: "hole" | "variable" = "hole"): Compound {
    const id = `#${this.holes.size}`;
    this.holes.set(id, node);
    return kind === "variable" ? name(id) : { kind, name: id };
  }

  expression(value: Expr, level = Level.comma): TS.Expression {
    this.count++;
    const node = convertExpression(this, value);
    // The factory adds most parentheses itself, but it would regroup `a * (b * c)`, and differs between versions.
    return levelOf(value) < level ? this.factory.createParenthesizedExpression(node) : node;
  }

  statements(code: Code): TS.Statement[] {
    return block(code).flatMap((statement) => this.statement(statement));
  }

  named(text: string): TS.Expression {
    const { factory } = this;
    if (text === "this") return factory.createThis();
    return text === "null"
      ? factory.createNull()
      : (this.holes.get(text) ?? this.unhidden(factory.createIdentifier(text)));
  }

  template({ pieces, parts }: Template): TS.Statement[] {
    const operands = parts.map((part) => this.expression(part, Level.prefix));
    this.count += ONE_LINE;
    return parseTemplate(this.context, pieces, operands, (identifier) => this.unhidden(identifier));
  }

  body(statements: Block): TS.Block {
    const [converted, isLong] = this.measured(() => this.statements(statements));
    const body = this.factory.createBlock(converted, isLong);
    return isLong ? body : onOneLine(body);
  }

  measured<T>(build: () => T): [built: T, isLong: boolean] {
    const before = this.count;
    return [build(), this.count - before > ONE_LINE];
  }

  variables(bindings: readonly Binding[]): TS.VariableDeclaration[] {
    return bindings.map(([{ name }, value]) =>
      this.factory.createVariableDeclaration(
        name,
        undefined,
        undefined,
        value === undefined ? undefined : this.expression(value),
      ),
    );
  }

  private unhidden(identifier: TS.Identifier): TS.Expression {
    const { factory } = this;
    if (!this.isHidden(identifier.text)) return identifier;
    return factory.createPropertyAccessExpression(factory.createIdentifier("globalThis"), identifier);
  }

  private declarations({ keyword, bindings }: Declaration): TS.VariableDeclarationList {
    const flags = { const: ts.NodeFlags.Const, let: ts.NodeFlags.Let, var: ts.NodeFlags.None }[keyword];
    return this.factory.createVariableDeclarationList(this.variables(bindings), flags);
  }

  /** The body of an `if` or a label. One statement needs no braces, unless it is of a kind that is not `bare`. */
  private branch(body: Block, ...bare: Statement["kind"][]): TS.Statement {
    const isBare =
      body.length === 1 && ["evaluate", "return", "throw", "break", ...bare].includes(body[0].kind);
    return isBare ? (this.statement(body[0]) as TS.Statement) : this.body(body);
  }

  private statement(statement: Statement): TS.Statement | TS.Statement[] {
    const { factory } = this;
    switch (statement.kind) {
      case "evaluate":
        return factory.createExpressionStatement(this.expression(statement.value));
      case "declare":
        return factory.createVariableStatement(undefined, this.declarations(statement));
      case "return":
        return factory.createReturnStatement(
          statement.value === undefined ? undefined : this.expression(statement.value),
        );
      case "throw":
        return factory.createThrowStatement(this.expression(statement.value!));
      case "if": {
        const { test, yes, no } = statement;
        // Only the second branch can be a bare `if`: in the first it would take the `else`.
        const parts = [
          this.expression(test),
          this.branch(yes),
          no.length > 0 ? this.branch(no, "if") : undefined,
        ] as const;
        return onOneLine(factory.createIfStatement(...parts));
      }
      case "for": {
        const { start, test, step, body } = statement;
        const header = [
          start && this.declarations(start),
          this.expression(test),
          this.expression(step),
        ] as const;
        const isBare = body.length === 1 && body[0].kind === "evaluate";
        const loop = factory.createForStatement(...header, isBare ? this.branch(body) : this.body(body));
        return isBare ? onOneLine(loop) : loop;
      }
      case "try": {
        const { body, error, handler } = statement;
        return onOneLine(
          factory.createTryStatement(
            this.body(body),
            factory.createCatchClause(error?.name, this.body(handler)),
            undefined,
          ),
        );
      }
      case "labelled":
        return factory.createLabeledStatement(statement.label.name, this.branch(statement.body, "if"));
      case "break":
        return factory.createBreakStatement(statement.label.name);
      case "function": {
        const [parameters, body] = [parametersOf(this, statement), this.body(statement.body)];
        return factory.createFunctionDeclaration(
          undefined,
          undefined,
          statement.name.name,
          undefined,
          parameters,
          undefined,
          body,
        );
      }
      case "script":
        return this.template(statement);
    }
  }
}
