// Lists of fixed-size items, and loops that step through them by offset.
import { and } from "../code/expressions.js";
import { compare, dividedBy, minus, plus, times } from "../code/offsets.js";
import type { Expr, Name, Offset } from "../code/tree.js";
import { contentPlace } from "../emit/kinds/counted.js";
import { itemAt, lengthOf } from "../emit/kinds/list-walks.js";
import { isOffset } from "../emit/open.js";
import { enter } from "../emit/place.js";
import type { Place } from "../emit/types.js";
import type { ListNode, Node } from "../layout/model.js";
import type { Slot } from "./inliner.js";

export interface OpenList {
  readonly item: Node;
  /** That of the first item. */
  readonly place: Place;
  readonly length: Offset;
}

export function enterList(slot: Slot): OpenList {
  const [outer, outerPlace] = enter(slot.node, slot.place);
  const list = ("content" in outer ? outer.content : outer) as ListNode;
  const place = outer.kind === "counted" ? contentPlace(outer, outerPlace) : outerPlace;
  return { item: list.item, place, length: slot.length ?? lengthOf(list, place) };
}

/** The place of the item that starts at `at`. In a list with no context, each is an outermost value. */
export function placeOfItem(list: Place, at: Offset, index: Offset): Place {
  return { ...itemAt(list, at, index), ...(!list.context && { context: undefined }) };
}

/** The offset of an item, or with `length` of the list's end. */
export function offsetOfItem({ item, place }: OpenList, index: Offset): Offset {
  return plus(place.at, times(index, item.minSize));
}

/** The place of the item that a loop has reached, and its index, which only an error or an accessor needs. */
export function itemAtOffset({ item, place }: OpenList, at: Name): [place: Place, index: Offset] {
  const index = dividedBy(minus(at, place.at), item.minSize);
  return [placeOfItem(place, at, index), index];
}

export function isIndexBelow(index: Offset, length: Offset): Expr {
  return and(isOffset(index), compare(index, "<", length));
}
