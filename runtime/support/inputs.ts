// Checks of the values that a write is given.
import { $range } from "./failures.js";
import { $copy } from "./memory.js";
import { $stash, type Stash } from "./stash.js";
import { kindOf, lengthOf } from "./typed-arrays.js";
import { isView } from "./view.js";

/** Checks a value for a list field and returns its length. */
export function $count(value: unknown, length: number | undefined, path: string): number {
  const found = typeof value === "object" ? (value as ArrayLike<unknown> | null)?.length : undefined;
  if (Number.isInteger(found) && found! >= 0 && found === (length ?? found)) return found as number;
  return $range(path, value, length === undefined ? "an array" : `${length} items`);
}

function byteOf(value: unknown, index: number, path: string): number {
  const byte = (value as ArrayLike<unknown>)[index];
  return typeof byte === "number" && (byte & 255) === byte
    ? byte
    : $range(`${path}[${index}]`, byte, "a byte");
}

/** Checks a value for a `Bytes` field. The result is a copy, because the value may overlap the target. */
export function $takeBytes(value: unknown, length: number | undefined, path: string): Uint8Array {
  const count = $count(value, length, path);
  if (!(value instanceof Uint8Array)) for (let i = 0; i < count; i++) byteOf(value, i, path);
  return new Uint8Array(value as ArrayLike<number>);
}

/** As `$takeBytes`. */
export function $stashBytes(value: unknown, length: number | undefined, path: string): Stash {
  const count = $count(value, length, path);
  const stash = $stash(count);
  const { bytes } = stash;
  if (kindOf.call(value) === "Uint8Array" && lengthOf.call(value) === count) bytes.set(value as Uint8Array);
  else for (let i = 0; i < count; i++) bytes[i] = byteOf(value, i, path);
  return stash;
}

/** Sorts out a value for an overlay: its bytes, or the name of the one member that it gives. */
export function $overlayInput(
  value: unknown,
  size: number,
  members: string[],
  path: string,
): Uint8Array | string {
  if (isView(value) && value.$type.overlay && value.$type.size === size) {
    return $copy(value.$data, value.$offset, value.$offset + size);
  }
  if (value instanceof Uint8Array) {
    if (value.length === size) return new Uint8Array(value);
  } else if (typeof value === "object" && value !== null) {
    const given = Object.entries(value).filter(([, member]) => member !== undefined);
    if (given.length === 1 && members.includes(given[0][0])) return given[0][0];
  }
  return $range(path, value, `${size} bytes, or exactly one of ${members.join(", ")}`);
}

/** Turns a 64- or 128-bit number that JSON gave as text back into a bigint. Any other value stays as it is. */
export function $fromDecimal(value: unknown): unknown {
  return typeof value === "string" && /^(0|-?[1-9]\d{0,38})$/.test(value) ? BigInt(value) : value;
}

export function itemsOf<T>(values: ArrayLike<T> | Iterable<T>, path: string): T[] {
  const isObject = typeof values === "object" && values !== null && !isView(values);
  if (!isObject || !("length" in values || Symbol.iterator in values)) {
    $range(path, values, "an array or another iterable");
  }
  return Array.from(values);
}
