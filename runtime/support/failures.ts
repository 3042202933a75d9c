import { NoCopyError } from "../error.js";

/** A value as it appears in a message. Never calls the value's own methods. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  const { length } = value as { length?: unknown };
  return typeof length === "number" ? `${length} items` : "an object";
}

/** As `show`, where it is the kind of value that is wrong. */
export function showKind(value: unknown): string {
  const kind = (value as { $items?: unknown } | undefined)?.$items
    ? "List"
    : Object.prototype.toString.call(value).slice(8, -1);
  return typeof value === "object" && value !== null
    ? `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`
    : show(value);
}

/** A path as it appears in a message. */
export function shortened(path: string): string {
  return path.length > 200 ? `${path.slice(0, 100)}…${path.slice(-100)}` : path;
}

/** A variable-size value that is cut short may need more than the `size` known so far. */
export function $short(
  path: string,
  offset: number,
  size: number,
  available: number,
  isBound = false,
): never {
  const needs = `${isBound ? "at least " : ""}${size} ${size === 1 ? "byte" : "bytes"} at offset ${offset}`;
  const left = available - offset;
  const found =
    left > 0 ? `only ${left} ${left === 1 ? "is" : "are"} left` : `the source ends at ${available}`;
  throw new NoCopyError("bounds", path, `${path} needs ${needs}, but ${found}`);
}

/** For a walk over a struct's fields that finds the source to end before `needed`. One that only measures gives that. */
export function $cut(
  isFinding: unknown,
  path: string,
  at: number,
  needed: number,
  end: number,
  isBound = true,
): number {
  return isFinding ? $short(path, at, needed - at, end, isBound) : needed;
}

export function $surplus(path: string, size: number, available: number): never {
  throw new NoCopyError("bounds", path, `${path} takes ${size} bytes, but must fill exactly ${available}`);
}

/** Returns an offset or count that is a whole number, and refuses any other. */
export function $whole(path: string, what: string, value: unknown): number {
  if (Number.isInteger(value) && (value as number) >= 0) return value as number;
  throw new NoCopyError(
    "bounds",
    path,
    `${path} cannot take ${what} ${show(value)}: it must be a whole number, 0 or more`,
  );
}

function hex(value: number | bigint, digits: number): string {
  return value < 0 ? String(value) : `0x${value.toString(16).padStart(digits, "0")}`;
}

export function $invalid(path: string, stored: unknown, expected: string): never {
  const held =
    stored instanceof Uint8Array
      ? `the bytes [${Array.from(stored, (byte) => hex(byte, 2)).join(", ")}]`
      : show(stored);
  throw new NoCopyError("invalid", path, `${path} holds ${held}, but must be ${expected}`);
}

/** As `$invalid`, for a number that specifications give in hexadecimal. */
export function $wrongMagic(path: string, stored: number | bigint, digits: number, expected: string): never {
  throw new NoCopyError("invalid", path, `${path} holds ${hex(stored, digits)}, but must be ${expected}`);
}

export function $range(path: string, value: unknown, expected: string): never {
  throw new NoCopyError("range", path, `${path} cannot hold ${show(value)}: it takes ${expected}`);
}

/** As `$range`, for an unsigned integer. */
export function $rangeTo(path: string, value: unknown, max: number): never {
  return $range(path, value, `an integer from 0 to ${max}`);
}

/** As `$range`, for 32 unsigned bits, which JavaScript's bitwise operators turn into a negative number. */
export function $rangeU32(path: string, value: unknown, expected = "an integer from 0 to 4294967295"): never {
  const mayBeMask = typeof value === "number" && value < 0 && (value | 0) === value;
  const advice = ". Bitwise operators give signed results: write (…) >>> 0, or declare it Wrapping<u32>";
  return $range(path, value, mayBeMask ? expected + advice : expected);
}

export function $resized(path: string, size: number, stored: number): never {
  throw new NoCopyError(
    "range",
    path,
    `${path} takes ${stored} bytes in place, but the new value has ${size}`,
  );
}

/** What a quick test gives where it fails. It is a call, as engines leave out the way to one that was never made. */
export function $unfit(): false {
  return false;
}

/** As `$unfit`, for a length that cannot be. */
export function $endless(): number {
  return Infinity;
}

/** For an item of a list whose bytes have changed since they were measured. */
export function $moved(path: string): never {
  const problem = "has moved or changed size since its list was made: get the list again";
  throw new NoCopyError("bounds", path, `${path} ${problem}`);
}

/** A typed array reads as `undefined` and ignores writes once its buffer is gone. */
export function $gone(): never {
  throw new NoCopyError("bounds", "", "The view's buffer was detached or has shrunk");
}

/** For the methods of a `Layout` whose function would have been a compile error. */
export function $unsupported(path: string, reason: string): never {
  throw new NoCopyError("range", path, `${path} ${reason}`);
}

/** The same error, for a value that is called `path` in place of `name`. */
export function renamed(error: NoCopyError, name: string, path: string): NoCopyError {
  if (!error.path.startsWith(name) || /^[^.[]/.test(error.path.slice(name.length))) return error;
  const rename = (text: string): string => (text.startsWith(name) ? path + text.slice(name.length) : text);
  return new NoCopyError(error.code, rename(error.path), rename(error.message));
}
