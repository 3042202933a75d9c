// Decides which variables hold a view with no object, and which are checked once where they are declared.
import { argumentOf } from "../analyze/calls.js";
import { ts, type TS } from "../compiler.js";
import { identityOf } from "../layout/identity.js";
import { needsOf } from "../layout/needs.js";
import * as nodes from "../layout/nodes.js";
import { backingFor, OPENERS, OPERATIONS } from "../layout/operations.js";
import { unordered } from "../layout/queries.js";
import { effectsOf, unwrap } from "../syntax.js";
import { callChain, chainOf, isInItem, isStatic, keyOf } from "./chain.js";
import { analyzeUses } from "./escape.js";
import { isMerge, mergedLayout, mergeOf, operandsOfMerge } from "./merges.js";
import type { Chain, Guard, Origin, Part, Receiver } from "./plan.js";
import { nameOf, type Planner } from "./planner.js";
import { destructuredParts, givenBy, mayRunEarly, type Given } from "./receivers.js";
import { caveatsOf, chainFrom, fallsBack, intoProperty, NO_HINTS, settled, trustOf } from "./steps.js";

const FEWEST_GUARDED_ACCESSES = 2;

function callOrigin(planner: Planner, node: TS.CallExpression): [Origin, Given] | undefined {
  const call = planner.facts.calls.get(node);
  const opener = OPENERS.find((name) => name === call?.name);
  if (!call || !opener || node.arguments.some(ts.isSpreadElement) || effectsOf(node.expression))
    return undefined;
  const { layout, hint } = call;
  const backing = backingFor(opener, layout, hint);
  const isList = opener === "list";
  // Only a list's own object can tell its items their index, or refuse one that takes no bytes.
  const isTaken = isList
    ? layout.minSize > 0 && !needsOf(layout).quantities.has("index")
    : unordered(layout).kind !== "tagged";
  if (backing === "either" || !isTaken) return undefined;
  const args = OPERATIONS[opener].flatMap((parameter) => {
    const argument = argumentOf(node, opener, parameter);
    return argument ? [[parameter, planner.operand(argument)] as const] : [];
  });
  const given = isList ? nodes.list(layout, undefined) : layout;
  return [
    { kind: "call", opener, layout, backing, args },
    { node: given, trust: "own", mayBeAbsent: opener === "tryView" },
  ];
}

function chainOrigin(unsettled: Chain | undefined): [Origin, Given] | undefined {
  if (!unsettled || (fallsBack(unsettled) && unsettled.steps.length === 0)) return undefined;
  const chain = settled(unsettled);
  // Without the runtime, a step that needs a check becomes part of the guard.
  const trust = fallsBack(chain) && !chain.steps.every(isStatic) ? "guarded" : trustOf(chain);
  return [
    { kind: "chain", chain },
    { ...givenBy(chain), trust, key: keyOf(chain), isInItem: isInItem(chain) },
  ];
}

/** The ways in which an expression can give a view with no object, the best first. */
export function originsOf(planner: Planner, expression: TS.Expression): [Origin, Given][] {
  const node = unwrap(expression);
  if (isMerge(node)) {
    const layout = mergedLayout(planner, node);
    return layout ? [[mergeOf(planner, node, layout), { node: layout, trust: "own", mayExit: true }]] : [];
  }
  const chain = chainOf(planner, node);
  const found = [chainOrigin(chain)];
  if (ts.isCallExpression(node)) {
    if (!chain?.isBorrowed && chain?.root.kind !== "cursor") found.pop();
    // Bytes that are themselves a local view have no `Uint8Array` to give.
    if (!node.arguments[0] || !planner.viewAt(unwrap(node.arguments[0]))) {
      const [whole, direct] = [chainOrigin(callChain(planner, node, false)), callOrigin(planner, node)];
      // The statements of a direct call check a fixed size faster, and a chain keeps what measuring finds.
      found.push(...(direct?.[1].node.size === undefined ? [whole, direct] : [direct, whole]));
    }
  }
  return found.filter((each) => each !== undefined);
}

export function visitOrigin(planner: Planner, origin: Origin): void {
  planner.visitOperands(
    origin.kind === "call" ? origin.args.map(([, operand]) => operand) : operandsOfMerge(origin),
  );
}

function planFields(planner: Planner, pattern: TS.BindingName, given: Given): Receiver | undefined {
  const view = planner.newView(pattern, given.node, given.trust, caveatsOf(given));
  // Reading fields changes no byte.
  const owner = chainFrom(view, true);
  const parts = destructuredParts(planner, pattern, owner)?.map(([element, key, value]): Part => {
    const name = planner.file.syntax.add(element.name);
    const [origin, inner] = (!fallsBack(owner) && chainOrigin(intoProperty(owner, key, NO_HINTS))) || [];
    const receiver = inner && planReceiver(planner, element.name, inner);
    return origin?.kind === "chain" && receiver && receiver.kind !== "value"
      ? { name, chain: origin.chain, receiver }
      : { name, value };
  });
  return parts && { kind: "fields", view, parts };
}

/** What a name or a pattern makes of a view. The planner is told of the uses that need no object. */
export function planReceiver(planner: Planner, name: TS.BindingName, given: Given): Receiver {
  if (!ts.isIdentifier(name))
    return (given.mayBeAbsent ? undefined : planFields(planner, name, given)) ?? { kind: "value" };
  const uses = analyzeUses(planner, name, given);
  // A foreign view has an object anyway, and gains only if no use needs it.
  if (!uses || (uses.escapes && (uses.inlined.length === 0 || given.trust !== "own")))
    return { kind: "value" };
  const { view, inlined, escapes, isTested } = uses;
  for (const use of inlined) planner.views.set(use, view);
  return { kind: "view", view, escapes, isTested };
}

/** Plans one guard where a variable is declared. `isReached` says whether a use always runs after that. */
export function planGuard(
  planner: Planner,
  declaration: TS.NamedDeclaration,
  isReached: (use: TS.Identifier) => boolean,
): Guard | undefined {
  const { facts, variables } = planner;
  const { name } = declaration;
  if (!name || !ts.isIdentifier(name)) return undefined;
  // Counting names first spares most variables a question to the checker.
  const accesses = variables.mentions(name).filter((each) => facts.structs.has(each));
  if (accesses.length < FEWEST_GUARDED_ACCESSES || !variables.isConstant(name)) return undefined;
  const uses = variables.references(name).filter((each) => facts.structs.has(each) && isReached(each));
  if (uses.length < FEWEST_GUARDED_ACCESSES) return undefined;

  const view = planner.newView(name, facts.structs.get(uses[0])!, "guarded");
  // Narrowing may have given other uses other layouts.
  const alike = uses.filter((each) => identityOf(facts.structs.get(each)!) === identityOf(view.node));
  for (const use of alike) planner.views.set(use, view);
  const { syntax } = planner.file;
  return { view, declaration: syntax.add(declaration), value: syntax.add(uses[0]) };
}

export function planVariable(planner: Planner, declaration: TS.VariableDeclaration): void {
  const { name, initializer, type } = declaration;
  for (const [origin, given] of initializer ? originsOf(planner, initializer) : []) {
    // An assertion or an annotation would hide from the checker that the view may be absent.
    if (given.mayBeAbsent && (type || !ts.isCallExpression(initializer!))) continue;
    const receiver = planReceiver(planner, name, given);
    if (receiver.kind === "value") continue;
    planner.decide(declaration, { kind: "variable", name: nameOf(name), origin, receiver });
    visitOrigin(planner, origin);
    return planner.visit(name);
  }
  const guard = initializer && planGuard(planner, declaration, (use) => !mayRunEarly(use, declaration));
  if (guard) planner.decide(declaration, { kind: "guard", guard });
  planner.visitChildren(declaration);
}
