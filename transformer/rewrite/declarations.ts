// Variable statements and function bodies, in which views are opened or their layouts are checked.
import { ts, type TS } from "../compiler.js";
import { declare, type Bound } from "../inline/declarations.js";
import { openGuarded } from "../inline/guards.js";
import type { Guard } from "../plan/plan.js";
import { keywordOf, unwrap } from "../syntax.js";
import { statementsFor, withPreamble, type Rewriter } from "./rewriter.js";

type Declaration = TS.VariableDeclaration | TS.ParameterDeclaration;

/** A statement of one declaration, with the keyword of the one that it stands for. A parameter becomes a `var`. */
function statementLike(
  { factory }: Rewriter,
  like: Declaration,
  declaration: TS.VariableDeclaration,
): TS.Statement {
  const keyword = ts.isParameter(like) ? ts.NodeFlags.None : keywordOf(like.parent);
  const list = factory.createVariableDeclarationList([declaration], keyword);
  return ts.setSourceMapRange(factory.createVariableStatement(undefined, list), like);
}

/** What is left of a declaration that has been given a view. */
export function declareAll(
  rewriter: Rewriter,
  like: Declaration,
  site: TS.Node,
  bound: readonly Bound[],
): TS.Statement[] {
  const { factory, syntax, convert } = rewriter;
  return bound.flatMap((each) => {
    if ("code" in each) return statementsFor(rewriter, site, each.code);
    const { name, value } = each;
    const declared = rewriter.visit(name === undefined ? like.name : syntax.node<TS.BindingName>(name));
    return statementLike(
      rewriter,
      like,
      factory.createVariableDeclaration(declared, undefined, undefined, convert.expression(value)),
    );
  });
}

function checkOnce(rewriter: Rewriter, { view, declaration, value }: Guard): TS.Statement[] {
  const { syntax, convert } = rewriter;
  return statementsFor(
    rewriter,
    syntax.node(declaration),
    openGuarded(rewriter, view, convert.hole(syntax.node(value))),
  );
}

function rewriteDeclaration(rewriter: Rewriter, node: TS.VariableDeclaration): TS.Statement[] {
  const decision = rewriter.decisionFor(node);
  if (decision?.kind === "variable") {
    const bound = declare(rewriter, decision.origin, decision.name, decision.receiver);
    return declareAll(rewriter, node, unwrap(node.initializer!), bound);
  }
  const kept = statementLike(rewriter, node, rewriter.visit(node));
  return decision?.kind === "guard" ? [kept, ...checkOnce(rewriter, decision.guard)] : [kept];
}

export function rewriteVariableStatement(
  rewriter: Rewriter,
  node: TS.VariableStatement,
): TS.Statement[] | undefined {
  const { declarations } = node.declarationList;
  if (!declarations.some((each) => rewriter.decisionFor(each))) return undefined;
  const statements = declarations.flatMap((each) => rewriteDeclaration(rewriter, each));
  if (statements.length > 0) ts.setCommentRange(statements[0], { pos: node.pos, end: -1 });
  return statements;
}

/** A function's body, after `preamble` and the checks of its parameters. `rewriter` follows the function's plan. */
export function rewriteFunctionBody(
  rewriter: Rewriter,
  body: TS.ConciseBody,
  guards: readonly Guard[],
  preamble: readonly TS.Statement[] = [],
): TS.ConciseBody {
  const checks = [...preamble, ...guards.flatMap((guard) => checkOnce(rewriter, guard))];
  const visited = rewriter.visit(body);
  if (checks.length === 0) return visited;
  const { factory } = rewriter;
  if (ts.isBlock(visited)) return factory.updateBlock(visited, withPreamble(visited.statements, checks));
  return factory.createBlock([...checks, factory.createReturnStatement(visited)], true);
}
