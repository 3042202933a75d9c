import type { Facts } from "../analyze/facts.js";
import type { Variables } from "../analyze/variables.js";
import { ts, type TS } from "../compiler.js";
import type { Emitter, Scope, Site } from "../emit/site.js";
import type { Node } from "../layout/model.js";
import { forEachPart } from "../syntax.js";
import type { Templates } from "./template.js";

/** A view that exists only as variables. */
export interface Place {
  readonly node: Node;
  readonly site: Site;
  /** For the result of `list`, where `node` is a list of unknown length. */
  readonly length?: string;
  /** Where the runtime is out of reach: an expression for the real view, whose accessors throw the errors. */
  readonly object?: string;
  /** Where that may be no such view at all: the test that it is one. */
  readonly guard?: string;
}

/** The state of rewriting one file. */
export interface Rewriter {
  readonly factory: TS.NodeFactory;
  readonly target: TS.ScriptTarget;
  readonly facts: Facts;
  readonly variables: Variables;
  readonly templates: Templates;
  readonly emit: Emitter;
  /** For code within an expression: its temporaries go to the enclosing function. */
  readonly scope: Scope;
  /** The references to views whose memory and offset are in variables. */
  readonly folded: Map<TS.Node, Place>;
  /** The references to loop counters that stay within a list, and the variable that holds each one's offset. */
  readonly counters: Map<TS.Node, { readonly list: string; readonly at: string }>;
  /** The variables that hold the offset of a loop's item. */
  readonly itemOffsets: Set<string>;
  /** The code for reads that their expression has settled, such as those that share a load. */
  readonly sharedLoads: Map<TS.Node, string>;
  /** For each of the module's declarations, the innermost node whose rewriting asked for it. */
  readonly origins: TS.Node[];
  /** Declares a variable in the enclosing function. */
  hoist(name: string): void;
  visit<T extends TS.Node>(node: T): T;
  /** As `visit`, for a statement that may turn into several. */
  visitStatement(node: TS.Statement): TS.Statement[];
  visitChildren<T extends TS.Node>(node: T): T;
}

/** A template name for one of the user's expressions, rewritten. */
export function hole(rewriter: Rewriter, node: TS.Expression): string {
  return rewriter.templates.hole(rewriter.visit(node));
}

/** The expression that replaces `original`. */
export function replacement(rewriter: Rewriter, original: TS.Node, code: string): TS.Expression {
  const result = rewriter.templates.expression(code);
  const isLoose =
    ts.isBinaryExpression(result) ||
    ts.isConditionalExpression(result) ||
    ts.isObjectLiteralExpression(result);
  const isEnclosed =
    ts.isExpressionStatement(original.parent) || ts.isParenthesizedExpression(original.parent);
  return ts.setSourceMapRange(
    isLoose && !isEnclosed ? rewriter.factory.createParenthesizedExpression(result) : result,
    original,
  );
}

/** Generated statements that stand for `original` in source maps. */
export function statementsFor(rewriter: Rewriter, original: TS.Node, code: string): TS.Statement[] {
  const map = (node: TS.Node): void => {
    if (node.pos >= 0) return;
    if (ts.isExpressionStatement(node) || ts.isVariableStatement(node)) ts.setSourceMapRange(node, original);
    else forEachPart(node, map);
  };
  const statements = code ? rewriter.templates.statements(code) : [];
  statements.forEach(map);
  return statements;
}

/** A scope whose names start with `prefix` and whose temporaries are declared in place, where closures can keep them. */
export function blockScope(rewriter: Rewriter, prefix: string): Scope & { declarations(): string } {
  const temps: string[] = [];
  const name = (hint: string): string => rewriter.emit.module.name(`${prefix}_${hint}`);
  return {
    emit: rewriter.emit,
    get native() {
      return rewriter.scope.native;
    },
    name,
    temp: () => temps[temps.push(name("t")) - 1],
    declarations: () => (temps.length > 0 ? `let ${temps.join(", ")};` : ""),
  };
}

export function sequence(...expressions: (string | false | undefined)[]): string {
  return expressions.filter(Boolean).join(", ");
}

/** What the variables that stand for a view are named after. */
export function prefixFor(name: TS.BindingName): string {
  return (ts.isIdentifier(name) && /^[A-Za-z_$][\w$]*$/.test(name.text) && name.text) || "view";
}

/** Puts statements first, but for directives such as "use strict". */
export function withPreamble(
  statements: readonly TS.Statement[],
  preamble: readonly TS.Statement[],
): TS.Statement[] {
  const start = statements.findIndex(
    (node) => !ts.isExpressionStatement(node) || !ts.isStringLiteral(node.expression),
  );
  return [...statements.slice(0, start), ...preamble, ...statements.slice(start)];
}
