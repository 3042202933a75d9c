import { NoCopyError } from "../error.js";
import type { Encoding } from "../fields.js";
import { $gone, $range } from "./failures.js";
import { $copy, $span, type Data } from "./memory.js";
import { $resume, once, WORTH_A_NOTE } from "./notes.js";
import { SHORT, shortText, shortUtf8 } from "./text-short.js";

declare const TextDecoder: new (
  label: string,
  options: { fatal: boolean; ignoreBOM: boolean },
) => { decode(bytes: Uint8Array): string };
declare const TextEncoder: new () => Encoder;

interface Encoder {
  encode(text: string): Uint8Array;
  encodeInto(text: string, bytes: Uint8Array): { read: number; written: number };
}

const LONE_SURROGATE = /\p{Surrogate}/u;
const UNITS_PER_CALL = 4096;

let decoder: InstanceType<typeof TextDecoder> | undefined;
let encoder: Encoder | undefined;

export function utf8Encoder(): Encoder {
  return (encoder ??= new TextEncoder());
}

export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !LONE_SURROGATE.test(text);
}

function byteAt(data: Data, at: number): number {
  return data instanceof DataView ? data.getUint8(at) : (data[at] ?? $gone());
}

function notText(path: string, size: number, encoding: string): never {
  throw new NoCopyError("invalid", path, `${path} holds ${size} bytes that are not valid ${encoding}`);
}

function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let at = 0; at < units.length; at += UNITS_PER_CALL) {
    text += String.fromCharCode.apply(null, units.subarray(at, at + UNITS_PER_CALL) as unknown as number[]);
  }
  return text;
}

/** Undefined for bytes that are not UTF-8. */
function readUtf8(data: Data, start: number, end: number): string | undefined {
  // Browsers refuse to decode shared or resizable memory.
  const { buffer } = data;
  const isPlain = buffer instanceof ArrayBuffer && !(buffer as { resizable?: boolean }).resizable;
  const bytes = isPlain ? $span(data, start, end) : $copy(data, start, end);
  decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch (error) {
    if ((error as Error).name !== "TypeError") throw error;
    return undefined;
  }
}

function readUtf16(bytes: Uint8Array, little: boolean, path: string): string {
  const low = little ? 0 : 1;
  const units = new Uint16Array(bytes.length >> 1).map(
    (_, i) => bytes[2 * i + low] | (bytes[2 * i + 1 - low] << 8),
  );
  const text = fromUnits(units);
  return bytes.length % 2 === 1 || !isWellFormed(text) ? notText(path, bytes.length, "UTF-16") : text;
}

function decodeText(
  data: Data,
  start: number,
  end: number,
  encoding: Encoding,
  little: boolean,
  path: string,
): string {
  if (encoding === "utf16") return readUtf16($span(data, start, end), little, path);
  const size = end - start;
  // No byte is read from an empty range, so only making a span of it finds a detached buffer.
  if (size === 0 && data.byteLength > 0) return "";
  const isShort = size > 0 && size <= SHORT;
  const short = isShort ? shortText(data, start, end, encoding === "latin1") : undefined;
  if (short !== undefined) return short;
  // Not TextDecoder: to it, both "latin1" and "ascii" mean Windows-1252.
  if (encoding === "latin1") return fromUnits($span(data, start, end));
  const text = (isShort ? shortUtf8(data, start, end) : undefined) ?? readUtf8(data, start, end);
  if (encoding === "utf8") return text ?? notText(path, size, "UTF-8");
  // Any other character takes more bytes than units.
  return text?.length === size ? text : notText(path, size, "ASCII");
}

export function $readText(
  data: Data,
  start: number,
  end: number,
  encoding: Encoding,
  little: boolean,
  path: string,
): string {
  return end - start > WORTH_A_NOTE
    ? decodeOnce(data, start, end, encoding, little, path)
    : decodeText(data, start, end, encoding, little, path);
}

function decodeOnce(...text: Parameters<typeof decodeText>): string {
  const [data, start, end, encoding, little] = text;
  return once(encoding, data, start, end, little, () => decodeText(...text));
}

function scanForNul(data: Data, start: number, end: number, unit: number): number {
  let at = start;
  while (at + unit <= end && (byteAt(data, at) !== 0 || (unit === 2 && byteAt(data, at + 1) !== 0)))
    at += unit;
  return at;
}

/** The offset of the first NUL unit, or else of the first unit that is not wholly before `end`. */
export function $findNul(data: Data, start: number, end: number, unit: number): number {
  const near = scanForNul(data, start, Math.min(end, start + WORTH_A_NOTE), unit);
  if (near < start + WORTH_A_NOTE) return near;
  const progress = $resume("NUL", data, near, end, unit, false);
  const from = near + (progress?.size ?? 0);
  const found = unit === 1 ? $span(data, from, end).indexOf(0) : scanForNul(data, from, end, unit) - from;
  const at = found < 0 ? end : from + found;
  progress?.save(0, at - near);
  return at;
}

function toUnits(text: string, highest: number): Uint8Array | undefined {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > highest) return undefined;
    bytes[i] = code;
  }
  return bytes;
}

export function $encodeText(value: unknown, encoding: Encoding, little: boolean, path: string): Uint8Array {
  if (typeof value !== "string") return $range(path, value, "a string");
  if (encoding === "ascii") return toUnits(value, 127) ?? $range(path, value, "ASCII text");
  if (encoding === "latin1") return toUnits(value, 255) ?? $range(path, value, "Latin-1 text");
  if (!isWellFormed(value)) return $range(path, value, "text with no lone surrogate");
  if (encoding === "utf8") {
    return (value.length <= SHORT && toUnits(value, 127)) || utf8Encoder().encode(value);
  }
  const units = new DataView(new ArrayBuffer(2 * value.length));
  for (let i = 0; i < value.length; i++) units.setUint16(2 * i, value.charCodeAt(i), little);
  return new Uint8Array(units.buffer);
}

/** Checks text of `length` bytes that NUL is to end, and gives the size of both. */
export function sizeWithNul(
  text: string,
  length: number,
  size: number | undefined,
  encoding: Encoding,
  path: string,
): number {
  if (text.includes("\0")) $range(path, text, "text with no NUL, which would end it early");
  if (size === undefined) return length + (encoding === "utf16" ? 2 : 1);
  return length > size ? $range(path, text, `at most ${size} bytes, not ${length}`) : size;
}

/** Encodes text that NUL ends: padded to `size` bytes or, with no size, followed by one NUL unit. */
export function $encodeNulText(
  value: unknown,
  size: number | undefined,
  encoding: Encoding,
  little: boolean,
  path: string,
): Uint8Array {
  const text = $encodeText(value, encoding, little, path);
  const bytes = new Uint8Array(sizeWithNul(value as string, text.length, size, encoding, path));
  bytes.set(text);
  return bytes;
}
