import type { Encodable } from "../derived.js";
import type { ByteOrder, Layout, Source } from "../layout.js";
import type { List } from "../list.js";
import { $whole } from "../support/failures.js";
import type { Methods } from "../support/layout-code.js";
import type { List as ListView } from "../support/list.js";
import { $bytes, $dataView, $require, $span, hasFixedLength } from "../support/memory.js";
import { encodeAll, orderFor } from "./values.js";

/** The second argument of `new Cursor`. */
export interface CursorOptions {
  /** Where to start. The default is 0. */
  readonly position?: number;
  /** The byte order of dynamic layouts and bare numbers, where a call gives none. */
  readonly endian?: ByteOrder;
}

/**
 * Reads and writes values one after another in memory. A call that throws neither moves nor writes.
 *
 * @example
 * const cursor = new Cursor(bytes, { endian: "little" });
 * const samples = cursor.readList(layout<i16>(), cursor.read(layout<u32>()));
 */
export class Cursor {
  /** The byte order of dynamic layouts and bare numbers, where a call gives none. */
  endian: ByteOrder | undefined;
  /** @internal Compiled code reads this and the other `$` members: they never change. */
  readonly $data: DataView;
  /** Zero where the source has to be asked each time. */
  private readonly fixedLength: number;
  /** @internal The position, which a layout's generated code moves. */
  $at = 0;

  constructor(source: Source, options: CursorOptions = {}) {
    this.$data = $dataView(source);
    this.fixedLength = hasFixedLength(this.$data.buffer) ? this.$data.byteLength : 0;
    this.endian = options.endian;
    this.position = options.position ?? 0;
  }

  /** The offset of the next value. Set it to seek. */
  get position(): number {
    return this.$at;
  }

  set position(offset: number) {
    $require(this.$data, offset, 0, "Cursor");
    this.$at = offset;
  }

  /** The number of bytes from the position to the end of the source. */
  get remaining(): number {
    return Math.max(0, this.$end() - this.$at);
  }

  /** Views the next value and moves past it. */
  read<T>(layout: Layout<T>, endian?: ByteOrder): T {
    const value = (layout as Partial<Methods>)["~step"]?.(this, this.$data, this.$at, this.$end(), endian);
    return value === undefined ? this.viewAndMove(layout, endian) : (value as T);
  }

  /** As `read`, but gives `undefined` and stays where the bytes run out. */
  tryRead<T>(layout: Layout<T>, endian?: ByteOrder): T | undefined {
    const value = (layout as Partial<Methods>)["~step"]?.(this, this.$data, this.$at, this.$end(), endian);
    if (value !== undefined) return value as T;
    const size = layout.measure(this.$data, this.$at, orderFor(layout, endian, this.endian));
    return size > this.remaining ? undefined : this.viewAndMove(layout, endian);
  }

  /** Views the next value without moving, or gives `undefined` where the bytes run out. */
  peek<T>(layout: Layout<T>, endian?: ByteOrder): T | undefined {
    return layout.tryView(this.$data, this.$at, orderFor(layout, endian, this.endian));
  }

  /** Views the next `count` values or, with no count, all that are left, and moves past them. */
  readList<T>(layout: Layout<T>, count?: number, endian?: ByteOrder): List<T> {
    const list = layout.list(this.$data, this.$at, count, orderFor(layout, endian, this.endian));
    this.$at = (list as unknown as ListView).$end;
    return list;
  }

  /** The next `length` bytes, or all that are left, over the same memory. */
  readBytes(length: number = this.remaining): Uint8Array {
    const start = this.$at;
    this.skip(length);
    return $span(this.$data, start, this.$at);
  }

  /** Moves `length` bytes on. */
  skip(length: number): void {
    $require(this.$data, this.$at, $whole("Cursor", "the length", length), "Cursor");
    this.$at += length;
  }

  /** Encodes a value at the position, moves past it and returns its size. */
  write<T>(layout: Layout<T>, value: Encodable<T>, endian?: ByteOrder): number {
    const size = layout.encodeInto(value, this.$data, this.$at, orderFor(layout, endian, this.endian));
    this.$at += size;
    return size;
  }

  /** Encodes values side by side, all of them or none, and returns their size. */
  writeList<T>(
    layout: Layout<T>,
    values: ArrayLike<Encodable<T>> | Iterable<Encodable<T>>,
    endian?: ByteOrder,
  ): number {
    return this.writeBytes(encodeAll(layout, values, orderFor(layout, endian, this.endian)));
  }

  /** Copies bytes to the position, moves past them and returns their number. */
  writeBytes(source: Source): number {
    const bytes = $bytes(source);
    this.readBytes(bytes.length).set(bytes);
    return bytes.length;
  }

  /** @internal Compiled code does the work of `read` itself, unless a subclass or a test has replaced that. */
  get $read(): unknown {
    return ownRead;
  }

  /** Reads a value of any layout, or throws because it is cut short. */
  private viewAndMove<T>(layout: Layout<T>, endian: ByteOrder | undefined): T {
    const order = orderFor(layout, endian, this.endian);
    const value = layout.view(this.$data, this.$at, order);
    this.$at += layout.size ?? layout.measure(this.$data, this.$at, order);
    return value;
  }

  /** @internal The source's length. Older engines inline a read, which also throws once detached, but not `byteLength`. */
  $end(): number {
    if (this.fixedLength === 0) return this.$data.byteLength;
    this.$data.getUint8(0);
    return this.fixedLength;
  }
}

// eslint-disable-next-line @typescript-eslint/unbound-method -- only compared
const ownRead: unknown = /* @__PURE__ */ (() => Cursor.prototype.read)();
