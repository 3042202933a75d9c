// Recognises a path such as `packet.ip.options[i].kind`, and works out what is known of each step.
import { argumentOf, type Call } from "../analyze/calls.js";
import { possibleKeys } from "../analyze/narrowing.js";
import { ts, type TS } from "../compiler.js";
import type { ListNode } from "../layout/model.js";
import { readsAlikeAnywhere } from "../layout/movable.js";
import { needsContext } from "../layout/needs.js";
import * as nodes from "../layout/nodes.js";
import { backingFor } from "../layout/operations.js";
import { endianRule, isAtFixedOffset, unordered } from "../layout/queries.js";
import {
  accessedName,
  effectsOf,
  isAccess,
  isAssignment,
  isShortAndRepeatable,
  unwrap,
  wrapped,
  type Access,
} from "../syntax.js";
import { cursorChain } from "./cursor-reads.js";
import { wholeLiteral, type Chain, type LocalView, type Opening, type Operand, type Step } from "./plan.js";
import type { Planner } from "./planner.js";
import {
  append,
  chainFrom,
  fallsBack,
  indexableList,
  intoField,
  intoProperty,
  isBytes,
  isWatched,
  settled,
  type Hints,
} from "./steps.js";
import { memberOf } from "./tuple-use.js";

/**
 * Whether the compiler will rewrite the logical assignment to this access. What it writes evaluates some operands
 * twice, so to behave as it does with inlining off, such an assignment is left to it.
 */
export function isDownleveled({ file }: Planner, access: TS.Expression): boolean {
  const { parent } = wrapped(access);
  return (
    file.language < ts.ScriptTarget.ES2021 &&
    isAssignment(parent) &&
    ["&&=", "||=", "??="].includes(parent.operatorToken.getText())
  );
}

/** Whether a step adds a known offset, and needs no check. */
export function isStatic(step: Step): boolean {
  return step.kind === "field"
    ? isAtFixedOffset(step.field) && !step.isInTuple
    : step.kind === "constant" || step.kind === "counter";
}

/** Whether a chain ends at a known offset in the item that a loop has reached. */
export function isInItem({ root, steps }: Chain): boolean {
  const startsInItem = root.kind === "local" && root.view.isInItem;
  return steps.every(isStatic) && (startsInItem || steps.some((step) => step.kind === "counter"));
}

/** Equal for chains that are known to reach the same view: a local one, and then only fields at fixed offsets. */
export function keyOf({ root, steps }: Chain): string | undefined {
  const names = steps.flatMap((step) =>
    step.kind === "field" && isStatic(step) ? JSON.stringify(step.field.name) : [],
  );
  const isKnown = root.kind === "local" && !root.view.mayExit && !root.view.isAssigned;
  return isKnown && names.length === steps.length ? root.view.key + names.join("") : undefined;
}

function operandsOfStep(step: Step): (Operand | undefined)[] {
  return step.kind === "index" ? [step.index] : step.kind === "open" ? [step.offset, step.endian] : [];
}

/** The user's expressions in a chain. */
export function operandsIn({ root, steps }: Chain): Operand[] {
  const { value, layout, source, offset } = root as Partial<
    Record<"value" | "layout" | "source" | "offset", Operand>
  >;
  return [value, layout, source, offset, ...steps.flatMap(operandsOfStep)].filter(
    (each) => each !== undefined,
  );
}

/** Whether the user's code can run in the middle of a chain. After an exit, it is written a second time. */
export function mayRunWithin(planner: Planner, chain: Chain, code: TS.Expression): boolean {
  return (
    (!chain.mayExit || isShortAndRepeatable(code)) && (!chain.isBorrowed || planner.keeps("buffers", code))
  );
}

/** Whether an access goes on from its owner's chain. `(a?.b).c` does not: it is not skipped along with `b`. */
export function continuesOwner(access: Access): boolean {
  return ts.isOptionalChain(access) || !ts.isOptionalChain(unwrap(access.expression));
}

/** `chain` is that of `owner`. */
export function hintsOn({ facts, variables }: Planner, owner: TS.Expression, { root, steps }: Chain): Hints {
  // A variable keeps its case, but a getter finds it anew.
  const isSame = root.kind === "local" && !root.view.isAssigned && (steps.length === 0 || root.isSteady);
  return {
    possible: (name, keys) => (isSame ? possibleKeys(variables, owner, name, keys) : [...keys.keys()]),
    cases: () => variables.casesOf(owner),
    member: facts.structs.get(owner)?.name,
  };
}

function indexStep(planner: Planner, chain: Chain, { length = 0 }: ListNode, index: TS.Expression): Step {
  const counter = planner.counterAt(unwrap(index));
  if (counter && counter.list === keyOf(chain)) return { kind: "counter", counter };
  const operand = planner.operand(index);
  const literal = wholeLiteral(operand) ?? Infinity;
  return literal < length ? { kind: "constant", index: literal } : { kind: "index", index: operand };
}

/**
 * A chain that falls back evaluates all its indices before any getter runs. So an index after the first step must
 * be a literal, or a variable that no getter can change.
 */
function canFallBack({ steps }: Chain): boolean {
  const step = steps.at(-1)!;
  if (step.kind === "field") return isAtFixedOffset(step.field);
  if (step.kind !== "index" || steps.length === 1) return true;
  return step.index.literal !== undefined || step.index.variable !== undefined;
}

function intoItem(planner: Planner, owner: Chain, access: TS.ElementAccessExpression): Chain | undefined {
  const chain = settled(owner);
  const isOptional = access.questionDotToken !== undefined;
  const member = memberOf(chain.node, access);
  if (member) return intoField(chain, member, isOptional);
  const [list, index] = [indexableList(chain.node), access.argumentExpression];
  if (!list || !planner.variables.isNumber(index) || !mayRunWithin(planner, chain, index)) return undefined;
  const step = { ...indexStep(planner, chain, list, index), isOptional };
  return append(chain, step, list.item, { watched: isWatched(chain, "[]") ? "all" : undefined });
}

function extend(planner: Planner, owner: Chain | undefined, access: Access): Chain | undefined {
  if (!owner || !continuesOwner(access) || (fallsBack(owner) && ts.isOptionalChain(access))) return undefined;
  const hints = hintsOn(planner, access.expression, owner);
  const chain =
    intoProperty(owner, accessedName(access), hints, access.questionDotToken !== undefined) ??
    (ts.isElementAccessExpression(access) ? intoItem(planner, owner, access) : undefined);
  return chain && (!fallsBack(chain) || canFallBack(chain)) ? chain : undefined;
}

export function guardedRoot(planner: Planner, expression: TS.Expression): Chain | undefined {
  const item = planner.facts.lists.get(expression);
  const node = planner.facts.structs.get(expression) ?? (item && nodes.list(item, undefined));
  return node && { root: { kind: "guarded", node, value: planner.operand(expression) }, steps: [], node };
}

/** The chain of a view that this file has made, up to where its object would be. */
export function ownChainOf(planner: Planner, expression: TS.Expression): Chain | undefined {
  const chain = chainOf(planner, expression);
  return chain && !fallsBack(chain) ? settled(chain) : undefined;
}

function spanChain(planner: Planner, node: TS.CallExpression): Chain | undefined {
  const owner = node.arguments.length === 1 ? ownChainOf(planner, node.arguments[0]) : undefined;
  if (!owner || !["struct", "tagged"].includes(unordered(owner.node).kind)) return undefined;
  const isRest = planner.facts.spans.get(node) === "restOf";
  const step: Step = { kind: "span", isRest, callee: planner.operand(node.expression) };
  const isBorrowed = isRest && owner.isBorrowed !== true ? "rest" : true;
  return append(owner, step, nodes.bytes(undefined), { isHeld: true, isBorrowed, watched: undefined });
}

function openingOf(planner: Planner, node: TS.CallExpression, call: Call): Opening | undefined {
  const { name: opener, layout, hint } = call;
  if (opener !== "view" && opener !== "tryView") return undefined;
  const backing = backingFor(opener, layout, hint);
  const [offset, endian] = (["offset", "endian"] as const).map((parameter) => {
    const argument = argumentOf(node, opener, parameter);
    return argument && planner.operand(argument);
  });
  const isOrderAsItShouldBe = endianRule(layout) === (endian ? "dynamic" : "fixed");
  return backing !== "either" && isOrderAsItShouldBe && node.arguments.length > 0
    ? { kind: "open", opener, layout, backing, offset, endian }
    : undefined;
}

function opened(source: Chain, step: Opening): Chain {
  return append(source, step, step.layout, { mayExit: source.mayExit || step.opener === "tryView" });
}

/** The chain of `view<T>(restOf(v))` or `view<T>(v.bytes)`, which needs no `Uint8Array`. */
function borrowingChain(planner: Planner, node: TS.CallExpression, step: Opening): Chain | undefined {
  const [source, ...others] = node.arguments;
  const chain = readsAlikeAnywhere(step.layout) ? ownChainOf(planner, source) : undefined;
  const isBorrowable =
    chain && isBytes(chain.node) && others.every((each) => mayRunWithin(planner, chain, each));
  // A DataView of its own would fail in another way.
  const isBorrowed = step.backing === "view" || chain?.isBorrowed;
  return isBorrowable ? opened({ ...chain, isBorrowed, watched: undefined }, step) : undefined;
}

/** The chain of a call that opens a source, which is evaluated as it is written. */
function sourceChain(planner: Planner, node: TS.CallExpression, step: Opening): Chain {
  const { layout, backing, offset } = step;
  const source = planner.operand(node.arguments[0]);
  const isPlain =
    layout.size !== undefined && !needsContext(layout) && !step.endian && step.opener === "view";
  if (isPlain)
    return { root: { kind: "call", node: layout, backing, source, offset }, steps: [], node: layout };
  return opened({ root: { kind: "source", source }, steps: [], node: nodes.bytes(undefined) }, step);
}

/** With `borrows` off, a source is evaluated even where it is a chain itself. */
export function callChain(planner: Planner, node: TS.CallExpression, borrows = true): Chain | undefined {
  const call = planner.facts.calls.get(node);
  if (!call && !planner.facts.spans.has(node)) return undefined;
  if (effectsOf(node.expression) || ts.isOptionalChain(node) || node.arguments.some(ts.isSpreadElement))
    return undefined;
  if (!call) return spanChain(planner, node);
  const step = openingOf(planner, node, call);
  return (
    step && ((borrows ? borrowingChain(planner, node, step) : undefined) ?? sourceChain(planner, node, step))
  );
}

/** Whether anything is found of such a view that a change of its bytes would outdate. */
function hasFindings({ node, trust }: LocalView): boolean {
  return trust === "own" && (node.size === undefined || unordered(node).kind === "tagged") && !isBytes(node);
}

function localChain({ file: { steadiness } }: Planner, view: LocalView, use: TS.Expression): Chain {
  const isSteady = hasFindings(view) && steadiness.keepsUntil("bytes", use);
  // After a change of a length, an error would give offsets from the start of the wrong source.
  const isKept = (): boolean => (hasFindings(view) ? isSteady : steadiness.keepsUntil("buffers", use));
  return chainFrom(view, isSteady, !!view.isBorrowed && !isKept());
}

export function chainOf(planner: Planner, wrappedExpression: TS.Expression): Chain | undefined {
  const expression = unwrap(wrappedExpression);
  const view = planner.viewAt(expression);
  if (view) return localChain(planner, view, expression);
  if (ts.isCallExpression(expression))
    return callChain(planner, expression) ?? cursorChain(planner, expression);
  if (!isAccess(expression)) return undefined;
  return (
    extend(planner, chainOf(planner, expression.expression), expression) ??
    extend(planner, guardedRoot(planner, expression.expression), expression)
  );
}
