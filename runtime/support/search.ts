import { NoCopyError } from "../error.js";
import type { SearchResult } from "../list.js";
import { $whole, show } from "./failures.js";

/** Orders text by code point, which is the order of its UTF-8 bytes; `<` would go by UTF-16 units. */
function compareText(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

/** Orders two numbers, bigints, booleans or strings. Anything else has no order, and gives `NaN`. */
export function compareValues(a: unknown, b: unknown): number {
  if (typeof a !== typeof b || typeof a === "object") return NaN;
  if (typeof a === "string") return compareText(a, b as string);
  return a === b ? 0 : Math.sign(Number((a as number) - (b as number)));
}

export function checkRange(path: string, start: number, end: number, length: number): void {
  if ($whole(path, "the start", start) > $whole(path, "the end", end) || end > length) {
    throw new NoCopyError(
      "bounds",
      path,
      `${path} has ${length} items, so it has no range ${start} to ${end}`,
    );
  }
}

/** Finds the first index from `start` up to `end` whose `order` is not negative. */
export function search(
  path: string,
  start: number,
  end: number,
  order: (index: number) => number,
): SearchResult {
  let found = false;
  while (start < end) {
    const middle = Math.floor((start + end) / 2);
    const side = order(middle);
    if (typeof side !== "number" || Number.isNaN(side)) {
      throw new NoCopyError("range", path, `${path}[${middle}] compares as ${show(side)}, which is no order`);
    }
    if (side < 0) start = middle + 1;
    else end = middle;
    found ||= side === 0;
  }
  return { found, index: start };
}

/** The index that an array's `at` would read, if there is one. */
export function relativeIndex(index: number, length: number): number | undefined {
  const whole = Math.trunc(index) || 0;
  const position = whole < 0 ? whole + length : whole;
  return position >= 0 && position < length ? position : undefined;
}
