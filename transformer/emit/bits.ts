// Loads and stores of bit fields. Each touches only the bytes of its run that hold it.
import { clearBits, lowBits, shiftDown, shiftUp, signExtend } from "../code/bitwise.js";
import { call, invoke, name, op } from "../code/expressions.js";
import type { Expr } from "../code/tree.js";
import type { BitsNode } from "../layout/model.js";
import { isBigint, shiftInRun } from "../layout/numbers.js";
import { halves, holding, loadInteger, storeHalves, storeInteger } from "./numbers.js";
import { byOrder, shift } from "./place.js";
import type { Place } from "./types.js";

/** The bytes that hold the field, and its shift within the integer that they form. */
function cover(node: BitsNode, place: Place, little: boolean): [bytes: Place, size: number, shift: number] {
  const position = place.bits!;
  const lowestBit = shiftInRun(position, node.width, little);
  const [low, high] = [Math.floor(lowestBit / 8), Math.ceil((lowestBit + node.width) / 8)];
  return [shift(place, little ? low : position.runSize - high), high - low, lowestBit % 8];
}

/** Signed where it is four bytes, which keeps the engine in 32-bit integers. */
function loadWord(place: Place, size: number): Expr {
  return loadInteger(place, size, size === 4);
}

/** The bits of a word that lie `by` above its lowest. */
export function extractBits(
  word: Expr,
  wordBits: number,
  by: number,
  { width, signed }: Pick<BitsNode, "width" | "signed">,
): Expr {
  if (signed) return signExtend(word, width, by);
  if (by + width < wordBits) return lowBits(shiftDown(word, by), width);
  return by === 0 && width < 32 ? word : op(word, ">>>", by);
}

type Half = [node: BitsNode, place: Place];

/** A field of more than 32 bits, as its lowest 32 and the rest. */
function split(node: BitsNode, place: Place, little: boolean): [low: Half, high: Half] {
  const bits = place.bits!;
  const isHighFirst = bits.order ? bits.order === "msb" : !little;
  const half = (width: number, signed: boolean, skipped: number): Half => [
    { ...node, width, signed },
    { ...place, bits: { ...bits, position: bits.position + skipped } },
  ];
  return [
    half(32, false, isHighFirst ? node.width - 32 : 0),
    half(node.width - 32, node.signed, isHighFirst ? 0 : 32),
  ];
}

function loadWide(node: BitsNode, place: Place, little: boolean): Expr {
  const [low, high] = split(node, place, little).map((half) => loadBits(...half));
  if (!isBigint(node)) return op(op(high, "*", 2 ** 32), "+", low);
  return op(op(call(name("BigInt"), high), "<<", 32n), "|", call(name("BigInt"), low));
}

function storeWide(node: BitsNode, place: Place, little: boolean, value: Expr): Expr {
  const [low, high] = split(node, place, little);
  const word = (bigint: Expr): Expr => call(name("Number"), op(bigint, "&", 0xffffffffn));
  const [lowWord, highWord] = isBigint(node)
    ? [word(value), word(op(value, ">>", 32n))]
    : [value, invoke(name("Math"), "floor", op(value, "/", 2 ** 32))];
  return storeHalves(little, storeBits(...low, lowWord), storeBits(...high, highWord));
}

export function loadBits(node: BitsNode, place: Place): Expr {
  return byOrder(place, (ordered, little) => {
    if (node.width > 32) return loadWide(node, ordered, little);
    const [bytes, size, by] = cover(node, ordered, little);
    if (size <= 4) return extractBits(loadWord(bytes, size), size * 8, by, node);
    const [low, high] = halves(bytes, little, 5, 4);
    const word = op(op(loadWord(low, 4), ">>>", by), "|", shiftUp(loadInteger(high, 1), 32 - by));
    return extractBits(word, 32, 0, node);
  });
}

/** `value`, cut to `width` bits and moved up. */
export function insertedBits(value: Expr, width: number, by: number): Expr {
  return shiftUp(lowBits(value, width), by);
}

function replaceBits(place: Place, size: number, by: number, width: number, value: Expr): Expr {
  if (width === size * 8) return storeInteger(place, size, value);
  const word = op(clearBits(loadWord(place, size), width, by), "|", insertedBits(value, width, by));
  // The load has shown that the bytes are there.
  return storeInteger({ ...place, known: place.known ?? "present" }, size, word);
}

export function storeBits(node: BitsNode, place: Place, value: Expr): Expr {
  if (node.width > 32)
    return holding(place, value, (held) =>
      byOrder(place, (ordered, little) => storeWide(node, ordered, little, held)),
    );
  return byOrder(place, (ordered, little) => {
    const [bytes, size, by] = cover(node, ordered, little);
    if (size <= 4) return replaceBits(bytes, size, by, node.width, value);
    const [low, high] = halves(bytes, little, 5, 4);
    const lowWidth = 32 - by;
    return storeHalves(
      little,
      replaceBits(low, 4, by, lowWidth, value),
      replaceBits(high, 1, 0, node.width - lowWidth, op(value, ">>>", lowWidth)),
    );
  });
}
