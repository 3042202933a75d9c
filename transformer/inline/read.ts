//   udp.len     ->   udp_data.getUint16(udp_at + 4)
//   h.len       ->   h?.$layout === ID ? h.$data.getUint16(h.$offset + 4) : h.len
//   ip.src[3]   ->   ip_data.getUint8(ip_at + 15), with no Uint8Array made for the one byte
import { and, assign, choose, get, sequence } from "../code/expressions.js";
import { minus } from "../code/offsets.js";
import type { Expr, Offset } from "../code/tree.js";
import { loadInteger, probe } from "../emit/numbers.js";
import { shift } from "../emit/place.js";
import { wholeLiteral, type Chain, type Operand, type Reading } from "../plan/plan.js";
import type { Inliner } from "./inliner.js";
import { enterList, isIndexBelow } from "./lists.js";
import { locate } from "./locate.js";
import { accessing, afterSetup, readingAtExits, setupOf } from "./located.js";
import { readSlot } from "./objects.js";
import { readProperty } from "./properties.js";

export function read(inliner: Inliner, reading: Reading): Expr {
  if (reading.kind === "property") return readProperty(inliner, reading);
  const located = locate(inliner, reading.chain, reading.isOnlyRead ? "peek" : "read");
  return afterSetup(located, readSlot(located.slot));
}

export function readLength(inliner: Inliner, chain: Chain, isOptional: boolean): Expr {
  const located = locate(inliner, chain, "read");
  const { slot } = located;
  const setup = readingAtExits(setupOf(located), "length", inliner.scope, isOptional);
  const length = slot.node.kind === "bytes" ? minus(slot.place.end, slot.place.at) : enterList(slot).length;
  return afterSetup({ setup, slot }, length);
}

export function readByte(inliner: Inliner, chain: Chain, operand: Operand): Expr {
  const located = locate(
    inliner,
    chain,
    operand.variable || wholeLiteral(operand) !== undefined ? "read" : "keep",
  );
  const { slot } = located;
  const { node, place, fallback } = slot;
  const given = wholeLiteral(operand) ?? inliner.operand(operand);
  const setup = accessing(setupOf(located), (owner) => get(owner, given), inliner.scope);
  const index: Offset = typeof given === "number" || operand.variable ? given : inliner.scope.temp();
  if (index !== given) setup.push(assign(index, given));
  const isQuick = and(fallback?.guard, isIndexBelow(index, node.size ?? minus(place.end, place.at)));
  const quick = sequence(
    [node.size !== undefined && probe(place, node.size)],
    loadInteger({ ...shift(place, index), known: "present" }, 1),
  );
  return afterSetup(
    { setup, slot },
    isQuick === true ? quick : choose(isQuick, quick, get(readSlot(slot), index)),
  );
}
