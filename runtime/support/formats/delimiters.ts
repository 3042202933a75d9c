// Terminators and padding. A `mark` has a character for each of their bytes, and is sought at multiples of `unit`.
import { $range } from "../failures.js";
import { $span, type Data } from "../memory.js";
import { $resume, WORTH_A_NOTE } from "../notes.js";
import type { Output } from "./output.js";
import { $trace } from "./trace.js";
import { $watched, EVERYTHING } from "./watch.js";

function isAt(data: Data, at: number, mark: string): boolean {
  for (let i = 0; i < mark.length; i++) {
    const byte = data instanceof DataView ? data.getUint8(at + i) : data[at + i];
    if (byte !== mark.charCodeAt(i)) return false;
  }
  return true;
}

/** The offset of the first mark, or else of the first place where one would not be wholly before `end`. */
function scan(data: Data, start: number, end: number, mark: string, unit: number): number {
  let at = start;
  while (at + mark.length <= end && !isAt(data, at, mark)) at += unit;
  return at;
}

/** As `scan`, but it goes on from where an earlier search of a long value stopped. */
function search(data: Data, start: number, end: number, mark: string, unit: number): number {
  const nearEnd = Math.min(end, start + WORTH_A_NOTE);
  const near = scan(data, start, nearEnd, mark, unit);
  if (near + mark.length <= nearEnd || nearEnd === end) return near;
  const progress = $resume(`UpTo ${mark}`, data, near, end, unit, false);
  const at = scan(data, near + (progress?.size ?? 0), end, mark, unit);
  progress?.save(0, at - near);
  return at;
}

/** Where a value ends that runs up to a terminator. With none before `limit`, that is past `limit`, unless it `isOptional`. */
export function $terminatedEnd(
  data: Data,
  start: number,
  limit: number,
  mark: string,
  unit: number,
  isLeft: boolean,
  isOptional: boolean,
): number {
  // While a value is encoded, its limit may lie past the bytes that there are.
  const end = Math.min(limit, data.byteLength);
  const at = search(data, start, end, mark, unit);
  if (at + mark.length <= end) return isLeft ? at : at + mark.length;
  return isOptional ? Math.max(start, limit) : Math.max(at + mark.length, limit + 1);
}

/** Where such a value ends without its optional terminator. */
export function $unterminatedEnd(data: Data, start: number, end: number, mark: string, unit: number): number {
  const at = end - mark.length;
  return at >= start && (at - start) % unit === 0 && isAt(data, at, mark) ? at : end;
}

export function $unpaddedEnd(data: Data, start: number, end: number, mark: string): number {
  // Half a unit is no padding, and is left for the text to refuse.
  if ((end - start) % mark.length !== 0) return end;
  let at = end;
  while (at > start && isAt(data, at - mark.length, mark)) at -= mark.length;
  return at;
}

export function $fillPadding(data: Data, start: number, end: number, mark: string): void {
  const bytes = $span(data, start, end);
  for (let i = 0; i < bytes.length; i++) bytes[i] = mark.charCodeAt(i % mark.length);
}

/** The size of the value that has just been written at `start`, unless its end would be taken for padding. */
export function $requireUnpadded(
  output: Output,
  start: number,
  mark: string,
  path: string,
  value: unknown,
): number {
  const { bytes, end } = output;
  if ($unpaddedEnd(bytes, start, end, mark) !== end)
    $range(path, value, "a value that does not end in its padding");
  return end - start;
}

/** Ends the value that has just been written at `start`. With a `limit` the terminator is optional, and is not put there. */
export function $terminate(
  output: Output,
  start: number,
  mark: string,
  unit: number,
  use: "skip" | "keep" | "leave",
  path: string,
  value: unknown,
  limit?: number,
): void {
  const { end } = output;
  const isAdded = use !== "keep" && end !== limit;
  if (isAdded) {
    output.reach(end + mark.length);
    $fillPadding(output.bytes, end, output.end, mark);
  }
  // The terminator is searched too, as the value's last bytes and its first may make an earlier one.
  const found = scan(output.bytes, start, output.end, mark, unit) + mark.length;
  const isMissing = found > output.end;
  if (use === "keep") {
    if (isMissing ? limit === undefined : found !== end)
      $range(path, value, "a value that has its terminator at the end, and nowhere else");
  } else if (isAdded ? found !== output.end : !isMissing)
    $range(path, value, "a value without its terminator, which would end it early");
  if (use === "leave") output.replace(end, output.end, new Uint8Array(0));
}

/** The same value, made to refuse a write that would move the first terminator before `limit`. */
export function $keepTerminator(
  value: unknown,
  data: Data,
  start: number,
  end: number,
  limit: number,
  mark: string,
  path: string,
): unknown {
  const tour = (): number => $trace(scan(data, start, Math.min(limit, end + mark.length), mark, 1), path);
  return $watched(value, EVERYTHING, tour, [data, start, end], path);
}

/** The same value, made to refuse a write that would move the start of its padding. */
export function $keepPadding(
  value: unknown,
  data: Data,
  start: number,
  end: number,
  mark: string,
  path: string,
): unknown {
  const tour = (): number => $trace($unpaddedEnd(data, start, end, mark), path);
  return $watched(value, EVERYTHING, tour, [data, start, end], path);
}
