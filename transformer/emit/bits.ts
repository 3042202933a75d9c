// Loads and stores of bit fields. Each touches only the one to five bytes of its run that hold it.
import type { BitsNode } from "../layout/model.js";
import { shiftInRun } from "../layout/numbers.js";
import { halves, loadInteger, storeHalves, storeInteger } from "./numbers.js";
import { byOrder, shift, type Site } from "./site.js";

/** The bytes that hold the field, and its shift within the integer that they form. */
function cover(node: BitsNode, site: Site, little: boolean): [site: Site, size: number, shift: number] {
  const place = site.bits!;
  const lowestBit = shiftInRun(place, node.width, little);
  const [low, high] = [Math.floor(lowestBit / 8), Math.ceil((lowestBit + node.width) / 8)];
  return [shift(site, little ? low : place.runSize - high), high - low, lowestBit % 8];
}

function maskOf(width: number): number {
  return 2 ** width - 1;
}

/** Signed where it is four bytes, which keeps the engine in 32-bit integers. */
function loadWord(site: Site, size: number): string {
  return loadInteger(site, size, size === 4);
}

/** The bits of a word that lie `by` above its lowest. */
export function extractBits(
  word: string,
  wordBits: number,
  by: number,
  { width, signed }: Pick<BitsNode, "width" | "signed">,
): string {
  if (signed) return `(${word} << ${32 - by - width} >> ${32 - width})`;
  const reachesTop = by + width === wordBits;
  if (by === 0 && reachesTop && width < 32) return word;
  if (reachesTop) return `(${word} >>> ${by})`;
  return `(${by === 0 ? word : `${word} >> ${by}`} & ${maskOf(width)})`;
}

export function loadBits(node: BitsNode, site: Site): string {
  return byOrder(site, (ordered, little) => {
    const [bytes, size, by] = cover(node, ordered, little);
    if (size <= 4) return extractBits(loadWord(bytes, size), size * 8, by, node);
    const [low, high] = halves(bytes, little, 5, 4);
    return extractBits(
      `(${loadWord(low, 4)} >>> ${by} | ${loadInteger(high, 1)} << ${32 - by})`,
      32,
      0,
      node,
    );
  });
}

/** `value`, cut to `width` bits and moved up. */
export function placeBits(value: string, width: number, by: number): string {
  return by === 0 ? `(${value} & ${maskOf(width)})` : `((${value} & ${maskOf(width)}) << ${by})`;
}

function replace(site: Site, size: number, by: number, width: number, value: string): string {
  if (width === size * 8) return storeInteger(site, size, value);
  const kept = `${loadWord(site, size)} & ~${maskOf(width) * 2 ** by}`;
  return storeInteger(
    { ...site, known: site.known ?? "present" },
    size,
    `(${kept} | ${placeBits(value, width, by)})`,
  );
}

export function storeBits(node: BitsNode, site: Site, value: string): string {
  return byOrder(site, (ordered, little) => {
    const [bytes, size, by] = cover(node, ordered, little);
    if (size <= 4) return replace(bytes, size, by, node.width, value);
    const [low, high] = halves(bytes, little, 5, 4);
    const lowWidth = 32 - by;
    return storeHalves(
      little,
      replace(low, 4, by, lowWidth, value),
      replace(high, 1, 0, node.width - lowWidth, `(${value} >>> ${lowWidth})`),
    );
  });
}
