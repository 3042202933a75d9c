// Plans functions, and the copies of them that take views as variables.
//
//   function port(udp: Udp) { … }   port(ip.udp)   ->   function port$(udp_data, udp_at) { … }   port$(ip_data, ip_at + 20)
import { ts, type TS } from "../compiler.js";
import { identityOf } from "../layout/identity.js";
import { canHoldTemporaries, unwrap } from "../syntax.js";
import { blockOf, calleeOf, type Callee } from "./callees.js";
import { operandsIn, ownChainOf } from "./chain.js";
import { passedView } from "./escape.js";
import type { Guard, Variant } from "./plan.js";
import { nameOf, type Planner } from "./planner.js";
import { type Given } from "./receivers.js";
import { planGuard, planReceiver } from "./variables.js";

/** Plans a function's body, and gives the guards of these parameters. */
function planBody(
  planner: Planner,
  body: TS.ConciseBody,
  parameters: readonly TS.ParameterDeclaration[],
): Guard[] {
  const guards = parameters.flatMap((each) => planGuard(planner, each, (use) => use.pos >= body.pos) ?? []);
  planner.visit(body);
  return guards;
}

export function planFunction(outer: Planner, node: TS.FunctionLikeDeclaration, body: TS.ConciseBody): void {
  ts.forEachChild(node, (part) => void (part !== body && outer.visit(part)));
  outer.file.callees.surroundings.set(node, outer);
  const planner = outer.branch();
  const guards = planBody(planner, body, node.parameters);
  if (guards.length + planner.plan.size > 0)
    outer.decide(node, { kind: "function", guards, plan: planner.plan });
}

function variantOf(
  { file }: Planner,
  call: TS.CallExpression,
  callee: Callee,
  views: Map<number, Given>,
): Variant {
  const { variants, pending, surroundings } = file.callees;
  const kinds = [...views].map(([index, each]) => [
    index,
    identityOf(each.node),
    each.isBorrowed,
    each.watched,
  ]);
  const key = JSON.stringify([callee.pos, kinds]);
  if (variants.has(key)) return variants.get(key)!;
  const variant: Variant = {
    name: nameOf(unwrap(call.expression) as TS.Identifier),
    declaration: file.syntax.add(callee),
    block: file.syntax.add(blockOf(callee)!),
    receivers: new Map(),
    guards: [],
    plan: new Map(),
  };
  variants.set(key, variant);
  pending.push(() => {
    const planner = surroundings.get(callee)!.branch(variant.plan);
    for (const [index, given] of views)
      variant.receivers.set(index, planReceiver(planner, callee.parameters[index].name, given));
    const others = callee.parameters.filter((_, index) => !views.has(index));
    variant.guards.push(...planBody(planner, callee.body, others));
  });
  return variant;
}

/** Plans a call that passes a local view to a function of the file. Gives false for any other. */
export function planCall(planner: Planner, call: TS.CallExpression): boolean {
  if (!ts.isIdentifier(unwrap(call.expression))) return false;
  const views = new Map<number, Given>();
  const args = call.arguments.map((argument, index) => {
    const chain = ownChainOf(planner, argument);
    const given = chain && passedView(planner, call, index, chain);
    if (given) views.set(index, given);
    return given && chain;
  });
  if (views.size === 0 || !canHoldTemporaries(call)) return false;
  const all = args.map((chain, index) => chain ?? planner.operand(call.arguments[index]));
  const variant = variantOf(planner, call, calleeOf(planner, call)!, views);
  planner.decide(call, { kind: "call", callee: planner.operand(call.expression), variant, args: all });
  planner.visitOperands(all.flatMap((each) => ("root" in each ? operandsIn(each) : each)));
  return true;
}
