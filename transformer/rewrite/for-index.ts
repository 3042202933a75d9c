// A loop that counts up to a list's length needs no check of its index, and no multiplication.
//
//   for (let i = 0; i < rows.length; i++) … rows[i] …   ->   for (let i = 0, i_at = 0; …; i++, i_at += 20) … i_at …
import { ts, type TS } from "../compiler.js";
import { plus, times } from "../emit/text.js";
import { isAtFixedOffset } from "../layout/queries.js";
import { accessedName, hasDescendant, isAccess, isUpdate, unwrap } from "../syntax.js";
import { chainOf, fallsBack, indexableList } from "./chain.js";
import { enterList, listKey, locate, wholeLiteral } from "./locate.js";
import { prefixFor, type Place, type Rewriter } from "./rewriter.js";
import { isRepeatable, twoWayLoop, type Relabel } from "./two-way-loop.js";

/** The `x` of `x.length`, read here or into a constant. */
function measuredBy({ variables }: Rewriter, limit: TS.Expression): TS.Expression | undefined {
  const length = unwrap(variables.constantValue(limit) ?? limit);
  return isAccess(length) && accessedName(length) === "length" && !ts.isOptionalChain(length)
    ? length.expression
    : undefined;
}

function localList(rewriter: Rewriter, list: TS.Expression): Place | undefined {
  const chain = chainOf(rewriter, list);
  if (chain?.root.kind !== "folded" || fallsBack(chain) || !indexableList(chain.node)) return undefined;
  const isFixed = chain.steps.every((step) => "field" in step && isAtFixedOffset(step.field));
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
  if (
    !counter.initializer ||
    !wholeLiteral(counter.initializer) ||
    !isCounter(condition.left) ||
    !isCounter(incrementor.operand)
  )
    return undefined;
  return variables.writesTo(incrementor.operand)?.length === 1 ? counter : undefined;
}

function steppingLoop(
  rewriter: Rewriter,
  node: TS.ForStatement,
  counter: TS.VariableDeclaration,
  place: Place,
): TS.Statement {
  const first = wholeLiteral(counter.initializer)!;
  const { list, site, length } = enterList(place);
  const at = rewriter.emit.module.name(`${prefixFor(counter.name)}_at`);
  const size = list.item.minSize;
  rewriter.itemOffsets.add(at);
  const uses = new Set<TS.Node>(
    rewriter.variables
      .references(counter.name as TS.Identifier)
      .filter(({ pos }) => pos >= node.statement.pos),
  );
  for (const use of uses) rewriter.counters.set(use, { list: listKey(place), at });

  const { factory, templates } = rewriter;
  const { initializer, condition, incrementor, statement } = rewriter.visitChildren(node);
  const declare = (name: string, count: string): TS.VariableDeclaration =>
    factory.createVariableDeclaration(
      name,
      undefined,
      undefined,
      templates.expression(plus(site.at, times(count, size))),
    );
  const declaring = (...more: TS.VariableDeclaration[]): TS.VariableDeclarationList => {
    const own = initializer as TS.VariableDeclarationList;
    return factory.updateVariableDeclarationList(own, [...own.declarations, declare(at, first), ...more]);
  };
  const step = templates.expression(`${at} += ${size}`);
  if (hasDescendant(statement, (each) => uses.has(each))) {
    return factory.updateForStatement(
      node,
      declaring(),
      condition,
      factory.createComma(incrementor!, step),
      statement,
    );
  }
  // The counter was only ever an index, so the offset alone drives the loop.
  const stop = rewriter.emit.module.name(`${prefixFor(counter.name)}_stop`);
  return factory.updateForStatement(
    node,
    declaring(declare(stop, length)),
    templates.expression(`${at} < ${stop}`),
    step,
    statement,
  );
}

export function rewriteForIndex(
  rewriter: Rewriter,
  node: TS.ForStatement,
  relabel: Relabel,
): TS.Statement | undefined {
  const { facts, variables } = rewriter;
  const counter = counterOf(rewriter, node);
  const list = counter && measuredBy(rewriter, (node.condition as TS.BinaryExpression).right);
  if (!counter || !list) return undefined;
  const local = localList(rewriter, list);
  if (local) return relabel(steppingLoop(rewriter, node, counter, local));

  // The list's variable is read before the loop starts, so it must be declared outside it.
  const declared = variables.isConstant(list) ? variables.declarationOf(list) : undefined;
  if (!declared || declared.pos >= node.pos || list.pos < node.pos || !isRepeatable(node.statement))
    return undefined;
  const uses = variables
    .references(declared)
    .filter((each) => each.pos >= node.statement.pos && each.end <= node.end && facts.lists.has(each));
  const item = uses.length > 0 ? facts.lists.get(uses[0]) : undefined;
  if (item?.size === undefined) return undefined;
  return twoWayLoop(rewriter, list, item, prefixFor(declared), {
    general: () => relabel(rewriter.visitChildren(node)),
    quick(place) {
      const indexed = uses.filter(
        (each) => ts.isElementAccessExpression(each.parent) && facts.lists.get(each) === item,
      );
      for (const each of indexed) rewriter.folded.set(each, place);
      return [relabel(steppingLoop(rewriter, node, counter, place))];
    },
  });
}
