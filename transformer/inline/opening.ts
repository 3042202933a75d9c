// `view` and `tryView` within a chain, and the `restOf` or `bytesOf` that they may be given.
//
//   view<Udp>(restOf(ip)).dport   ->   (limit = data.length, ip_at + 28 <= limit || <throw>, data.getUint16(ip_at + 22))
import { and, assign, call, op, or, orElse, sequence, UNDEFINED } from "../code/expressions.js";
import { compare, plus } from "../code/offsets.js";
import type { Expr, Offset } from "../code/tree.js";
import { lengthOfMemory } from "../emit/context.js";
import { checkedMemory, entry } from "../emit/entries.js";
import { hasMarks, NO_MARKS } from "../emit/marks.js";
import { measureMarked } from "../emit/measuring.js";
import { asMemory, isLittleOr, isOffset } from "../emit/open.js";
import { endOf, runtime } from "../emit/place.js";
import type { Order, Place } from "../emit/types.js";
import * as nodes from "../layout/nodes.js";
import { wholeLiteral, type Opening, type Operand } from "../plan/plan.js";
import { requireThere } from "./holding.js";
import type { Inliner, Slot } from "./inliner.js";
import { exitUnless, keptOffset, type Located, type Setup } from "./located.js";
import { spanOf } from "./objects.js";

export function enterSpan(slot: Slot, isRest: boolean): Located {
  const { node, place, window } = slot;
  const { scope, backing, data } = place;
  const after = endOf(node, place);
  const setup: Setup[] = requireThere(slot, after);
  const limit = (): Offset => window?.end ?? keptOffset(lengthOfMemory(data, backing), scope, setup);
  const [start, end] = isRest ? [after, limit()] : [place.at, after];
  const span: Place = { scope, backing, data, at: start, end, little: false, path: "" };
  return {
    setup,
    slot: {
      node: nodes.bytes(undefined),
      place: span,
      window: { start, end, backing: "bytes" },
      isPresent: true,
    },
  };
}

/** The same call, for a source that is a real value. */
export function openOther(
  inliner: Inliner,
  { opener, layout, backing, offset, endian }: Opening,
  source: Expr,
): Expr {
  const args = [offset, endian].map((each) => each && inliner.operand(each));
  return call(entry(inliner.emit, opener, layout, backing), source, ...args);
}

/** Evaluates the arguments after the source, and checks the byte order. */
function takeArguments(
  inliner: Inliner,
  { layout, offset, endian }: Opening,
  { scope }: Place,
  setup: Setup[],
): [offset: Offset, endian: Expr | undefined, little: Order] {
  const stored = (operand: Operand): Offset => {
    const temp = scope.temp();
    setup.push(assign(temp, inliner.operand(operand)));
    return temp;
  };
  const at = offset ? (wholeLiteral(offset) ?? stored(offset)) : 0;
  if (typeof at !== "number") setup.push(assign(at, op(at, "??", 0)));
  if (!endian) return [at, undefined, false];
  if (endian.literal === "little" || endian.literal === "big")
    return [at, endian.literal, endian.literal === "little"];
  const [given, little] = [stored(endian), scope.temp()];
  setup.push(assign(little, isLittleOr(given, runtime({ scope }, "isLittle", given, layout.name))));
  return [at, given, little];
}

/** `source` is a window on some memory, or else holds what the user has passed. */
export function open(inliner: Inliner, source: Slot, opening: Opening): Located {
  const { opener, layout: node } = opening;
  const { scope, data } = source.place;
  const setup: Setup[] = [];
  const [offset, endian, little] = takeArguments(inliner, opening, source.place, setup);
  const window = source.window && { ...source.window, backing: opening.backing };
  const backing = window ? source.place.backing : opening.backing;
  if (!window) setup.push(assign(data, asMemory(data, backing, scope)));
  const limit = window?.end ?? keptOffset(lengthOfMemory(data, backing), scope, setup);
  if (typeof offset !== "number")
    setup.push(orElse(isOffset(offset), runtime({ scope }, "whole", node.name, "the offset", offset)));

  const at = plus(window?.start ?? 0, offset);
  const place: Place = { scope, backing, data, at, end: limit, little, path: node.name, sourceEnd: limit };
  const end = node.size === undefined ? scope.temp() : undefined;
  const defers = opening.isDeferred && hasMarks(node);
  const { isWhole, marks } = end
    ? measureMarked(node, place, end, { skipsRest: defers })
    : { isWhole: compare(plus(at, node.minSize), "<=", limit), marks: NO_MARKS };
  const test = and(!end || offset === 0 || op(at, "<=", limit), isWhole);
  // The checks of the real call say what is wrong. If they pass after all, another thread has written meanwhile.
  const check = (): Expr => {
    const args = [window ? spanOf(place, window) : data, offset, ...(endian === undefined ? [] : [endian])];
    return call(checkedMemory(scope.emit, node, opening.backing, opener), ...args);
  };
  const ending =
    opener === "view"
      ? [orElse(test, sequence([check()], runtime(place, "moved", node.name)))]
      : exitUnless(end ? or(test, sequence([check()], false)) : test, () => UNDEFINED);
  return {
    setup: [...setup, ...ending],
    slot: {
      node,
      place: { ...place, end: end ?? limit },
      marks,
      window,
      isPresent: true,
      pendingCheck: defers ? check() : undefined,
    },
  };
}
