// Turns a chain into offset arithmetic. Each step adds to the offset, and may add a check.
//
//   ip.route[i]   ->   setup:  t = i          check:  t < 2 || <throw>          slot:  ip_data at ip_at + t * 4 + 1
//
// Where the runtime is out of reach, a check that fails does not throw: it joins the guard of the fallback.
import { and, assign, call, choose, get, op, or, sequence } from "../code/expressions.js";
import { minus } from "../code/offsets.js";
import type { Compound, Expr, Offset } from "../code/tree.js";
import { checkedMemory } from "../emit/entries.js";
import { itemPlace } from "../emit/kinds/list-walks.js";
import { inField, marksWithin, NO_MARKS, startKey, type Marks } from "../emit/marks.js";
import { probe } from "../emit/numbers.js";
import { enter, runtime, viewPlace } from "../emit/place.js";
import { findField, type Composite } from "../emit/segments.js";
import type { Place, Scope } from "../emit/types.js";
import type { Field, Node } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { isFlatTuple } from "../layout/queries.js";
import { wholeLiteral, type Chain, type Operand, type Root, type Step } from "../plan/plan.js";
import { startAtCursor } from "./cursor-reads.js";
import { guardedSlot } from "./guards.js";
import { itemAt, peek } from "./helpers.js";
import { inside } from "./holding.js";
import { inScope, type Inliner, type Memo, type Slot } from "./inliner.js";
import { enterList, isIndexBelow, itemAtOffset } from "./lists.js";
import { accessing, setupOf, type Accessor, type Located, type Setup } from "./located.js";
import { isPlainStep, takeAtExits, takeOwnStep, type PlainStep } from "./own-steps.js";
import { snapshot } from "./state.js";

/**
 * What the slot is for. One to `keep` outlives its statement, so its operands are copied: the user's variables may
 * be shadowed or assigned to later. To `peek` is to read a tuple as a plain array.
 */
export type Purpose = "read" | "write" | "keep" | "peek";

interface Context {
  readonly inliner: Inliner;
  readonly scope: Scope;
  readonly memo?: Memo;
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
  readonly marks?: Marks;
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
  const place = { scope, backing, data, at, end: 0, little: false, path: node.name };
  return { setup, slot: { node, place, isPresent: true } };
}

function startAtLocal(
  { inliner, scope, purpose, runsUserCode }: Context,
  { view, isSteady, mayBeGone }: Extract<Root, { kind: "local" }>,
): Located {
  const { exit, ...kept } = inScope(inliner.slots.get(view)!, scope);
  // The buffer may have shrunk before the variable was declared.
  const isPresent = (isSteady && kept.isPresent) || !!view.isBorrowed;
  const slot = { ...kept, marks: isSteady ? kept.marks : undefined, isPresent };
  const setup: Setup[] = exit ? [exit] : [];
  if (mayBeGone) setup.push(runtime(slot.place, "requireLength", slot.place.data, slot.window!.end));
  if (!view.isAssigned || (purpose !== "keep" && !runsUserCode)) return { setup, slot };
  const [copying, copy] = snapshot(slot, scope);
  return { setup: [...setup, ...copying], slot: copy };
}

function start(context: Context, root: Root): Located {
  switch (root.kind) {
    case "local":
      return startAtLocal(context, root);
    case "source": {
      const [setup, data] = store(context, root.source);
      const place = {
        scope: context.scope,
        backing: "bytes",
        data,
        at: 0,
        end: 0,
        little: false,
        path: "",
      } as const;
      return { setup, slot: { node: nodes.bytes(undefined), place } };
    }
    case "call":
      return startAtCall(context, root);
    case "cursor":
      return startAtCursor(context.inliner, root, context.scope);
    case "guarded": {
      const [setup, object] = hold(context, root.value);
      return { setup, slot: guardedSlot(root.node, object, context.scope) };
    }
  }
}

/** Where the segments of a struct start, as far as that needs no walk. */
function knownStarts({ segments }: Composite, { marks, place }: Slot): Map<number, Offset> {
  const last = segments.length - 1;
  const startOf = (segment: number): Offset | undefined =>
    segment === last ? marks && minus(place.end, segments[last]) : marks?.get(startKey(segment));
  const starts = [...segments.keys()].slice(1).map((segment) => [segment, startOf(segment)] as const);
  return new Map(starts.filter((each): each is [number, Offset] => each[1] !== undefined));
}

function enterField(owner: Slot, field: Field): Move {
  const [node, outer] = enter(owner.node, owner.place) as [Composite, Place];
  const inner = node.kind === "tuple" ? outer : viewPlace(node, outer);
  const [found, place] = findField(node, field, inner, () => outer.scope.temp(), knownStarts(node, owner));
  const setup = found.map(([start, value]) => assign(start, value));
  // Finding a field that varies in size measures it.
  const marks = marksWithin(owner.marks ?? NO_MARKS, inField(field.segment), field.type);
  const move = { setup, node: field.type, place, marks, key: field.name };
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
  const literal = wholeLiteral(operand);
  if (owner.fallback) {
    const [setup, index] = literal === undefined ? hold(context, operand) : [[], literal];
    return moveTo(index, setup, isIndexBelow(index, length));
  }
  const refuse = (index: Offset): Expr => runtime(place, "index", index, length, place.path);
  if (literal !== undefined) return moveTo(literal, [], or(isIndexBelow(literal, length), refuse(literal)));
  // The runtime's check also takes an index that is a string, and gives it as a number.
  const [setup, index] = store(context, operand);
  return moveTo(index, setup, or(isIndexBelow(index, length), assign(index, refuse(index))));
}

function moveBy(context: Context, owner: Slot, step: PlainStep): Move {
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

function advance(
  context: Context,
  from: Located,
  step: PlainStep,
  { setup, check, node, key, marks, ...move }: Move,
  isLast: boolean,
): [Located, Accessor] {
  const { module } = context.scope.emit;
  const isOnlyRead = context.purpose === (isLast ? "peek" : "read") && isFlatTuple(node);
  const place = isOnlyRead ? { ...move.place, isOnlyRead } : move.place;
  const isAssigned = isLast && context.purpose === "write";
  const accessor = (owner: Expr): Expr => {
    if (isOnlyRead) return peek(module, owner, key);
    return step.kind === "field" || isAssigned ? get(owner, key) : itemAt(module, owner, key);
  };
  // An exit is taken before the index has been evaluated.
  const atExit: Accessor = (owner) =>
    step.kind === "index" ? get(owner, context.inliner.operand(step.index)) : get(owner, key);
  const how = step.isOptional ? "optional" : isAssigned ? "assigned" : undefined;
  const before = [...accessing(setupOf(from), atExit, context.scope, how), ...setup];
  const { fallback } = from.slot;
  if (!fallback) {
    const slot = inside(from.slot, node, place, marks);
    const isPresent = slot.isPresent && !(context.runsUserCode && !slot.window);
    return [{ setup: before, lastCheck: check, slot: { ...slot, isPresent } }, accessor];
  }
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
  const { inliner, scope, memo } = context;
  return steps.reduce((from, step, i) => {
    const once = <T extends Located | Move>(build: () => T): T =>
      memo?.after(steps.slice(0, i + 1), build) ?? build();
    if (!isPlainStep(step)) {
      const branch = (more: readonly Step[]): Located =>
        follow({ ...context, memo: undefined }, { setup: [], slot: from.slot }, more);
      const to = once(() => takeOwnStep(inliner, from.slot, step, branch));
      return { ...to, setup: [...takeAtExits(inliner, scope, setupOf(from), step), ...to.setup] };
    }
    const isLast = i === steps.length - 1;
    const [to, accessor] = advance(
      context,
      from,
      step,
      once(() => moveBy(context, from.slot, step)),
      isLast,
    );
    const mayBeNoView = to.slot.fallback && to.slot.fallback.guard !== true;
    const isDeepWrite = context.purpose === "write" && isLast && i > 0;
    return isDeepWrite && mayBeNoView ? readOwnerEarly(to, from.slot.fallback!.access, accessor, scope) : to;
  }, first);
}

/** The memo of the variable that a chain starts at, if other chains go the same way. */
function memoFor({ memos }: Inliner, { root, steps }: Chain): Memo | undefined {
  const first = steps.find(({ kind }) => kind !== "member");
  if (root.kind !== "local" || !root.isSteady || !first) return undefined;
  const name =
    first.kind === "field" ? first.field.name : first.kind === "branches" ? first.name : first.kind;
  return root.view.repeated?.includes(name) ? memos.get(root.view) : undefined;
}

export function locate(inliner: Inliner, chain: Chain, purpose: Purpose, given = inliner.scope): Located {
  const { root, steps } = chain;
  const memo = memoFor(inliner, chain);
  // Any use may be the first to run, so the variables of a memo belong to the function.
  const scope = memo ? inliner.scope : given;
  const isComputed = (step: Step): boolean =>
    step.kind === "open" ||
    (step.kind === "index" && wholeLiteral(step.index) === undefined && !step.index.variable);
  const context = {
    inliner,
    scope,
    memo,
    purpose,
    runsUserCode: purpose === "write" || steps.some(isComputed),
  };
  return follow(context, start(context, root), steps);
}

/** As `locate`, to keep what these steps lead to from a slot that is at hand. */
export function locateFrom(inliner: Inliner, first: Located, steps: readonly Step[]): Located {
  return follow(
    { inliner, scope: first.slot.place.scope, purpose: "keep", runsUserCode: false },
    first,
    steps,
  );
}

/** As `locate`, to read one field of a struct whose slot is at hand. */
export function locateField(inliner: Inliner, struct: Slot, field: Field): Located {
  const { scope } = inliner;
  const first = { setup: [], slot: inScope(struct, scope) };
  return follow({ inliner, scope, purpose: "read", runsUserCode: false }, first, [
    { kind: "field", field, isInTuple: false },
  ]);
}
