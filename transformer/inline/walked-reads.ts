// Reads behind, or within, the variable-size fields of a foreign view. The lengths are read anew at each site.
//
//   m.age          ->   isView(m) && (p = <where `name` ends>, p + 1 <= m.$end) ? m.$data.getUint8(p) : m.age
//   m.samples[7]   ->   isView(m) && <the same walk> && 7 < <length> ? m.$data.getInt16(p + 14) : $item(m.samples, 7)
import { and, choose, get } from "../code/expressions.js";
import type { Expr } from "../code/tree.js";
import { enter } from "../emit/place.js";
import { walkQuickly } from "../emit/quick-walk.js";
import { placeAmong } from "../emit/segments.js";
import type { Place } from "../emit/types.js";
import type { StructNode } from "../layout/model.js";
import type { WalkedRead } from "../plan/plan.js";
import type { Inliner, Slot } from "./inliner.js";
import { enterList } from "./lists.js";
import { locate } from "./locate.js";
import { afterSetup } from "./located.js";
import { readSlot } from "./objects.js";

function fieldSlot(owner: Slot, { field, lastSegment }: WalkedRead): Slot {
  const [node, place] = enter(owner.node, owner.place) as [StructNode, Place];
  // A view is never shorter than its first segment and the prefix after it.
  const [[, ...tests], starts] = walkQuickly(node, place, lastSegment);
  const { guard, access } = owner.fallback!;
  return {
    node: field.type,
    place: placeAmong(node, field, place, (segment) => starts[segment]),
    fallback: { guard: and(guard, ...tests), access: get(access, field.name) },
  };
}

function readLength(list: Slot): Expr {
  const { guard, access } = list.fallback!;
  return choose(guard, enterList(list).length, get(access, "length"));
}

export function inlineWalkedRead(inliner: Inliner, read: WalkedRead): Expr {
  const owner = locate(inliner, read.owner, "read");
  inliner.slots.set(read.view, fieldSlot(owner.slot, read));
  const value = locate(inliner, read.chain, "read");
  return afterSetup(owner, afterSetup(value, (read.isLength ? readLength : readSlot)(value.slot)));
}
