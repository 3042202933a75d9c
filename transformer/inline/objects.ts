// The value or the object in a slot, just as its getter would give it.
import { assign, choose, name, sequence } from "../code/expressions.js";
import { minus } from "../code/offsets.js";
import { returns } from "../code/statements.js";
import type { Expr, Name } from "../code/tree.js";
import { newList } from "../emit/kinds/list-object.js";
import { isSelected } from "../emit/kinds/members.js";
import { newView } from "../emit/kinds/switched-view.js";
import { outline } from "../emit/outline.js";
import { enter, runtime } from "../emit/place.js";
import { readScalar } from "../emit/scalar-access.js";
import { isInlineValue } from "../emit/scalars.js";
import type { Place } from "../emit/types.js";
import type { Union } from "../layout/alternatives.js";
import type { ScalarNode } from "../layout/model.js";
import { leafOf, valueTypeOf } from "../layout/queries.js";
import type { Slot, Window } from "./inliner.js";
import { enterList } from "./lists.js";

const SELECTOR = name("selector");

/** The object of the member that was found, whatever the tag says by now. */
function newMember(node: Union, place: Place, selector: Expr): Expr {
  const build = (inner: Place): Expr =>
    node.members
      .map((member) => inner.scope.emit.read(member, inner))
      .reduceRight((others, view, i) => choose(isSelected(node, SELECTOR, [node.members[i]]), view, others));
  return outline("make", node, place, (inner) => returns(build(inner)), [[SELECTOR, selector]]);
}

/** A window as the `Uint8Array` that it stands for. */
export function spanOf(place: Place, { start, end }: Window): Expr {
  return runtime(place, "span", place.data, start, end);
}

/** The object gets the source that it would have had. */
function readInWindow(slot: Slot, window: Window): Expr {
  const { place } = slot;
  const data: Name = place.scope.temp();
  const span = spanOf(place, window);
  const [at, end] = [minus(place.at, window.start), minus(place.end, window.start)];
  const moved = { ...place, backing: window.backing, data, at, end };
  return sequence(
    [assign(data, window.backing === "view" ? runtime(place, "dataView", span) : span)],
    readSlot({ ...slot, place: moved, window: undefined }),
  );
}

export function readSlot(slot: Slot): Expr {
  const { fallback, length, selector, window } = slot;
  const [node, place] = enter(slot.node, slot.place);
  if (isInlineValue(node, fallback !== undefined)) return readScalar(node as ScalarNode, place, fallback);
  if (fallback) return fallback.access;
  if (slot.object) return slot.object;
  const content = valueTypeOf(node);
  if (window && !leafOf(node) && content.kind !== "bytes") return readInWindow(slot, window);
  if (selector !== undefined)
    return node.kind === "switch"
      ? newView(node, place, selector)
      : newMember(node as Union, place, selector);
  const isOfOutermost = node.kind === "list" && node.size === undefined && !place.context;
  return length !== undefined || (isOfOutermost && node.item.size === undefined && node.length === undefined)
    ? newList(enterList(slot).item, place, length ?? place.count)
    : place.scope.emit.read(node, place);
}
