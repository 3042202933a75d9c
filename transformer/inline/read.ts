//   udp.len     ->   udp_data.getUint16(udp_at + 4)
//   h.len       ->   h?.$layout === ID ? h.$data.getUint16(h.$offset + 4) : h.len
//   ip.src[3]   ->   ip_data.getUint8(ip_at + 15), with no Uint8Array made for the one byte
import { and, choose, get, sequence } from "../code/expressions.js";
import type { Expr } from "../code/tree.js";
import { newList } from "../emit/kinds/list-object.js";
import { loadInteger, probe } from "../emit/numbers.js";
import { endOf, enter, runtime, shift } from "../emit/place.js";
import { readScalar } from "../emit/scalar-access.js";
import { isInlineValue } from "../emit/scalars.js";
import type { ScalarNode } from "../layout/model.js";
import { wholeLiteral, type Chain, type Operand } from "../plan/plan.js";
import type { Inliner, Slot } from "./inliner.js";
import { enterList, isIndexBelow } from "./lists.js";
import { afterSetup, locate } from "./locate.js";

/** The value or the view in a slot. */
export function readSlot(slot: Slot): Expr {
  const { fallback, length } = slot;
  const [node, place] = enter(slot.node, slot.place);
  if (isInlineValue(node, fallback !== undefined)) return readScalar(node as ScalarNode, place, fallback);
  if (fallback) return fallback.access;
  return length === undefined
    ? place.scope.emit.read(node, place)
    : newList(enterList(slot).item, place, length);
}

export function readByte(inliner: Inliner, chain: Chain, operand: Operand): Expr {
  const located = locate(inliner, chain, "read");
  const { node, place, fallback } = located.slot;
  const index = wholeLiteral(operand) ?? inliner.operand(operand);
  const isQuick = and(fallback?.guard, isIndexBelow(index, node.minSize));
  const quick = sequence(
    [probe(place, node.minSize)],
    loadInteger({ ...shift(place, index), known: "present" }, 1),
  );
  return afterSetup(
    located,
    isQuick === true ? quick : choose(isQuick, quick, get(readSlot(located.slot), index)),
  );
}

/** `bytesOf(view)`, or `restOf(view)`. */
export function readSpan({ node, place }: Slot, isRest: boolean): Expr {
  const end = endOf(node, place);
  return isRest ? runtime(place, "rest", place.data, end) : runtime(place, "span", place.data, place.at, end);
}
