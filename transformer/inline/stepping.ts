// The ways in which a loop goes from one item of a list to the next.
//
//   items of a fixed size              for (let at = first; at < stop; at += 20)
//   others, while no byte changes      for (let at = first, end, i = 0; at < stop; at = end, i++) <measure the item>
//   others                             the same over an array of starts, as the list's object has
import { and, assign, get, increment, invoke, op, orElse, sequence } from "../code/expressions.js";
import { minus, plus } from "../code/offsets.js";
import { when } from "../code/statements.js";
import type { Binding, Code, Expr, Offset } from "../code/tree.js";
import { measureMarked, requireWhole } from "../emit/measuring.js";
import { runtime } from "../emit/place.js";
import type { Place, Scope } from "../emit/types.js";
import type { ListNode, Node } from "../layout/model.js";
import { needsOf } from "../layout/needs.js";
import * as nodes from "../layout/nodes.js";
import { peek } from "./helpers.js";
import { inside } from "./holding.js";
import type { Slot } from "./inliner.js";
import { enterList, itemAtOffset, offsetOfItem, placeOfItem } from "./lists.js";
import type { Located } from "./located.js";
import { findStarts } from "./walks.js";

export interface Stepping {
  /** Declared before the loop. */
  readonly constants: readonly Binding[];
  readonly variables: readonly Binding[];
  readonly test: Expr;
  readonly step: Expr;
  readonly item: Located;
  /** Declared before the loop too, for the code that runs however it is left. */
  readonly outer?: readonly Binding[];
  readonly afterwards?: Code;
}

/** `scope` is that of the loop's body. */
export function byOffset(slot: Slot, scope: Scope, isOnlyRead: boolean): Stepping {
  const list = enterList(slot);
  const [at, stop] = [scope.name("at"), scope.name("stop")];
  const [place, index] = itemAtOffset(list, at);
  const itemOf = (object: Expr): Expr =>
    isOnlyRead ? peek(scope.emit.module, object, index) : invoke(object, "$get", index);
  const fallback = slot.fallback && { guard: true, access: itemOf(slot.fallback.access) };
  const item = inside(slot, list.item, { ...place, scope: fallback ? place.scope : scope, isOnlyRead });
  return {
    constants: [[stop, offsetOfItem(list, list.length)]],
    variables: [[at, list.place.at]],
    test: op(at, "<", stop),
    step: op(at, "+=", list.item.minSize),
    item: { setup: [], slot: { ...item, fallback, isPresent: slot.window !== undefined } },
  };
}

/** Throws as the list's object does for an item that no longer ends where it did. */
function refuseMoved(item: Node, place: Place): Expr {
  return sequence([place.scope.emit.measure(item, place)], runtime(place, "moved", place.path));
}

/** How many items there are, where their bytes cannot say. */
function countOf({ node, place }: Slot, item: Node): Offset | undefined {
  return item.minSize === 0 ? ((node as ListNode).length ?? place.count) : undefined;
}

/** With `check`, the items have not been measured. That code throws the right error, whatever ends the loop early. */
export function byWalking(slot: Slot, scope: Scope, check?: Expr): Stepping {
  const { item, place: list } = enterList(slot);
  const [at, end, index] = [scope.name("at"), scope.name("end"), scope.name("index")];
  const count = countOf(slot, item);
  // The errors of a struct's fields start at its own name.
  const isNamed = !["struct", "tagged"].includes(item.kind);
  const isCounted = isNamed || count !== undefined || needsOf(item).quantities.has("index");
  const place = placeOfItem({ ...list, scope, sourceEnd: undefined }, at, isCounted ? index : 0);
  // Of items that have been measured, only another thread's write can make one fail.
  const { isWhole, marks } = measureMarked(item, { ...place, path: item.name }, end, {
    isSound: check === undefined,
    hasByte: count === undefined,
  });
  const first: Binding = [at, list.at];
  const others: Binding[] = isCounted
    ? [
        [end, 0],
        [index, 0],
      ]
    : [[end, 0]];
  return {
    constants: [],
    variables: check === undefined ? [first, ...others] : others,
    ...(check !== undefined && { outer: [first], afterwards: when(op(at, "<", list.end), check) }),
    test: count === undefined ? op(at, "<", list.end) : op(index, "<", count),
    step: sequence([isCounted && increment(index)], assign(at, end)),
    item: {
      setup: [requireWhole(isWhole, () => runtime(place, "moved", list.path))],
      slot: { ...inside(slot, item, { ...place, end }, marks), isPresent: true },
    },
  };
}

export function byStarts(slot: Slot, scope: Scope, count: Expr | undefined): Stepping {
  const { item, place: list } = enterList(slot);
  const [starts, index, at, stop, end] = [
    scope.name("starts"),
    scope.name("index"),
    scope.temp(),
    scope.temp(),
    scope.temp(),
  ];
  const place = { ...placeOfItem({ ...list, scope }, at, index), end: stop };
  const { isWhole, marks } = measureMarked(item, place, end);
  const check = orElse(and(isWhole, op(end, "===", stop)), refuseMoved(item, place));
  const startOf = (each: Offset): Offset => plus(list.at, get(starts, each));
  return {
    constants: [[starts, findStarts(nodes.list(item, undefined), list, count ?? countOf(slot, item))]],
    variables: [[index, 0]],
    test: op(index, "<", minus(get(starts, "length"), 1)),
    step: increment(index),
    item: {
      setup: [assign(at, startOf(index)), assign(stop, startOf(plus(index, 1))), check],
      slot: { ...inside(slot, item, place, marks), isPresent: true },
    },
  };
}
