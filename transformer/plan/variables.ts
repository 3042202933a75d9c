// Decides which variables hold a view with no object, and which are checked once where they are declared.
import { argumentOf } from "../analyze/calls.js";
import { ts, type TS } from "../compiler.js";
import { identityOf } from "../layout/identity.js";
import { isFormat } from "../layout/needs.js";
import * as nodes from "../layout/nodes.js";
import { backingFor, OPENERS, OPERATIONS } from "../layout/operations.js";
import { effectsOf, unwrap } from "../syntax.js";
import { chainOf, fallsBack, isStatic, isInItem, keyOf, operandsIn, trustOf } from "./chain.js";
import { analyzeUses, destructuredFields, mayRunEarly, type Candidate } from "./escape.js";
import type { Guard, LocalView, Origin, Receiver } from "./plan.js";
import { nameOf, type Planner } from "./planner.js";

const FEWEST_GUARDED_ACCESSES = 2;

/** What is known of the view that a declaration is given. */
export interface Given extends Candidate {
  readonly known?: Partial<Pick<LocalView, "key" | "isInItem">>;
}

function callOrigin(planner: Planner, node: TS.CallExpression): [Origin, Given] | undefined {
  const call = planner.facts.calls.get(node);
  const opener = OPENERS.find((name) => name === call?.name);
  if (!call || !opener || node.arguments.some(ts.isSpreadElement) || effectsOf(node.expression))
    return undefined;
  const { layout, hint } = call;
  const backing = backingFor(opener, layout, hint);
  // Each item of such a list is an outermost value, which the list's own object sees to.
  if (backing === "either" || (opener === "list" && isFormat(layout))) return undefined;
  const args = OPERATIONS[opener].flatMap((parameter) => {
    const argument = argumentOf(node, opener, parameter);
    return argument ? [[parameter, planner.operand(argument)] as const] : [];
  });
  const given = opener === "list" ? nodes.list(layout, undefined) : layout;
  return [
    { kind: "call", opener, layout, backing, args },
    { node: given, trust: "own", mayBeAbsent: opener === "tryView" },
  ];
}

export function originOf(planner: Planner, expression: TS.Expression): [Origin, Given] | undefined {
  const node = unwrap(expression);
  if (ts.isCallExpression(node)) return callOrigin(planner, node);
  const chain = chainOf(planner, node);
  if (!chain || (fallsBack(chain) && chain.steps.length === 0)) return undefined;
  // Without the runtime, a step that needs a check becomes part of the guard.
  const trust = fallsBack(chain) && !chain.steps.every(isStatic) ? "guarded" : trustOf(chain);
  const key = keyOf(chain);
  const known = { isInItem: isInItem(chain), ...(key !== undefined && { key }) };
  return [
    { kind: "chain", chain },
    { node: chain.node, trust, known },
  ];
}

export function visitOrigin(planner: Planner, origin: Origin): void {
  planner.visitOperands(
    origin.kind === "call" ? origin.args.map(([, operand]) => operand) : operandsIn(origin.chain),
  );
}

/** What a declaration makes of a view. The planner is told of the uses that need no object. */
export function planReceiver(planner: Planner, declaration: TS.VariableDeclaration, given: Given): Receiver {
  const uses = analyzeUses(planner, declaration, given);
  // A foreign view has an object anyway, and gains only if no use needs it.
  if (uses && (!uses.escapes || (uses.inlined.length > 0 && given.trust === "own"))) {
    const view = planner.newView(declaration.name, given.node, given.trust, given.known);
    for (const use of uses.inlined) planner.views.set(use, view);
    return { kind: "view", view, escapes: uses.escapes };
  }
  const fields = given.mayBeAbsent ? undefined : destructuredFields(planner, declaration.name, given.node);
  if (!fields) return { kind: "value" };
  return {
    kind: "fields",
    fields: fields.map(([name, field]) => ({ name: planner.file.syntax.add(name), field })),
  };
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
  const { name, initializer } = declaration;
  const [origin, given] = (initializer && originOf(planner, initializer)) ?? [];
  const receiver = given && planReceiver(planner, declaration, given);
  if (origin && receiver && receiver.kind !== "value") {
    planner.decide(declaration, { kind: "variable", name: nameOf(name), origin, receiver });
    visitOrigin(planner, origin);
    return planner.visit(name);
  }
  const guard = initializer && planGuard(planner, declaration, (use) => !mayRunEarly(use, declaration));
  if (guard) planner.decide(declaration, { kind: "guard", guard });
  planner.visitChildren(declaration);
}
