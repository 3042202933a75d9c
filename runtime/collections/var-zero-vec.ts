/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging -- phantom types */
import type { Field, Format } from "../fields.js";
import type { Layout, NewBytes, Source } from "../layout.js";
import { factsOf } from "../support/layout-code.js";
import { $bytes, $copy, $rest, $span } from "../support/memory.js";
import { once } from "../support/notes.js";
import { checkLayout } from "./arguments.js";
import { validateItems } from "./items.js";
import { fullFormat, joinItems, OffsetTable, type FullFormat } from "./offset-table.js";
import { bytesOfItems, Vector, type Items } from "./vector.js";

export interface VarZeroVec<T, F extends Format = {}> extends Field<["VarZeroVec", T, F]> {}

/**
 * zerovec's vector of variable-size items, viewed in place. As a field type it takes the rest of the source.
 *
 * @example
 * const words = VarZeroVec.parse(layout<Str>(), bytes, { version: "0.10", index: 16 });
 * const { found, index } = words.binarySearch("zebra");
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- the transformer reads the format
export class VarZeroVec<T, F extends Format = {}> extends Vector<T> {
  /** @internal */
  readonly $table: OffsetTable;

  private constructor(layout: Layout<unknown>, bytes: Uint8Array, format: FullFormat, path: string) {
    super(layout, format, path);
    this.$table = new OffsetTable(bytes, format, path);
  }

  /** Views the whole source as a vector, and checks every offset and item. The default format is 0.11, 16. */
  static parse<T>(item: Layout<T>, source: Source, format?: Format): VarZeroVec<T> {
    const vector = VarZeroVec.parseUnchecked(item, source, format);
    validateItems(item, vector.$table, vector.$path);
    return vector;
  }

  /** As `parse`, but in constant time, for trusted bytes. A bad offset or item throws when it is read. */
  static parseUnchecked<T>(item: Layout<T>, source: Source, format: Format = {}): VarZeroVec<T> {
    checkLayout(item, "VarZeroVec");
    const path = `VarZeroVec<${item.name}>`;
    return new VarZeroVec(item, $rest($bytes(source), 0), fullFormat(format, path), path);
  }

  /** @internal */
  static $field(
    item: Layout<unknown>,
    bytes: Uint8Array,
    format: FullFormat,
    path: string,
  ): VarZeroVec<unknown> {
    return new VarZeroVec(item, bytes, format, path);
  }

  /** The number of items. */
  get length(): number {
    return this.$table.count;
  }

  /** @internal */
  $bytesOf(index: number): Uint8Array {
    const start = this.$table.start(index);
    return $span(this.$table.bytes, start, this.$table.end(index, start));
  }

  /** @internal Text is compared as it is stored, which saves decoding each item on the way. */
  override $orderAgainst(target: unknown): (index: number) => number {
    const general = super.$orderAgainst(target);
    if (typeof target !== "string" || !factsOf(this.$itemLayout)?.isUtf8 || /[^\0-\x7f]/.test(target))
      return general;
    const table = this.$table;
    const { bytes } = table;
    return (index) => {
      const start = table.start(index);
      const length = table.end(index, start) - start;
      let i = 0;
      while (i < length && i < target.length && bytes[start + i] === target.charCodeAt(i)) i++;
      if (i === length || i === target.length) return length - target.length;
      return bytes[start + i] - target.charCodeAt(i);
    };
  }

  /** A copy of the bytes that were parsed or, given another format, the same items in that. */
  override toBytes(format: Format = this.format): NewBytes {
    const { version, index } = fullFormat(format, this.$path);
    if (version !== this.format.version || index !== this.format.index) return super.toBytes(format);
    return $copy(this.$table.bytes, 0, this.$table.start(this.length)) as NewBytes;
  }
}

export function $varZeroVec(
  item: Layout<unknown>,
  bytes: Uint8Array,
  format: FullFormat,
  path: string,
): VarZeroVec<unknown> {
  const vector = VarZeroVec.$field(item, bytes, format, path);
  const check = (): void => validateItems(item, vector.$table, path);
  once(item, bytes, 0, bytes.length, format.version + format.index, check);
  return vector;
}

export function $encodeVarZeroVec(
  item: Layout<unknown>,
  value: Items<unknown>,
  format: FullFormat,
  path: string,
): Uint8Array {
  return joinItems(bytesOfItems(item, value, path), format, path);
}
