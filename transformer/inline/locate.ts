// Turns a chain into offset arithmetic. Each step adds to the offset, and may add a check.
//
//   ip.route[i]   ->   setup:  t = i          check:  t < 2 || <throw>          slot:  ip_data at ip_at + t * 4 + 1
//
// Where the runtime is out of reach, a check that fails does not throw: it joins the guard of the fallback.
import { and, assign, call, choose, get, op, or, sequence } from "../code/expressions.js";
import type { Compound, Expr, Offset } from "../code/tree.js";
import { checkedMemory } from "../emit/entries.js";
import { itemPlace } from "../emit/kinds/list-walks.js";
import { probe } from "../emit/numbers.js";
import { enter, runtime, viewPlace } from "../emit/place.js";
import { findField, type Composite } from "../emit/segments.js";
import type { Place, Scope } from "../emit/types.js";
import type { Field, Node } from "../layout/model.js";
import { isFlatTuple } from "../layout/queries.js";
import { wholeLiteral, type Chain, type Operand, type Root, type Step } from "../plan/plan.js";
import { guardedSlot } from "./guards.js";
import { itemAt, peek } from "./helpers.js";
import { inScope, type Inliner, type Slot } from "./inliner.js";
import { enterList, isIndexBelow, itemAtOffset } from "./lists.js";

/**
 * What the slot is for. One to `keep` outlives its statement, so its operands are copied: the user's variables may
 * be shadowed or assigned to later. To `peek` is to read a tuple as a plain array.
 */
export type Purpose = "read" | "write" | "keep" | "peek";

export interface Located {
  /** Expressions to evaluate first, in order: the receiver, the indices and their checks. */
  readonly setup: readonly Expr[];
  /** The check of the last index. In `list[i] = v`, that comes after `v`. */
  readonly lastCheck?: Expr;
  readonly slot: Slot;
}

interface Context {
  readonly inliner: Inliner;
  readonly scope: Scope;
  readonly purpose: Purpose;
  /** Whether the user's code may run between evaluating an operand and using it. */
  readonly runsUserCode: boolean;
}

/** What one step comes to. */
interface Move {
  readonly setup: readonly Expr[];
  /** Throws, or with a fallback gives false, unless the step may be taken. */
  readonly check?: Expr;
  readonly node: Node;
  readonly place: Place;
  /** The field's name or the item's index. */
  readonly key: Expr;
}

type Held = [setup: Expr[], value: Compound];

function store({ inliner, scope }: Context, operand: Operand): Held {
  const temp = scope.temp();
  return [[assign(temp, inliner.operand(operand))], temp];
}

/** As `store`, but a variable serves as it is, if nothing can assign to it meanwhile. */
function hold(context: Context, operand: Operand): Held {
  const { variable } = operand;
  const isSteady = context.purpose !== "keep" && (context.runsUserCode ? variable === "constant" : variable);
  return isSteady ? [[], context.inliner.operand(operand)] : store(context, operand);
}

function startAtCall(
  context: Context,
  { node, backing, source, offset }: Extract<Root, { kind: "call" }>,
): Located {
  const { scope } = context;
  const [setup, data] = store(context, source);
  let at: Offset | undefined = offset ? wholeLiteral(offset) : 0;
  if (at === undefined) {
    const [stored, temp] = store(context, offset!);
    // In two steps, as bundlers warn of `??` after an expression that is plainly a number.
    setup.push(...stored, assign(temp, op(temp, "??", 0)));
    at = temp;
  }
  setup.push(assign(data, call(checkedMemory(scope.emit, node, backing), data, at)));
  return {
    setup,
    slot: { node, place: { scope, backing, data, at, end: 0, little: false, path: node.name } },
  };
}

function start(context: Context, root: Root): Located {
  switch (root.kind) {
    case "local":
      return { setup: [], slot: inScope(context.inliner.slots.get(root.view)!, context.scope) };
    case "call":
      return startAtCall(context, root);
    case "guarded": {
      const [setup, object] = hold(context, root.value);
      return { setup, slot: guardedSlot(root.node, object, context.scope) };
    }
  }
}

function enterField(owner: Slot, field: Field): Move {
  const [node, outer] = enter(owner.node, owner.place) as [Composite, Place];
  const inner = node.kind === "tuple" ? outer : viewPlace(node, outer);
  const [found, place] = findField(node, field, inner, () => outer.scope.temp());
  const setup = found.map(([start, value]) => assign(start, value));
  const move = { setup, node: field.type, place, key: field.name };
  if (node.kind !== "tuple") return move;
  // On a buffer that is gone, this fails just as the read of the whole tuple does.
  const isThere = probe(outer, node.minSize);
  return owner.fallback
    ? { ...move, check: sequence([isThere], true) }
    : { ...move, setup: [isThere, ...setup] };
}

function enterIndex(context: Context, owner: Slot, operand: Operand): Move {
  const { item, place, length } = enterList(owner);
  const moveTo = (index: Offset, setup: Expr[], check: Expr): Move => ({
    setup,
    check,
    node: item,
    place: itemPlace(item, place, index),
    key: index,
  });
  if (owner.fallback) {
    const literal = wholeLiteral(operand);
    const [setup, index] = literal === undefined ? hold(context, operand) : [[], literal];
    return moveTo(index, setup, isIndexBelow(index, length));
  }
  // The runtime's check also takes an index that is a string, and gives it as a number.
  const [setup, index] = store(context, operand);
  return moveTo(
    index,
    setup,
    or(isIndexBelow(index, length), assign(index, runtime(place, "index", index, length, place.path))),
  );
}

function moveBy(context: Context, owner: Slot, step: Step): Move {
  switch (step.kind) {
    case "field":
      return enterField(owner, step.field);
    case "index":
      return enterIndex(context, owner, step.index);
    case "constant": {
      const { item, place } = enterList(owner);
      return { setup: [], node: item, place: itemPlace(item, place, step.index), key: step.index };
    }
    case "counter": {
      const list = enterList(owner);
      const [place, key] = itemAtOffset(list, context.inliner.itemOffsets.get(step.counter)!);
      return { setup: [], node: list.item, place, key };
    }
  }
}

/** Gives the step's value through the accessors of an object. */
type Accessor = (owner: Expr) => Expr;

function advance(context: Context, from: Located, step: Step, isLast: boolean): [Located, Accessor] {
  const { module } = context.scope.emit;
  const { setup, check, node, key, ...move } = moveBy(context, from.slot, step);
  const isOnlyRead = context.purpose === (isLast ? "peek" : "read") && isFlatTuple(node);
  const place = isOnlyRead ? { ...move.place, isOnlyRead } : move.place;
  const isAssigned = isLast && context.purpose === "write";
  const accessor: Accessor = (owner) => {
    if (isOnlyRead) return peek(module, owner, key);
    return step.kind === "field" || isAssigned ? get(owner, key) : itemAt(module, owner, key);
  };
  const before = [...from.setup, ...(from.lastCheck === undefined ? [] : [from.lastCheck]), ...setup];
  const { fallback } = from.slot;
  if (!fallback) return [{ setup: before, lastCheck: check, slot: { node, place } }, accessor];
  const further = { guard: and(fallback.guard, check), access: accessor(fallback.access) };
  return [{ setup: before, slot: { node, place, fallback: further } }, accessor];
}

/** In `a.b.c = v`, `a.b` is read before `v` is, and `v` may change it if `a` is no view. */
function readOwnerEarly({ setup, slot }: Located, owner: Expr, accessor: Accessor, scope: Scope): Located {
  const [isView, early] = [scope.temp(), scope.temp()];
  return {
    setup: [...setup, assign(isView, slot.fallback!.guard), assign(early, or(isView, owner))],
    slot: { ...slot, fallback: { guard: isView, access: accessor(choose(isView, owner, early)) } },
  };
}

function follow(context: Context, first: Located, steps: readonly Step[]): Located {
  return steps.reduce((from, step, i) => {
    const isLast = i === steps.length - 1;
    const [to, accessor] = advance(context, from, step, isLast);
    const mayBeNoView = to.slot.fallback && to.slot.fallback.guard !== true;
    const isDeepWrite = context.purpose === "write" && isLast && i > 0;
    return isDeepWrite && mayBeNoView
      ? readOwnerEarly(to, from.slot.fallback!.access, accessor, context.scope)
      : to;
  }, first);
}

export function locate(
  inliner: Inliner,
  { root, steps }: Chain,
  purpose: Purpose,
  scope = inliner.scope,
): Located {
  const isComputed = (step: Step): boolean =>
    step.kind === "index" && wholeLiteral(step.index) === undefined && !step.index.variable;
  const context = { inliner, scope, purpose, runsUserCode: purpose === "write" || steps.some(isComputed) };
  return follow(context, start(context, root), steps);
}

/** As `locate`, to read one field of a struct whose slot is at hand. */
export function locateField(inliner: Inliner, struct: Slot, field: Field): Located {
  const { scope } = inliner;
  const first = { setup: [], slot: inScope(struct, scope) };
  return follow({ inliner, scope, purpose: "read", runsUserCode: false }, first, [
    { kind: "field", field, isInTuple: false },
  ]);
}

/** `value`, once the setup has run and the last index has been checked. */
export function afterSetup({ setup, lastCheck }: Located, value: Expr): Expr {
  return sequence([...setup, lastCheck], value);
}
