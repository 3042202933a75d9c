// Makes a view with no object, and gives it to a declaration.
//
//   const udp = view<Udp>(source, at);   ->   const udp_data = source, udp_at = at; <one bounds check>
//   const ip = packet.ip;                ->   nothing: `ip.ttl` adds up both offsets
import { and, choose, UNDEFINED } from "../code/expressions.js";
import { constant } from "../code/statements.js";
import type { Code, Expr, Name } from "../code/tree.js";
import { open, type Arguments } from "../emit/open.js";
import type { Scope } from "../emit/types.js";
import * as nodes from "../layout/nodes.js";
import { wholeLiteral, type Chain, type Origin, type Receiver, type SyntaxId } from "../plan/plan.js";
import { keepGuarded } from "./guards.js";
import { blockScope, inScope, type Inliner, type Slot } from "./inliner.js";
import { afterSetup, locate, locateField } from "./locate.js";
import { readSlot } from "./read.js";

export interface OpenSlot {
  readonly code: Code;
  readonly slot: Slot;
  /** For `tryView`: the memory, or `undefined` if the bytes are not there. */
  readonly presence?: Name;
}

/** Evaluates a call's arguments in order, and gives a name or a literal for each. */
function holdArguments(
  inliner: Inliner,
  given: Extract<Origin, { kind: "call" }>["args"],
  scope: Scope,
): [Code, Arguments] {
  const areSimple = given.every(([, { literal, variable }]) => literal !== undefined || variable);
  const code: Code[] = [];
  const args: Arguments = {};
  for (const [parameter, operand] of given) {
    const isOrder = parameter === "endian";
    const literal = isOrder ? typeof operand.literal === "string" && operand.literal : wholeLiteral(operand);
    if (literal !== undefined && literal !== false) args[parameter] = literal;
    else if (areSimple && operand.variable) args[parameter] = inliner.operand(operand);
    else code.push(constant((args[parameter] = scope.name(parameter)), inliner.operand(operand)));
  }
  return [code, args];
}

function openCall(inliner: Inliner, origin: Extract<Origin, { kind: "call" }>, scope: Scope): OpenSlot {
  const { opener, layout, backing } = origin;
  const [holding, args] = holdArguments(inliner, origin.args, scope);
  const { code, place, length, isPresent } = open(opener, layout, backing, args, scope);
  const node = opener === "list" ? nodes.list(layout, undefined) : layout;
  if (isPresent === undefined) return { code: [holding, code], slot: { node, place, length } };
  // Reads go through this variable, so they throw for an absent view even if a cast has hidden the `undefined`.
  const found = scope.name("found");
  return {
    code: [holding, code, constant(found, choose(isPresent, place.data, UNDEFINED))],
    slot: { node, place: { ...place, data: found } },
    presence: found,
  };
}

function openChain(inliner: Inliner, chain: Chain, scope: Scope): OpenSlot {
  const { setup, lastCheck, slot } = locate(inliner, chain, "keep", scope);
  if (!slot.fallback || slot.fallback.guard === true) return { code: [setup, lastCheck], slot };
  // Where the guard fails, the expression is evaluated now, as it was written.
  const [keeping, kept] = keepGuarded(slot, slot.fallback, scope);
  const { guard, access } = kept.fallback;
  const other = scope.name("other");
  return {
    code: [setup, keeping, constant(other, choose(guard, UNDEFINED, access))],
    slot: { ...kept, fallback: { guard, access: choose(guard, access, other) } },
  };
}

/** Runs the checks of an origin. The variables that keep its slot are named after `prefix`. */
export function openOrigin(inliner: Inliner, origin: Origin, prefix: string): OpenSlot {
  const scope = blockScope(inliner, prefix);
  const opened =
    origin.kind === "call" ? openCall(inliner, origin, scope) : openChain(inliner, origin.chain, scope);
  return { ...opened, code: [scope.declareTemps(), opened.code] };
}

/** A variable to declare. `name` is one name of a pattern; without it, the declaration keeps its own. */
export interface Initialized {
  readonly name?: SyntaxId;
  readonly value: Expr;
}

export function bindSlot(inliner: Inliner, receiver: Receiver, slot: Slot, presence?: Name): Initialized[] {
  const whole = (): Expr => readSlot(inScope(slot, inliner.scope));
  switch (receiver.kind) {
    case "value":
      return [{ value: whole() }];
    case "view":
      inliner.slots.set(receiver.view, slot);
      if (receiver.escapes) return [{ value: and(presence, whole()) }];
      return presence ? [{ value: presence }] : [];
    case "fields":
      return receiver.fields.map(({ name, field }) => {
        const located = locateField(inliner, slot, field);
        return { name, value: afterSetup(located, readSlot(located.slot)) };
      });
  }
}
