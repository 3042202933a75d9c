// A loop that counts up to a list's length needs no check of its index, and no multiplication.
//
//   for (let i = 0; i < rows.length; i++) … rows[i] …   ->   for (let i = 0, i_at = 0; …; i++, i_at += 20) … i_at …
import { ts, type TS } from "../compiler.js";
import { plus, times } from "../emit/text.js";
import { isAtFixedPlace } from "../layout/queries.js";
import { accessedName, isAccess, isUpdate, unwrap } from "../syntax.js";
import { chainOf, fallsBack, indexableList } from "./chain.js";
import { enterList, locate, wholeLiteral } from "./locate.js";
import { prefixFor, type Place, type Rewriter } from "./rewriter.js";

/** The local list whose length this is, read here or into a constant. */
function listMeasuredBy(rewriter: Rewriter, limit: TS.Expression): Place | undefined {
  const length = unwrap(rewriter.variables.constantValue(limit) ?? limit);
  const chain =
    isAccess(length) && accessedName(length) === "length" ? chainOf(rewriter, length.expression) : undefined;
  if (chain?.root.kind !== "folded" || fallsBack(chain) || !indexableList(chain.node)) return undefined;
  const isFixed = chain.steps.every((step) => "field" in step && isAtFixedPlace(step.field));
  return isFixed ? locate(rewriter, rewriter.scope, chain, "read").place : undefined;
}

/** The `i` of `for (let i = 0; i < …; i++)`, if nothing else assigns to it. */
function counterOf(
  { variables }: Rewriter,
  { initializer, condition, incrementor }: TS.ForStatement,
): TS.VariableDeclaration | undefined {
  if (!initializer || !ts.isVariableDeclarationList(initializer) || !(initializer.flags & ts.NodeFlags.Let))
    return undefined;
  if (!incrementor || !isUpdate(incrementor) || incrementor.operator !== ts.SyntaxKind.PlusPlusToken)
    return undefined;
  if (
    !condition ||
    !ts.isBinaryExpression(condition) ||
    condition.operatorToken.kind !== ts.SyntaxKind.LessThanToken
  )
    return undefined;
  const [counter] = initializer.declarations;
  const isCounter = (node: TS.Node): boolean =>
    ts.isIdentifier(node) && ts.isIdentifier(counter.name) && node.text === counter.name.text;
  if (!counter.initializer || !isCounter(condition.left) || !isCounter(incrementor.operand)) return undefined;
  return variables.writesTo(incrementor.operand)?.length === 1 ? counter : undefined;
}

export function rewriteForIndex(rewriter: Rewriter, node: TS.ForStatement): TS.Statement | undefined {
  const counter = counterOf(rewriter, node);
  const first = counter && wholeLiteral(counter.initializer);
  const place = first && listMeasuredBy(rewriter, (node.condition as TS.BinaryExpression).right);
  if (!counter || !first || !place) return undefined;
  const { list, site, length } = enterList(place);
  const at = rewriter.emit.module.name(`${prefixFor(counter.name)}_at`);
  const size = list.item.minSize;
  rewriter.itemOffsets.add(at);
  for (const reference of rewriter.variables.references(counter.name as TS.Identifier)) {
    if (reference.pos >= node.statement.pos)
      rewriter.counters.set(reference, { list: [site.data, site.at, length, size].join(), at });
  }

  const { factory, templates } = rewriter;
  const visited = rewriter.visitChildren(node);
  const variables = visited.initializer as TS.VariableDeclarationList;
  const start = factory.createVariableDeclaration(
    at,
    undefined,
    undefined,
    templates.expression(plus(site.at, times(first, size))),
  );
  return factory.updateForStatement(
    visited,
    factory.updateVariableDeclarationList(variables, [...variables.declarations, start]),
    visited.condition,
    factory.createComma(visited.incrementor!, templates.expression(`${at} += ${size}`)),
    visited.statement,
  );
}
