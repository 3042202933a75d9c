// Makes a view with no object, and gives it to a declaration.
//
//   const udp = view<Udp>(source, at);   ->   const udp_data = source, udp_at = at; <one bounds check>
//   const ip = packet.ip;                ->   nothing: `ip.ttl` adds up both offsets
import { and, assign, choose, op, sequence, UNDEFINED } from "../code/expressions.js";
import { constant, unless } from "../code/statements.js";
import type { Code, Expr, Name } from "../code/tree.js";
import { limitsMeasuring } from "../emit/formats/growth.js";
import { NO_MARKS } from "../emit/marks.js";
import { open, type Arguments } from "../emit/open.js";
import type { Scope } from "../emit/types.js";
import * as nodes from "../layout/nodes.js";
import { wholeLiteral, type LocalView, type Origin, type Receiver, type SyntaxId } from "../plan/plan.js";
import { openKept } from "./byte-loops.js";
import { keepGuarded } from "./guards.js";
import { blockScope, inScope, type Inliner, type Slot } from "./inliner.js";
import { locate } from "./locate.js";
import { afterSetup, exitUnless, isExit, keptOffset, setupOf, valueAtExit, type Located } from "./located.js";
import { StepMemo } from "./memo.js";
import { Holder, inlineMerge } from "./merges.js";
import { readSlot } from "./objects.js";
import { read } from "./read.js";
import { measureList } from "./walks.js";

export interface OpenSlot {
  readonly code: Code;
  readonly slot: Slot;
  /** For `tryView`: the memory, or `undefined` if the bytes are not there. */
  readonly presence?: Name;
  /** For a `list` whose items are yet to be measured: how many were asked for. */
  readonly count?: Expr;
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
  const { code, place, length, isPresent } = origin.kept
    ? openKept(layout, origin.kept, args, scope)
    : open(opener, layout, backing, args, scope);
  if (opener === "list" && length === undefined) {
    const more: Expr[] = [];
    const list = { ...place, end: keptOffset(place.end, scope, more), sourceEnd: undefined };
    const slot: Slot = { node: nodes.list(layout, undefined), place: list };
    const defers = origin.isDeferred && !limitsMeasuring(layout);
    const pendingCheck = defers ? sequence(measureList(slot, undefined)[0], 0) : undefined;
    return {
      code: [holding, code, more],
      slot: defers ? { ...slot, marks: NO_MARKS, pendingCheck } : slot,
      count: args.count,
    };
  }
  const slot: Slot =
    opener === "list"
      ? { node: nodes.list(layout, undefined), place: { ...place, sourceEnd: undefined }, length }
      : { node: layout, place, marks: NO_MARKS, isPresent: true };
  if (isPresent === undefined) return { code: [holding, code], slot };
  // Reads go through this variable, so they throw for an absent view even if a cast has hidden the `undefined`.
  const found = scope.name("found");
  return {
    code: [holding, code, constant(found, choose(isPresent, place.data, UNDEFINED))],
    slot: { ...slot, place: { ...place, data: found } },
    presence: found,
  };
}

/** Runs the setup now. What the slot's variables are not set for, it keeps as its exit. */
export function keep(located: Located, scope: Scope): OpenSlot {
  const { slot } = located;
  const setup = setupOf(located);
  const exits = setup.filter(isExit);
  if (exits.length > 0) {
    const isView = scope.temp();
    const other = exits.every((exit) => valueAtExit(exit) === UNDEFINED) ? UNDEFINED : scope.temp();
    const code = afterSetup(
      located,
      assign(isView, true),
      (value) => value !== UNDEFINED && assign(other, value),
    );
    return { code, slot: { ...slot, exit: exitUnless(isView, () => other)[0] } };
  }
  if (!slot.fallback || slot.fallback.guard === true) return { code: setup as Expr[], slot };
  // Where the guard fails, the expression is evaluated now, as it was written.
  const [keeping, kept] = keepGuarded(slot, slot.fallback, scope);
  const { guard, access } = kept.fallback;
  const other = scope.name("other");
  return {
    code: [setup as Expr[], keeping, constant(other, choose(guard, UNDEFINED, access))],
    slot: { ...kept, fallback: { guard, access: choose(guard, access, other) } },
  };
}

/** `view ?? value`. With only one view to hold, nothing has to be copied. */
function orDefault(opened: OpenSlot, value: Expr, scope: Scope): OpenSlot {
  const { exit } = opened.slot;
  if (!exit) return opened;
  const other = scope.temp();
  const code = unless(
    exit.test,
    assign(other, exit.value === UNDEFINED ? value : op(exit.value, "??", value)),
  );
  return { code: [opened.code, code], slot: { ...opened.slot, exit: { ...exit, value: other } } };
}

/** Runs the checks of an origin, except for those of a `list` whose items vary in size. */
export function openOrigin(inliner: Inliner, origin: Origin, scope: Scope): OpenSlot {
  if (origin.kind === "call") return openCall(inliner, origin, scope);
  if (origin.kind === "chain") return keep(locate(inliner, origin.chain, "keep", scope), scope);
  if (origin.kind === "either" && "root" in origin.first && origin.second.kind === "other")
    return orDefault(
      keep(locate(inliner, origin.first, "keep", scope), scope),
      inliner.operand(origin.second.value),
      scope,
    );
  const holder = new Holder(scope);
  const code = inlineMerge(inliner, origin, holder, scope);
  return { code, slot: holder.slot };
}

/** Those checks. */
export function measured(opened: OpenSlot): OpenSlot {
  const { node, marks } = opened.slot;
  if (marks || opened.slot.exit || node.kind !== "list" || node.item.size !== undefined) return opened;
  const [steps, slot] = measureList(opened.slot, opened.count);
  return { code: [opened.code, steps], slot };
}

/** Code to run, or a variable to declare. `name` is one name of a pattern; without it, the declaration keeps its own. */
export type Bound = { readonly code: Code } | { readonly name?: SyntaxId; readonly value: Expr };

/** `whenView`, or else what the slot's exit has. */
function orOther({ exit }: Slot, whenView: Expr): Expr {
  return exit ? choose(exit.test, whenView, exit.value) : whenView;
}

function bindView(
  inliner: Inliner,
  receiver: Extract<Receiver, { kind: "view" }>,
  opened: OpenSlot,
): Bound[] {
  const { view, escapes, isTested } = receiver;
  const { slot, presence } = opened;
  const scope = blockScope(inliner, view.name);
  if (view.isAssigned) {
    const holder = new Holder(scope);
    const value = holder.takeLocated({ setup: slot.exit ? [slot.exit] : [], slot });
    inliner.slots.set(view, holder.slot);
    inliner.rebinders.set(view, (inner, merge) => inlineMerge(inner, merge, holder, inner.scope));
    return [{ code: scope.declareTemps() }, { value }];
  }
  inliner.slots.set(view, slot);
  if (!escapes) return presence || isTested ? [{ value: presence ?? orOther(slot, true) }] : [];
  const value = orOther(slot, and(presence, readSlot(inScope(slot, inliner.scope))));
  if (slot.node.kind !== "tagged") return [{ value }];
  // The program may add a property to it, of a name that only other members have.
  const object = scope.name("object");
  inliner.slots.set(view, { ...slot, object });
  return [{ code: constant(object, value) }, { value: object }];
}

function startMemo({ emit, memos }: Inliner, view: LocalView): Bound[] {
  if (!view.repeated) return [];
  const found = emit.module.name(`${view.name}_found`);
  memos.set(view, new StepMemo(found));
  return [{ code: { kind: "declare", keyword: "let", bindings: [[found, 0]] } }];
}

export function bindSlot(inliner: Inliner, receiver: Receiver, opened: OpenSlot): Bound[] {
  const { slot } = opened;
  switch (receiver.kind) {
    case "value":
      return [{ value: orOther(slot, readSlot(inScope(slot, inliner.scope))) }];
    case "view":
      return [...startMemo(inliner, receiver.view), ...bindView(inliner, receiver, opened)];
    case "fields":
      inliner.slots.set(receiver.view, slot);
      return receiver.parts.flatMap(({ name, ...part }) => {
        if ("value" in part) return { name, value: read(inliner, part.value) };
        const origin = { kind: "chain", chain: part.chain } as const;
        const bindings = declare(inliner, origin, part.receiver.view.name, part.receiver);
        return bindings.map((each) => ("value" in each ? { name, ...each } : each));
      });
  }
}

/** Opens an origin, and gives it to a declaration. The variables that keep its slot are named after `prefix`. */
export function declare(inliner: Inliner, origin: Origin, prefix: string, receiver: Receiver): Bound[] {
  const scope = blockScope(inliner, prefix);
  const opened = measured(openOrigin(inliner, origin, scope));
  const bindings = bindSlot(inliner, receiver, opened);
  return [{ code: [scope.declareTemps(), opened.code] }, ...bindings];
}
