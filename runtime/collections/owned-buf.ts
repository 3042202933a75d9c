import type { Encodable } from "../derived.js";
import { NoCopyError } from "../error.js";
import type { Layout, NewBytes, Source } from "../layout.js";
import { $resized, $unsupported, $whole } from "../support/failures.js";
import { $bytes, $concat, $copy, $put } from "../support/memory.js";
import { itemsOf } from "../support/inputs.js";
import { blame } from "./arguments.js";
import { Buf, type BufOptions } from "./buf.js";
import { Ref, storageOf, type RefOptions, type Storage } from "./ref.js";
import { alignOf, nameOf, targetOf, unitOf, type Target } from "./target.js";

declare const structuredClone: ((value: unknown, options: { transfer: unknown[] }) => unknown) | undefined;

/** The argument of `new OwnedBuf`. `sizeBits` and `endian` are those of the references that it returns. */
export interface OwnedBufOptions extends RefOptions, BufOptions {
  /** The bytes to make room for at the start. Views keep working until they are used up. */
  readonly capacity?: number;
}

/** Makes views of outgrown memory throw. Left alone, they would miss later writes and lose their own. */
function detach(buffer: ArrayBufferLike & { transfer?(size: number): unknown }): void {
  if (buffer.transfer) buffer.transfer(0);
  else if (typeof structuredClone === "function") structuredClone(buffer, { transfer: [buffer] });
  else $unsupported("OwnedBuf", "cannot grow under its views on this engine: give it a larger capacity");
}

/** Memory for `needed` bytes or, if the engine will give that much, for `wanted`. */
function allocate(needed: number, wanted = needed): Uint8Array {
  try {
    return new Uint8Array(wanted);
  } catch {
    if (wanted > needed) return allocate(needed);
    const problem = `would take ${needed} bytes, which is more than this engine can allocate`;
    throw new NoCopyError("range", "OwnedBuf", `OwnedBuf ${problem}`);
  }
}

/**
 * Builds a musli-zerocopy buffer, padded as musli pads it. When it outgrows its memory, views loaded earlier
 * throw; references stay good. A call that throws changes nothing.
 *
 * @example
 * const buf = new OwnedBuf();
 * const person = buf.store(layout<Person>(), { age: 36, name: buf.store(layout<Str>(), "Ada") });
 */
export class OwnedBuf extends Buf {
  /** @internal */
  readonly $storage: Storage;
  /** @internal */
  $length = 0;
  /** @internal */
  $align = 8;
  /** @internal The part of the memory that views have been given, if any have. */
  $lent: DataView | undefined;

  constructor(options: OwnedBufOptions = {}) {
    super(allocate($whole("OwnedBuf", "the capacity", options?.capacity ?? 256)).buffer, options);
    this.$storage = storageOf(options, "OwnedBuf");
  }

  /** The size in bytes. */
  override get length(): number {
    return this.$length;
  }

  /** What Rust needs the address of the first byte to be a multiple of: 8, or more if a value asks for it. */
  get align(): number {
    return this.$align;
  }

  /** Appends a fixed-size value, or a `List`, `Str` or `Bytes`, after the zeroes that align it. */
  store<T>(layout: Layout<T>, value: Encodable<T>): Ref<T> {
    const target = targetOf(layout);
    const bytes = layout.encode(value, this.$orderOf(layout));
    const ref = this.$allocate<T>(
      target,
      target.form === "value" ? undefined : bytes.length / unitOf(target),
    );
    $put(this.$data, ref.offset, bytes);
    return ref;
  }

  /** Appends zeroes for a value, or for `length` items or bytes, to `fill` later. */
  reserve<T>(layout: Layout<T>, length?: number): Ref<T> {
    return this.$allocate(targetOf(layout), length);
  }

  /** Overwrites a target with a value of the same size. */
  fill<T>(ref: Ref<T, unknown>, value: Encodable<T>): void {
    const target = this.$locate(ref);
    const { form, layout } = target;
    const order = this.$orderOf(layout);
    const encodeItem = (item: unknown, index: number): Uint8Array => {
      try {
        return layout.encode(item, order);
      } catch (error) {
        return blame(error, layout, `${nameOf(target)}[${index}]`);
      }
    };
    const bytes =
      form === "list"
        ? $concat(itemsOf(value as Iterable<unknown>, nameOf(target)).map(encodeItem))
        : layout.encode(value, order);
    if (bytes.length !== ref.byteLength) $resized(nameOf(target), bytes.length, ref.byteLength);
    $put(this.$data, ref.offset, bytes);
  }

  /** Appends bytes with no padding, and returns their offset. */
  append(source: Source): number {
    // A copy, because the source may be this buffer's own memory, which is about to move.
    const bytes = new Uint8Array($bytes(source));
    const offset = this.$length;
    this.$growTo(offset + bytes.length);
    $put(this.$data, offset, bytes);
    return offset;
  }

  /** A copy of the bytes. */
  toBytes(): NewBytes {
    return $copy(this.$data, 0, this.$length) as NewBytes;
  }

  /** @internal */
  override $lend(): DataView {
    if (this.$lent?.byteLength !== this.$length)
      this.$lent = new DataView(this.$data.buffer, 0, this.$length);
    return this.$lent;
  }

  /** @internal */
  $allocate<T>(target: Target, length: number | undefined): Ref<T> {
    const align = alignOf(target);
    const ref: Ref<T> = Ref.$checked(target, Math.ceil(this.$length / align) * align, length, this.$storage);
    this.$growTo(ref.offset + ref.byteLength);
    this.$align = Math.max(this.$align, align);
    return ref;
  }

  /** @internal */
  $growTo(length: number): void {
    const { buffer } = this.$data;
    if (length > buffer.byteLength) {
      const grown = allocate(length, Math.max(length, 2 * buffer.byteLength));
      grown.set(new Uint8Array(buffer, 0, this.$length));
      // Only when needed: the first detached buffer makes V8 check every typed array access in the process.
      if (this.$lent) detach(buffer);
      this.$lent = undefined;
      this.$data = new DataView(grown.buffer);
    }
    this.$length = length;
  }
}
