import type { Facts } from "../analyze/facts.js";
import type { Code, Expr, Name } from "../code/tree.js";
import { ts, type TS } from "../compiler.js";
import type { Reads } from "../inline/arithmetic.js";
import type { Inliner } from "../inline/inliner.js";
import type { Decision, Plan } from "../plan/plan.js";
import type { SyntaxTable } from "../plan/planner.js";
import { forEachPart } from "../syntax.js";
import type { Converter } from "./convert.js";

/** The state of rewriting one file, as seen from the function or the copy of a loop that is being written. */
export interface Rewriter extends Inliner {
  readonly factory: TS.NodeFactory;
  readonly facts: Facts;
  readonly syntax: SyntaxTable;
  readonly convert: Converter;
  /** For each of the module's declarations, the innermost site that asked for it. */
  readonly origins: TS.Node[];
  /** What the plan says of a node. */
  decisionFor(node: TS.Node): Decision | undefined;
  /** A rewriter that follows another plan. */
  following(plan: Plan): Rewriter;
  /** A rewriter that puts this code in place of these reads. */
  substituting(reads: Reads): Rewriter;
  /** Declares a variable in the enclosing function. */
  hoist(name: Name): void;
  visit<T extends TS.Node>(node: T): T;
  /** As `visit`, for a statement that may turn into several. */
  visitStatement(node: TS.Statement): TS.Statement[];
  visitChildren<T extends TS.Node>(node: T): T;
}

/** The expression that replaces a site. */
export function replacement(rewriter: Rewriter, site: TS.Node, code: Expr): TS.Expression {
  const result = rewriter.convert.expression(code);
  const isLoose =
    ts.isBinaryExpression(result) ||
    ts.isConditionalExpression(result) ||
    ts.isObjectLiteralExpression(result);
  const isEnclosed = ts.isExpressionStatement(site.parent) || ts.isParenthesizedExpression(site.parent);
  return ts.setSourceMapRange(
    isLoose && !isEnclosed ? rewriter.factory.createParenthesizedExpression(result) : result,
    site,
  );
}

/** Generated statements that stand for a site in source maps. */
export function statementsFor(rewriter: Rewriter, site: TS.Node, code: Code): TS.Statement[] {
  const map = (node: TS.Node): void => {
    if (node.pos >= 0) return;
    if (ts.isExpressionStatement(node) || ts.isVariableStatement(node)) ts.setSourceMapRange(node, site);
    else forEachPart(node, map);
  };
  const statements = rewriter.convert.statements(code);
  statements.forEach(map);
  return statements;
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
