// Puts the loops of `inline/loops.ts` around the user's bodies.
import type { Code, Name } from "../code/tree.js";
import { ts, type TS } from "../compiler.js";
import { inlineOverBytes } from "../inline/byte-loops.js";
import { inlineForIndex, inlineForOf, inlineTwoWay } from "../inline/loops.js";
import type { ForIndex, ForOf, OverBytes, TwoWay } from "../plan/plan.js";
import { declareAll } from "./declarations.js";
import { statementsFor, type Rewriter } from "./rewriter.js";

/** Puts the original loop's labels on its replacement. */
type Relabel = (loop: TS.Statement) => TS.Statement;

function rewriteForOf(
  rewriter: Rewriter,
  node: TS.ForOfStatement,
  decision: ForOf,
  relabel: Relabel,
): TS.Statement[] {
  const { factory, convert } = rewriter;
  const { before, header, item, afterwards } = inlineForOf(rewriter, decision);
  const checks = statementsFor(rewriter, node.expression, before);
  const [variable] = (node.initializer as TS.VariableDeclarationList).declarations;
  const loop = factory.createForStatement(
    factory.createVariableDeclarationList(convert.variables(header.variables), ts.NodeFlags.Let),
    convert.expression(header.test!),
    convert.expression(header.step),
    factory.createBlock(
      [...declareAll(rewriter, variable, node.expression, item), ...rewriter.visitStatement(node.statement)],
      true,
    ),
  );
  const labelled = relabel(ts.setSourceMapRange(loop, node));
  if (!afterwards) return [...checks, labelled];
  const [body, last] = [[labelled], statementsFor(rewriter, node.expression, afterwards)].map((each) =>
    factory.createBlock(each, true),
  );
  return [...checks, factory.createTryStatement(body, undefined, last)];
}

function rewriteForIndex(rewriter: Rewriter, node: TS.ForStatement, decision: ForIndex): TS.Statement {
  const { factory, convert } = rewriter;
  const header = inlineForIndex(rewriter, decision);
  const { initializer, condition, incrementor, statement } = rewriter.visitChildren(node);
  const own = initializer as TS.VariableDeclarationList;
  const variables = factory.updateVariableDeclarationList(own, [
    ...own.declarations,
    ...convert.variables(header.variables),
  ]);
  const step = convert.expression(header.step);
  return header.test === undefined
    ? factory.updateForStatement(
        node,
        variables,
        condition,
        factory.createComma(incrementor!, step),
        statement,
      )
    : factory.updateForStatement(node, variables, convert.expression(header.test), step, statement);
}

/** The loop as it is written, but over the list that has been evaluated already. */
function generalLoop(rewriter: Rewriter, node: TS.Statement, list: Name): TS.Statement {
  if (!ts.isForOfStatement(node)) return rewriter.visitChildren(node);
  const { factory, convert } = rewriter;
  const variable = rewriter.visit(node.initializer);
  const body = factory.createBlock(rewriter.visitStatement(node.statement), true);
  return factory.updateForOfStatement(node, undefined, variable, convert.expression(list), body);
}

function rewriteTwoWay(
  rewriter: Rewriter,
  node: TS.Statement,
  decision: TwoWay,
  relabel: Relabel,
): TS.Statement[] {
  const { factory, syntax, convert } = rewriter;
  const { before, object, guard, whenQuick } = inlineTwoWay(rewriter, decision);
  const list = syntax.node(decision.list.id);
  const quick = [
    ...statementsFor(rewriter, list, whenQuick),
    ...loopFor(rewriter.following(decision.quick), node, relabel)!,
  ];
  const general = relabel(generalLoop(rewriter.following(decision.general), node, object));
  const choice = factory.createIfStatement(
    convert.expression(guard),
    factory.createBlock(quick, true),
    general,
  );
  return [...statementsFor(rewriter, list, before), choice];
}

function rewriteOverBytes(
  rewriter: Rewriter,
  node: TS.Statement,
  decision: OverBytes,
  relabel: Relabel,
): TS.Statement[] {
  const { factory, syntax, convert } = rewriter;
  const { before, guard, whenQuick, reads } = inlineOverBytes(rewriter, decision);
  const source = syntax.node(decision.source.id);
  const copyBy = (inner: Rewriter, start?: Code): TS.Block => {
    const loop = loopFor(inner, node, relabel) ?? [relabel(inner.visitChildren(node))];
    return factory.createBlock([...statementsFor(rewriter, source, start), ...loop], true);
  };
  const quick = copyBy(rewriter.following(decision.quick).substituting(reads), whenQuick);
  const general = copyBy(rewriter.following(decision.general));
  return [
    ...statementsFor(rewriter, source, before),
    factory.createIfStatement(convert.expression(guard), quick, general),
  ];
}

function loopFor(rewriter: Rewriter, node: TS.Statement, relabel: Relabel): TS.Statement[] | undefined {
  if (ts.isLabeledStatement(node))
    return loopFor(rewriter, node.statement, (loop) =>
      relabel(rewriter.factory.createLabeledStatement(node.label, loop)),
    );
  const decision = rewriter.decisionFor(node);
  if (decision?.kind === "for-of")
    return rewriteForOf(rewriter, node as TS.ForOfStatement, decision, relabel);
  if (decision?.kind === "for-index")
    return [relabel(rewriteForIndex(rewriter, node as TS.ForStatement, decision))];
  if (decision?.kind === "over-bytes") return rewriteOverBytes(rewriter, node, decision, relabel);
  return decision?.kind === "two-way" ? rewriteTwoWay(rewriter, node, decision, relabel) : undefined;
}

/** The one statement that replaces a planned loop, with any labels on it. */
export function rewriteLoop(rewriter: Rewriter, node: TS.Statement): TS.Statement | undefined {
  const statements = loopFor(rewriter, node, (loop) => loop);
  return (
    statements && (statements.length === 1 ? statements[0] : rewriter.factory.createBlock(statements, true))
  );
}
