// Encodes text for a write, without allocating.
import type { Encoding } from "../fields.js";
import { $stash, stashCopy, type Stash } from "./stash.js";
import { $encodeText, isWellFormed, sizeWithNul, utf8Encoder } from "./text.js";

// Up to this length a loop beats the call into the engine's codec.
const SHORT = 16;
const MOST_BYTES_PER_UNIT = 3;

/** Stores each unit as a byte, and tells whether none was above `highest`. */
function storeUnits(text: string, length: number, bytes: Uint8Array, highest: number): boolean {
  let bits = 0;
  for (let i = 0; i < length; i++) bits |= bytes[i] = text.charCodeAt(i);
  return bits <= highest;
}

/** Stores UTF-8 in a stash that has a byte for each unit, and tells whether the text is valid in `encoding`. */
function storeUtf8(text: string, stash: Stash, encoding: Encoding): boolean {
  const { length } = text;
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

export function $stashText(value: unknown, encoding: Encoding, little: boolean, path: string): Stash {
  if (typeof value === "string" && encoding !== "utf16") {
    const { length } = value;
    const stash = $stash(length);
    const isStored =
      encoding === "latin1"
        ? storeUnits(value, length, stash.bytes, 255)
        : (length <= SHORT && storeUnits(value, length, stash.bytes, 127)) ||
          storeUtf8(value, stash, encoding);
    if (isStored) return stash;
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
