// Loops that step through a list by offset.
//
//   for (const r of list<Row>(bytes)) …                 ->   <one bounds check> for (let r_at = 0; r_at < r_stop; r_at += 20) …
//   for (let i = 0; i < rows.length; i++) … rows[i] …   ->   for (let i = 0, i_at = 0; …; i++, i_at += 20) … i_at …
//   for (const r of rows) …                             ->   if (rows?.$item === ID) <as above> else <as written>
import { assign, call, choose, get, invoke, name, not, op, UNDEFINED } from "../code/expressions.js";
import { constant, declare, script, unless } from "../code/statements.js";
import type { Binding, Code, Expr, Name } from "../code/tree.js";
import type { Scope } from "../emit/types.js";
import type { ForIndex, ForOf, TwoWay } from "../plan/plan.js";
import { bindSlot, keep, measured, openOrigin, type Bound, type OpenSlot } from "./declarations.js";
import { guardedSlot } from "./guards.js";
import { blockScope, type Exit, type Inliner } from "./inliner.js";
import { enterList, offsetOfItem } from "./lists.js";
import { locate, locateFrom } from "./locate.js";
import { exitUnless } from "./located.js";
import { byOffset, byStarts, byWalking, type Stepping } from "./stepping.js";

/** What goes between the parentheses of a `for`. */
export interface Header {
  readonly variables: readonly Binding[];
  /** Absent where the user's own test and step are still needed. */
  readonly test?: Expr;
  readonly step: Expr;
}

/** The same loop, which goes through what the exit has if that was taken. */
function orThroughOther(stepping: Stepping, { test: isView, value }: Exit, scope: Scope): Stepping {
  const [others, next] = [scope.name("others"), scope.name("next")];
  const ifView = ([variable, given]: Binding): Binding => [
    variable,
    given === undefined ? given : choose(isView, given, 0),
  ];
  const iterator = call(get(value, get(name("Symbol"), "iterator")));
  const { constants, variables, test, item } = stepping;
  return {
    ...stepping,
    constants: [...constants.map(ifView), [others, choose(isView, UNDEFINED, iterator)]],
    variables: [...variables.map(ifView), [next]],
    test: choose(isView, test, not(get(assign(next, invoke(others, "next")), "done"))),
    item: { ...item, setup: [...exitUnless(isView, () => get(next, "value")), ...item.setup] },
  };
}

export function inlineForOf(
  inliner: Inliner,
  loop: ForOf,
): { before: Code; header: Header; item: Bound[]; afterwards: Code } {
  const [outer, body] = [blockScope(inliner, `${loop.name}_list`), blockScope(inliner, loop.name)];
  const given: OpenSlot =
    loop.list.kind === "local"
      ? { code: undefined, slot: inliner.slots.get(loop.list.view)! }
      : openOrigin(inliner, loop.list, outer);
  const { code, slot, count } = loop.isSteady ? measured(given) : given;
  const { exit } = slot;
  const own =
    enterList(slot).item.size !== undefined
      ? byOffset(slot, body, loop.isOnlyRead)
      : loop.isSteady && slot.marks
        ? byWalking(slot, body, loop.isDeferred ? slot.pendingCheck : undefined)
        : byStarts(slot, body, count);
  const isAbsentAtExit = exit?.value === UNDEFINED;
  const {
    constants,
    item,
    outer: shared = [],
    afterwards,
    ...header
  } = exit && !isAbsentAtExit ? orThroughOther(own, exit, body) : own;
  const kept = keep(locateFrom(inliner, item, loop.steps), body);
  const bindings = bindSlot(inliner, loop.item, kept);
  const refusal = isAbsentAtExit && unless(exit.test, script`for (const item of ${exit.value});`);
  return {
    before: [outer.declareTemps(), code, refusal, declare("const", constants), declare("let", shared)],
    afterwards,
    header,
    item: [{ code: [body.declareTemps(), kept.code] }, ...bindings],
  };
}

export function inlineForIndex(
  inliner: Inliner,
  { counter, first, isCounterRead, ...loop }: ForIndex,
): Header {
  const list = enterList(locate(inliner, loop.list, "read").slot);
  const scope = blockScope(inliner, counter.name);
  const at = scope.name("at");
  inliner.itemOffsets.set(counter, at);
  const start: Binding = [at, offsetOfItem(list, first)];
  const step = op(at, "+=", list.item.minSize);
  if (isCounterRead) return { variables: [start], step };
  // The counter is only ever an index, so the offset alone drives the loop.
  const stop = scope.name("stop");
  return { variables: [start, [stop, offsetOfItem(list, list.length)]], test: op(at, "<", stop), step };
}

/** `before` holds the list in `object`. If `guard` passes, `whenQuick` starts the quick copy of the loop. */
export function inlineTwoWay(
  inliner: Inliner,
  { list, view }: TwoWay,
): { before: Code; object: Name; guard: Expr; whenQuick: Code } {
  const scope = blockScope(inliner, view.name);
  const [object, data] = [scope.name("list"), scope.name("data")];
  const { place, fallback, ...slot } = guardedSlot(view.node, object, inliner.scope);
  inliner.slots.set(view, { ...slot, place: { ...place, data }, fallback: { guard: true, access: object } });
  return {
    before: constant(object, inliner.operand(list)),
    object,
    guard: fallback!.guard,
    whenQuick: constant(data, place.data),
  };
}
