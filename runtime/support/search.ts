import { NoCopyError } from "../error.js";
import type { SearchResult } from "../list.js";
import { $whole, show } from "./failures.js";
import { isView } from "./view.js";

/** Orders text by code point, which is the order of its UTF-8 bytes; `<` would go by UTF-16 units. */
function compareText(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

/** Orders two numbers, bigints, booleans or strings. Anything else has no order, and gives `NaN`. */
function compareValues(a: unknown, b: unknown): number {
  if (typeof a !== typeof b || typeof a === "object") return NaN;
  if (typeof a === "string") return compareText(a, b as string);
  return a === b ? 0 : Math.sign(Number((a as number) - (b as number)));
}

function compareSequences(a: Iterable<unknown>, b: Iterable<unknown>, mayLeaveOut = false): number {
  const others = b[Symbol.iterator]();
  for (const item of a) {
    const other = others.next();
    const order = other.done ? 1 : compareItems(item, other.value, mayLeaveOut);
    if (order !== 0) return order;
  }
  return others.next().done ? 0 : -1;
}

function boundariesOf(set: object): number[] {
  return (set as { boundaries?: () => number[] }).boundaries?.() ?? Array.from(set as number[]);
}

/**
 * Orders values as Rust derives it: absent first, sequences item by item, structs field by field.
 * With `mayLeaveOut`, a field that `target` lacks, as `encode` allows of constants and lengths, matches any value.
 */
export function compareItems(item: unknown, target: unknown, mayLeaveOut = false): number {
  if (item === null || target === null) return Number(target === null) - Number(item === null);
  if (typeof item !== "object" || typeof target !== "object") return compareValues(item, target);
  if (isView(item)) {
    for (const name of item.$type.fields) {
      const sought = (target as Record<string, unknown>)[name];
      const order = mayLeaveOut && sought === undefined ? 0 : compareItems(item[name], sought, mayLeaveOut);
      if (order !== 0) return order;
    }
    return 0;
  }
  // A `Ref` iterates over references to its items, and has an order of its own.
  if ("$target" in item) return (item as unknown as { compare(other: unknown): number }).compare(target);
  // So does a set of code points, whose characters leave out surrogates.
  if ("boundaries" in item) return compareSequences(boundariesOf(item), boundariesOf(target));
  const areSequences = Symbol.iterator in item && Symbol.iterator in target && !isView(target);
  return areSequences
    ? compareSequences(item as Iterable<unknown>, target as Iterable<unknown>, mayLeaveOut)
    : NaN;
}

/** For an order that gave no number for the item at `index`. */
export function refuseOrder(side: unknown, path: string, index: number): never {
  throw new NoCopyError("range", path, `${path}[${index}] compares as ${show(side)}, which is no order`);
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
    if (typeof side !== "number" || Number.isNaN(side)) refuseOrder(side, path, middle);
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

/** A start or end as an array's `slice` takes it: a negative one counts from the end, and any is cut to fit. */
export function relativeBound(bound: number, length: number): number {
  const whole = Math.trunc(bound) || 0;
  return whole < 0 ? Math.max(0, whole + length) : Math.min(whole, length);
}
