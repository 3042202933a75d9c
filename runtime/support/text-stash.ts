// Encodes text for a write, without allocating.
import type { Encoding } from "../fields.js";
import { $stash, stashCopy, type Stash } from "./stash.js";
import { $encodeText, isWellFormed, sizeWithNul, utf8Encoder } from "./text.js";

// Up to this length a loop beats the call into the engine's codec, and any stash has room for the text.
const SHORT = 16;
const MOST_BYTES_PER_UNIT = 3;

/** Stores each unit as a byte, and tells whether none was above `highest`. */
function storeUnits(text: string, length: number, bytes: Uint8Array, highest: number): boolean {
  let bits = 0;
  for (let i = 0; i < length; i++) bits |= bytes[i] = text.charCodeAt(i);
  return bits <= highest;
}

/** Stores UTF-8 in `bytes`, which have room for it, and gives its size; or -1 for text with any surrogate. */
function storeShortUtf8(text: string, length: number, bytes: Uint8Array): number {
  let at = 0;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) {
      bytes[at++] = unit;
      continue;
    }
    if (unit >= 0xd800 && unit <= 0xdfff) return -1;
    if (unit < 0x800) bytes[at++] = 0xc0 | (unit >> 6);
    else {
      bytes[at++] = 0xe0 | (unit >> 12);
      bytes[at++] = 0x80 | ((unit >> 6) & 63);
    }
    bytes[at++] = 0x80 | (unit & 63);
  }
  return at;
}

/** As `store`, for UTF-8 or ASCII of any length. */
function storeByCodec(text: string, stash: Stash, encoding: Encoding): boolean {
  const length = stash.size;
  let done = utf8Encoder().encodeInto(text, stash.bytes);
  if (done.read === length && done.written === length) return true;
  if (encoding === "ascii" || !isWellFormed(text)) return false;
  if (done.read < length) {
    stash.extend((MOST_BYTES_PER_UNIT - 1) * length);
    done = utf8Encoder().encodeInto(text, stash.bytes);
  }
  stash.size = done.written;
  return true;
}

/** Tells whether the text is valid in `encoding`. The stash has a byte for each unit. */
function store(text: string, stash: Stash, encoding: Encoding): boolean {
  const { size: length, bytes } = stash;
  if (encoding === "latin1") return storeUnits(text, length, bytes, 255);
  const size = encoding === "utf8" && length <= SHORT ? storeShortUtf8(text, length, bytes) : -1;
  if (size < 0) return storeByCodec(text, stash, encoding);
  stash.size = size;
  return true;
}

export function $stashText(value: unknown, encoding: Encoding, little: boolean, path: string): Stash {
  if (typeof value === "string" && encoding !== "utf16") {
    const { length } = value;
    const stash = $stash(length);
    // Short ASCII is tried apart, in so little code that engines inline it.
    if ((length <= SHORT && storeUnits(value, length, stash.bytes, 127)) || store(value, stash, encoding))
      return stash;
  }
  return stashCopy($encodeText(value, encoding, little, path));
}

/** As `$encodeNulText`. */
export function $stashNulText(
  value: unknown,
  size: number | undefined,
  encoding: Encoding,
  little: boolean,
  path: string,
): Stash {
  const stash = $stashText(value, encoding, little, path);
  const start = stash.extend(sizeWithNul(value as string, stash.size, size, encoding, path) - stash.size);
  const { bytes, size: end } = stash;
  if (end - start > SHORT) bytes.fill(0, start, end);
  else for (let at = start; at < end; at++) bytes[at] = 0;
  return stash;
}
