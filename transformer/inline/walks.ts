// Finds the items of a list that vary in size.
import { and, assign, choose, get, object, op, UNDEFINED } from "../code/expressions.js";
import { minus, plus } from "../code/offsets.js";
import { arrow, method, returns } from "../code/statements.js";
import type { Expr, Offset } from "../code/tree.js";
import { contextOf, keysFor } from "../emit/context.js";
import { limitsMeasuring } from "../emit/formats/growth.js";
import { namingErrors } from "../emit/item-errors.js";
import { ITEM_PARAMETERS } from "../emit/kinds/list-object.js";
import { COUNT, measureItems } from "../emit/kinds/list-walks.js";
import { NO_MARKS } from "../emit/marks.js";
import { measureQuickly } from "../emit/measuring.js";
import { functionBody, outline } from "../emit/outline.js";
import { AT, END, INDEX, runtime } from "../emit/place.js";
import type { Place } from "../emit/types.js";
import type { ListNode } from "../layout/model.js";
import type { Slot } from "./inliner.js";
import { placeOfItem } from "./lists.js";

/** An array of where each item starts, from the first, as the list's object would have. It throws as making that does. */
export function findStarts(node: ListNode, list: Place, count: Expr | undefined): Expr {
  const { item } = node;
  const build = (inner: Place): Expr => {
    const body = functionBody(inner.scope.emit, (scope) => {
      const within = { ...inner, scope, context: list.context && contextOf(inner), isInFormat: undefined };
      const place = placeOfItem(within, AT, INDEX);
      return namingErrors(item, within, INDEX, place, (named) => returns(measureQuickly(item, named)));
    });
    const items = object({}, [method("measure", ITEM_PARAMETERS, body)]);
    const starts = runtime(inner, "findStarts", items, inner.data, AT, END, COUNT, inner.little, inner.path);
    return limitsMeasuring(item)
      ? runtime(inner, "limitGrowth", inner.data, inner.path, arrow([], returns(starts)))
      : starts;
  };
  const verb = list.context ? "starts" : "startsOfEach";
  return outline(verb, node, list, (inner) => returns(build(inner)), [[COUNT, count ?? UNDEFINED]]);
}

/** Steps that check a list's items, as making its object does, and its slot with the end that they find. */
export function measureList(slot: Slot, count: Expr | undefined): [steps: Expr[], slot: Slot] {
  const [node, { place }] = [slot.node as ListNode, slot];
  const end = place.scope.temp();
  const measured = { ...slot, place: { ...place, end }, marks: NO_MARKS };
  const starts = findStarts(node, place, count);
  // A walk over the whole list counts these from the list's start, and not from that of each item.
  const countsFromItem =
    !place.context && keysFor(node.item).some((key) => key !== "limit" && key !== "depth");
  if (countsFromItem || limitsMeasuring(node.item)) {
    const last = get(end, minus(get(end, "length"), 1));
    return [[assign(end, starts), assign(end, plus(place.at, last))], measured];
  }
  const [all, some] = [
    () => measureItems(node, place, undefined),
    () => measureItems(node, place, count as Offset),
  ];
  const stop =
    count === undefined
      ? all()
      : typeof count === "number"
        ? some()
        : choose(op(count, "===", UNDEFINED), all(), some());
  return [[and(op(assign(end, stop), ">", place.end), starts)], measured];
}
