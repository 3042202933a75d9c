import { NoCopyError } from "../error.js";
import { $gone, $resized, $short, $whole, showKind } from "./failures.js";

/** What backs a view. Making a DataView costs more than reading a header, so bytes are read as they come. */
export type Data = DataView | Uint8Array;

// Below this size a source is likely a packet that is seen once, and caching costs more than it saves.
const CACHED_FROM = 2048;
const dataViews = /* @__PURE__ */ new WeakMap<object, DataView>();

function asBuffer(source: unknown): ArrayBuffer {
  // The tag, unlike `instanceof`, holds for buffers of other realms.
  if (Object.prototype.toString.call(source).endsWith("ArrayBuffer]")) return source as ArrayBuffer;
  const expected = "an ArrayBuffer, a DataView or a typed array, as bytesOf() gives";
  throw new NoCopyError("invalid", "", `A source must be ${expected}, not ${showKind(source)}`);
}

/** Whether nothing but detaching it can change its length. */
export function hasFixedLength(
  buffer: ArrayBufferLike & { resizable?: boolean; growable?: boolean },
): boolean {
  return !buffer.resizable && !buffer.growable;
}

export function $dataView(source: unknown): DataView {
  if (source instanceof DataView) return source;
  let data = dataViews.get(source as object);
  if (data) return data;
  data = ArrayBuffer.isView(source)
    ? new DataView(source.buffer, source.byteOffset, source.byteLength)
    : new DataView(asBuffer(source));
  if (data.byteLength >= CACHED_FROM && hasFixedLength(data.buffer)) dataViews.set(source as object, data);
  return data;
}

/** The DataView of an array that is large enough to keep one, and whose length is fixed and a 32-bit integer. */
export function $keptView(source: unknown): DataView | undefined {
  if (!(source instanceof Uint8Array) || source.length < CACHED_FROM || source.length >= 2 ** 31)
    return undefined;
  const data = $dataView(source);
  return dataViews.has(source) ? data : undefined;
}

export function $bytes(source: unknown): Uint8Array {
  if (source instanceof Uint8Array) return source;
  return ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(asBuffer(source));
}

/** The full bounds check, behind the quick one that emitted code makes. */
export function $require<T extends Data>(data: T, offset: number, size: number, name: string): T {
  if ($whole(name, "the offset", offset) + size > data.byteLength)
    $short(name, offset, size, data.byteLength);
  return data;
}

/** The full checks of `view`, behind the quick one that emitted code makes of a DataView. */
export function $openView(source: unknown, at: number, size: number, name: string): DataView {
  return $require($dataView(source), at, size, name);
}

/** Bytes over the same memory: always a plain Uint8Array, because a Buffer's `slice` does not copy. */
export function $span(data: Data, start: number, end: number): Uint8Array {
  if (end > data.byteLength) $gone();
  return new Uint8Array(data.buffer, data.byteOffset + start, end - start);
}

/** Throws as a Uint8Array that ends at `end` does, once its buffer is gone or shorter than that. */
export function $requireLength(data: Data, end: number): void {
  try {
    if (data instanceof Uint8Array ? end <= data.length : data.getUint8(end - 1) >= 0) return;
  } catch {
    // A DataView throws errors of the engine's.
  }
  $gone();
}

export function $rest(data: Data, start: number): Uint8Array {
  return $span(data, start, Math.max(start, data.byteLength));
}

// Up to this size an array lives on the engine's heap, and a loop is quicker than making a second array.
const SMALL = 64;

export function $copy(data: Data, start: number, end: number): Uint8Array {
  // No byte is read from an empty range, so only making a span of it finds a detached buffer.
  if (end - start > SMALL || end === start) return $span(data, start, end).slice();
  const copy = new Uint8Array(end - start);
  if (data instanceof DataView) for (let i = start; i < end; i++) copy[i - start] = data.getUint8(i);
  else for (let i = start; i < end; i++) copy[i - start] = data[i] ?? $gone();
  return copy;
}

/** Stores `bytes`, which must not overlap the target. */
export function $put(data: Data, at: number, bytes: Uint8Array): void {
  if (data instanceof DataView) {
    if (bytes.length > SMALL) $span(data, at, at + bytes.length).set(bytes);
    // Last byte first: on a shrunk buffer that throws before anything has changed.
    else for (let i = bytes.length - 1; i >= 0; i--) data.setUint8(at + i, bytes[i]);
  } else if (at + bytes.length > data.length) $gone();
  else data.set(bytes, at);
}

/** Checks that a new value of `size` bytes takes just the place of the old, and that those bytes are still there. */
export function $keepSize(data: Data, start: number, end: number, size: number, path: string): void {
  if (size !== end - start) $resized(path, size, end - start);
  if (size === 0) return;
  if (data instanceof DataView) data.getUint8(end - 1);
  else if (end > data.length) $gone();
}

export function $zero(data: Data, start: number, end: number): void {
  if (data instanceof DataView) $span(data, start, end).fill(0);
  else data.fill(0, start, end);
}

export function $isZero(data: Data, start: number, end: number): boolean {
  if (data instanceof DataView) {
    for (let i = start; i < end; i++) if (data.getUint8(i) !== 0) return false;
  } else for (let i = start; i < end; i++) if ((data[i] ?? $gone()) !== 0) return false;
  return true;
}

export function $concat(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Runs `edit` on a copy of the bytes and stores what it changed, so an edit that throws changes nothing. */
export function $atomically(data: Data, start: number, end: number, edit: (copy: Data) => void): void {
  const before = $copy(data, start, end);
  const after = before.slice();
  edit(data instanceof DataView ? new DataView(after.buffer) : after);
  const target = $span(data, start, end);
  // Untouched bytes are left alone: another thread may be writing them.
  for (let i = 0; i < after.length; i++) if (after[i] !== before[i]) target[i] = after[i];
}
