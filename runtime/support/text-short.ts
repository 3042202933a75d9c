// Reads short text. One call of `fromCharCode` with a fixed number of arguments, cut to length, is much quicker than
// a spread, a concatenation or the engine's codec.
import { $gone } from "./failures.js";
import type { Data } from "./memory.js";

/** Up to this length, code of ours beats the call into the engine's codec. */
export const SHORT = 24;
const NOT_ASCII = 0x80808080 | 0;

/** The up to four bytes from `at` that lie before `end`, the first in the lowest bits. */
function wordAt(data: Data, at: number, end: number): number {
  if (at >= end) return 0;
  let word = 0;
  if (data instanceof DataView) {
    if (at + 4 <= end) return data.getInt32(at, true);
    for (let i = end - 1; i >= at; i--) word = (word << 8) | data.getUint8(i);
  } else for (let i = Math.min(end, at + 4) - 1; i >= at; i--) word = (word << 8) | (data[i] ?? $gone());
  return word;
}

/** Text of 1 to `SHORT` bytes, if it is Latin-1 or all of them are ASCII. */
// prettier-ignore
export function shortText(data: Data, start: number, end: number, isLatin1: boolean): string | undefined {
  const size = end - start;
  const refused = isLatin1 ? 0 : NOT_ASCII;
  const a = wordAt(data, start, end);
  if (a & refused) return undefined;
  if (size <= 4) return String.fromCharCode(a & 255, (a >> 8) & 255, (a >> 16) & 255, a >>> 24).slice(0, size);

  const b = wordAt(data, start + 4, end);
  const c = wordAt(data, start + 8, end);
  if ((b | c) & refused) return undefined;
  if (size <= 12) {
    return String.fromCharCode(
      a & 255, (a >> 8) & 255, (a >> 16) & 255, a >>> 24,
      b & 255, (b >> 8) & 255, (b >> 16) & 255, b >>> 24,
      c & 255, (c >> 8) & 255, (c >> 16) & 255, c >>> 24,
    ).slice(0, size);
  }

  const d = wordAt(data, start + 12, end);
  const e = wordAt(data, start + 16, end);
  const f = wordAt(data, start + 20, end);
  if ((d | e | f) & refused) return undefined;
  return String.fromCharCode(
    a & 255, (a >> 8) & 255, (a >> 16) & 255, a >>> 24,
    b & 255, (b >> 8) & 255, (b >> 16) & 255, b >>> 24,
    c & 255, (c >> 8) & 255, (c >> 16) & 255, c >>> 24,
    d & 255, (d >> 8) & 255, (d >> 16) & 255, d >>> 24,
    e & 255, (e >> 8) & 255, (e >> 16) & 255, e >>> 24,
    f & 255, (f >> 8) & 255, (f >> 16) & 255, f >>> 24,
  ).slice(0, size);
}

/** UTF-8 of up to `SHORT` bytes, if it is valid and has no character of four. */
export function shortUtf8(data: Data, start: number, end: number): string | undefined {
  const units: number[] = [];
  for (let at = start; at < end;) {
    const word = wordAt(data, at, end);
    const size =
      (word & 0x80) === 0 ? 1 : (word & 0xc0e0) === 0x80c0 ? 2 : (word & 0xc0c0f0) === 0x8080e0 ? 3 : 0;
    const second = (word >> 8) & 63;
    let unit = word & 127;
    if (size === 2) unit = ((word & 31) << 6) | second;
    else if (size === 3) unit = ((word & 15) << 12) | (second << 6) | ((word >> 16) & 63);
    const isOverlong = size > 1 && unit < (size === 2 ? 0x80 : 0x800);
    if (size === 0 || isOverlong || (unit >= 0xd800 && unit <= 0xdfff)) return undefined;
    units.push(unit);
    at += size;
  }
  return String.fromCharCode(...units);
}
