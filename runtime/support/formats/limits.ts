// What keeps bad input from overflowing the stack, hanging or filling the heap.
import { NoCopyError } from "../../error.js";
import { shortened } from "../failures.js";
import type { Data } from "../memory.js";

const DEEPEST = 1000;

// The units are roughly the bytes of heap that decoding takes.
const FREE_UNITS = 2 ** 24;
const UNITS_PER_SOURCE_BYTE = 64;
const UNITS_PER_FOLLOW = 128;
const UNITS_PER_STEP = 4;
const FREE_EMPTY_ITEMS = 65536;

/** What the whole copy or check that is under way may still spend. Between them there is no limit. */
let unitsLeft = Infinity;

/** The depth of what a struct at `depth` holds. */
export function $deeper(depth: number, path: string, at: number): number {
  if (depth < DEEPEST) return depth + 1;
  const message = `${shortened(path)} at offset ${at} is nested more than ${DEEPEST} levels deep`;
  throw new NoCopyError("invalid", path, message);
}

/** The stack may end before the greatest depth: in a small engine, deep in a program, or with a very large layout. */
export function withoutOverflow(error: unknown, path: string): unknown {
  const isOverflow =
    error instanceof Error &&
    !(error instanceof NoCopyError) &&
    /call stack|too much recursion/.test(error.message);
  return isOverflow ? new NoCopyError("invalid", path, `${path} is nested too deeply for the stack`) : error;
}

/** Runs `work`, which visits all of a value, with a limit on how much larger than the source that may be. */
export function $limitGrowth<R>(data: Data, path: string, work: () => R): R {
  if (unitsLeft !== Infinity) return work();
  unitsLeft = FREE_UNITS + UNITS_PER_SOURCE_BYTE * data.byteLength;
  try {
    return work();
  } catch (error) {
    throw withoutOverflow(error, path);
  } finally {
    unitsLeft = Infinity;
  }
}

/** Runs `work`, which copies nothing, at no cost. */
export function $uncounted<R>(work: () => R): R {
  const before = unitsLeft;
  unitsLeft = Number.MAX_VALUE;
  try {
    return work();
  } finally {
    unitsLeft = before;
  }
}

export function spend(units: number, path: string, at: number): void {
  if ((unitsLeft -= units) >= 0) return;
  const problem = "the source's offsets and counts multiply it into a value that is too large";
  throw new NoCopyError("invalid", path, `${shortened(path)} at offset ${at} is past the limit: ${problem}`);
}

/** Pays for following an `At` to a value that costs `units`, or for copying an item of no bytes. */
export function $follow(units: number, path: string, at: number): void {
  spend(UNITS_PER_FOLLOW + units, path, at);
}

/**
 * For an item that takes no bytes. Every later one would be the same, unless the items read `$index`: then `data` and
 * their `count` are given.
 */
export function $emptyItem(path: string, at: number, data?: Data, count = 0): void {
  if (data && count <= Math.max(FREE_EMPTY_ITEMS, data.byteLength)) return spend(UNITS_PER_STEP, path, at);
  const problem = data
    ? `${count} such items are more than the source can describe`
    : "its list would not advance";
  throw new NoCopyError("invalid", path, `${path} takes no bytes at offset ${at}, so ${problem}`);
}
