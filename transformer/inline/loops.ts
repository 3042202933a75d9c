// Loops that step through a list by offset.
//
//   for (const r of list<Row>(bytes)) …                 ->   <one bounds check> for (let r_at = 0; r_at < r_stop; r_at += 20) …
//   for (let i = 0; i < rows.length; i++) … rows[i] …   ->   for (let i = 0, i_at = 0; …; i++, i_at += 20) … i_at …
//   for (const r of rows) …                             ->   if (rows?.$item === ID) <as above> else <as written>
import { invoke, op } from "../code/expressions.js";
import { constant } from "../code/statements.js";
import type { Binding, Code, Expr, Name } from "../code/tree.js";
import type { ForIndex, ForOf, TwoWay } from "../plan/plan.js";
import { bindSlot, openOrigin, type Initialized, type OpenSlot } from "./declarations.js";
import { guardedSlot } from "./guards.js";
import { peek } from "./helpers.js";
import { blockScope, type Inliner } from "./inliner.js";
import { enterList, itemAtOffset, offsetOfItem } from "./lists.js";
import { locate } from "./locate.js";

/** What goes between the parentheses of a `for`. */
export interface Header {
  readonly variables: readonly Binding[];
  /** Absent where the user's own test and step are still needed. */
  readonly test?: Expr;
  readonly step: Expr;
}

export function inlineForOf(
  inliner: Inliner,
  loop: ForOf,
): { before: Code; header: Header; item: Initialized[] } {
  const { code, slot }: OpenSlot =
    loop.list.kind === "local"
      ? { code: undefined, slot: inliner.slots.get(loop.list.view)! }
      : openOrigin(inliner, loop.list, `${loop.name}_list`);
  const list = enterList(slot);
  const scope = blockScope(inliner, loop.name);
  const [at, stop] = [scope.name("at"), scope.name("stop")];
  const [place, index] = itemAtOffset(list, at);
  const { isOnlyRead } = loop;
  const itemOf = (object: Expr): Expr =>
    isOnlyRead ? peek(inliner.emit.module, object, index) : invoke(object, "$get", index);
  const fallback = slot.fallback && { guard: true, access: itemOf(slot.fallback.access) };
  return {
    before: [code, constant(stop, offsetOfItem(list, list.length))],
    header: {
      variables: [[at, list.place.at]],
      test: op(at, "<", stop),
      step: op(at, "+=", list.item.minSize),
    },
    item: bindSlot(inliner, loop.item, { node: list.item, place: { ...place, isOnlyRead }, fallback }),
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
