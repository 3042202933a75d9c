// Decides which loops step through a list by offset, with no check of an index and no object for an item.
import { ts, type TS } from "../compiler.js";
import type { Node } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { hasParts, isFlatTuple, unordered } from "../layout/queries.js";
import { isScalar } from "../layout/traits.js";
import { watchedItemParts } from "../layout/watched.js";
import {
  accessedName,
  hasDescendant,
  hasIdentity,
  isAccess,
  isUpdate,
  literalValue,
  unwrap,
} from "../syntax.js";
import { chainOf, keyOf } from "./chain.js";
import { deferCheck } from "./deferring.js";
import { wholeLiteral, type Chain, type Counter, type ForOf, type LocalView } from "./plan.js";
import { nameOf, type Planner } from "./planner.js";
import { givenBy, loopVariable, mayIterate, type Given } from "./receivers.js";
import { chainFrom, fallsBack, indexableList, isIndexable, iterableList, settled } from "./steps.js";
import { bindsOnlyMembers } from "./tuple-use.js";
import { originsOf, planReceiver, visitOrigin } from "./variables.js";

const LONGEST_REPEATED_BODY = 4000;

/** Only innermost loops are repeated, or the code would double at each level. */
export function isRepeatable(body: TS.Statement): boolean {
  const mustBeSingle = (node: TS.Node): boolean =>
    ts.isForOfStatement(node) ||
    (ts.isForStatement(node) &&
      hasDescendant(node, (inner) => ts.isIdentifier(inner) && inner.text === "length")) ||
    hasIdentity(node);
  return (
    body.end - body.pos <= LONGEST_REPEATED_BODY && !mustBeSingle(body) && !hasDescendant(body, mustBeSingle)
  );
}

/** Plans a loop over a foreign list twice. `planQuick` gives false if that copy would gain nothing. */
function planTwoWay(
  planner: Planner,
  loop: TS.ForOfStatement | TS.ForStatement,
  list: TS.Expression,
  view: LocalView,
  planQuick: (quick: Planner) => boolean,
): boolean {
  const [quick, general] = [planner.branch(), planner.branch()];
  if (!planQuick(quick)) return false;
  if (ts.isForOfStatement(loop)) [loop.initializer, loop.statement].forEach((part) => general.visit(part));
  else general.visitChildren(loop);
  planner.decide(loop, {
    kind: "two-way",
    list: planner.operand(list),
    view,
    quick: quick.plan,
    general: general.plan,
  });
  planner.visit(list);
  return true;
}

function itemsDecision(
  planner: Planner,
  variable: TS.VariableDeclaration,
  list: ForOf["list"],
  { node, trust, isBorrowed, mayExit }: Given,
): ForOf {
  const { item } = iterableList(node)!;
  const body = (variable.parent.parent as TS.ForOfStatement).statement;
  const until = unordered(node);
  const parts = until.kind === "until" ? watchedItemParts(until) : undefined;
  const watched = parts && [...parts.keys()];
  const place = planner.newView(variable.name, item, trust, { isBorrowed, mayExit, watched });
  const chain = settled({ ...chainFrom(place), isHeld: false });
  const receiver = planReceiver(planner, variable.name, { ...givenBy(chain), trust, isInItem: !mayExit });
  return {
    kind: "for-of",
    list,
    name: nameOf(variable.name),
    item: receiver,
    steps: receiver.kind === "value" ? [] : chain.steps,
    isSteady: item.size === undefined && [variable, body].every((part) => planner.keeps("bytes", part)),
    isOnlyRead: isFlatTuple(item) && bindsOnlyMembers(planner, variable),
  };
}

/** Whether a loop over a list of this file's own is as right as the one that is written, and gains on it. */
function isWorthInlining({ item: receiver, isSteady }: ForOf, list: Node): boolean {
  if (receiver.kind !== "value") return true;
  const [{ item }, node] = [iterableList(list)!, unordered(list)];
  const isWatched = node.kind === "until" && watchedItemParts(node) && hasParts(item);
  return !isWatched && (isSteady || item.size !== undefined);
}

export function planForOf(planner: Planner, loop: TS.ForOfStatement): boolean {
  const variable = loopVariable(planner, loop);
  if (!variable) return false;
  const settle = (inner: Planner, decision: ForOf): true => {
    inner.decide(loop, decision);
    inner.visit(variable.name);
    inner.visit(loop.statement);
    return true;
  };
  for (const [origin, given] of originsOf(planner, loop.expression)) {
    if (given.trust !== "own" || given.mayBeAbsent || !mayIterate(planner, loop, given)) continue;
    const decision = itemsDecision(planner, variable, origin, given);
    // A local view has no object to go through.
    if (!isWorthInlining(decision, given.node) && !planner.viewAt(unwrap(loop.expression))) continue;
    visitOrigin(planner, origin);
    return settle(planner, deferCheck(planner, loop, decision));
  }

  const item = planner.facts.lists.get(loop.expression);
  if (!isIndexable(item) || !isRepeatable(loop.statement)) return false;
  const view = planner.newView(variable.name, nodes.list(item, undefined), "checked");
  return planTwoWay(planner, loop, loop.expression, view, (quick) => {
    const decision = itemsDecision(quick, variable, { kind: "local", view }, view);
    const gains = isScalar(unordered(item)) || decision.isOnlyRead || decision.item.kind !== "value";
    return gains && settle(quick, decision);
  });
}

/** The `x` of `x.length`, read here or into a constant. */
function measuredBy({ variables }: Planner, limit: TS.Expression): TS.Expression | undefined {
  const length = unwrap(variables.constantValue(limit) ?? limit);
  return isAccess(length) && accessedName(length) === "length" && !ts.isOptionalChain(length)
    ? length.expression
    : undefined;
}

/** A loop of the form `for (let i = first; i < limit; i++)`, in which nothing else assigns to `i`. */
interface Counting {
  readonly variable: TS.Identifier;
  readonly first: number;
  readonly limit: TS.Expression;
}

function countingOf(
  { variables }: Planner,
  { initializer, condition, incrementor }: TS.ForStatement,
): Counting | undefined {
  const { PlusPlusToken, LessThanToken } = ts.SyntaxKind;
  if (!initializer || !ts.isVariableDeclarationList(initializer) || !(initializer.flags & ts.NodeFlags.Let))
    return undefined;
  if (!incrementor || !isUpdate(incrementor) || incrementor.operator !== PlusPlusToken) return undefined;
  if (!condition || !ts.isBinaryExpression(condition) || condition.operatorToken.kind !== LessThanToken)
    return undefined;
  const [{ name: variable, initializer: start }] = initializer.declarations;
  const first = start && wholeLiteral({ literal: literalValue(start) });
  if (first === undefined || !ts.isIdentifier(variable)) return undefined;
  const isVariable = (node: TS.Node): boolean => ts.isIdentifier(node) && node.text === variable.text;
  if (!isVariable(condition.left) || !isVariable(incrementor.operand)) return undefined;
  return variables.writesTo(incrementor.operand)?.length === 1
    ? { variable, first, limit: condition.right }
    : undefined;
}

function planCounting(
  planner: Planner,
  loop: TS.ForStatement,
  { variable, first }: Counting,
  list: Chain,
): true {
  const counter: Counter = { name: nameOf(variable), list: keyOf(list)! };
  for (const use of planner.variables.references(variable))
    if (use.pos >= loop.statement.pos) planner.counters.set(use, counter);
  planner.visitChildren(loop);
  planner.decide(loop, {
    kind: "for-index",
    list,
    counter,
    first,
    isCounterRead: planner.file.readCounters.has(counter),
  });
  return true;
}

export function planForIndex(planner: Planner, loop: TS.ForStatement): boolean {
  const { facts, variables } = planner;
  const counting = countingOf(planner, loop);
  const list = counting && measuredBy(planner, counting.limit);
  if (!counting || !list) return false;
  const chain = chainOf(planner, list);
  if (chain && !fallsBack(chain) && indexableList(chain.node) && keyOf(chain) !== undefined)
    return planCounting(planner, loop, counting, chain);

  // The list's variable is read before the loop starts, so it must be declared outside it.
  const declared = variables.isConstant(list) ? variables.declarationOf(list) : undefined;
  if (!declared || declared.pos >= loop.pos || list.pos < loop.pos || !isRepeatable(loop.statement))
    return false;
  const uses = variables
    .references(declared)
    .filter((each) => each.pos >= loop.statement.pos && each.end <= loop.end && facts.lists.has(each));
  const item = uses.length > 0 ? facts.lists.get(uses[0]) : undefined;
  if (!isIndexable(item)) return false;
  const view = planner.newView(declared, nodes.list(item, undefined), "checked");
  return planTwoWay(planner, loop, list, view, (quick) => {
    for (const use of uses)
      if (ts.isElementAccessExpression(use.parent) && facts.lists.get(use) === item)
        quick.views.set(use, view);
    return planCounting(quick, loop, counting, chainFrom(view));
  });
}
