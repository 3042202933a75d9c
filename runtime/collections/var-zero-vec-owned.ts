import type { Encodable } from "../derived.js";
import type { Format } from "../fields.js";
import type { Layout } from "../layout.js";
import { checkIndex, checkLayout } from "./arguments.js";
import { encodeItem } from "./items.js";
import { checkFits, fullFormat, totalSize, type FullFormat } from "./offset-table.js";
import { bytesOfItems, Vector, type Items } from "./vector.js";

/**
 * A `VarZeroVec` that can be edited. An edit that throws, as one that outgrows the index does, changes nothing.
 *
 * @example
 * const words = VarZeroVecOwned.from(layout<Str>(), ["ant", "cat"]);
 * words.insert(1, "bee");
 * const bytes = words.toBytes();
 */
export class VarZeroVecOwned<T> extends Vector<T> {
  /** @internal Each item has memory of its own, so no edit moves the bytes under a view. */
  $parts: Uint8Array[];
  /** @internal */
  $dataSize: number;

  private constructor(layout: Layout<unknown>, parts: Uint8Array[], format: FullFormat, path: string) {
    super(layout, format, path);
    this.$parts = parts;
    this.$dataSize = totalSize(parts);
    checkFits(parts.length, this.$dataSize, format, path);
  }

  /** Copies items from an array, a vector or another iterable. The default format is 0.11, 16. */
  static from<T>(item: Layout<T>, items: Items<T> = [], format: Format = {}): VarZeroVecOwned<T> {
    checkLayout(item, "VarZeroVecOwned");
    const path = `VarZeroVecOwned<${item.name}>`;
    const parts = bytesOfItems(item, items, path);
    const isBorrowed = (items as Vector<T>).$itemLayout === item;
    return new VarZeroVecOwned(
      item,
      isBorrowed ? parts.map((part) => part.slice()) : parts,
      fullFormat(format, path),
      path,
    );
  }

  /** The number of items. */
  get length(): number {
    return this.$parts.length;
  }

  /** @internal */
  $bytesOf(index: number): Uint8Array {
    return this.$parts[index];
  }

  /** Adds an item at the end, in constant time, and returns the new length. */
  push(value: Encodable<T>): number {
    return this.$parts.push(this.$admit(value, this.length, undefined));
  }

  /** Adds an item before the one at `index`, or at the end if that is `length`. */
  insert(index: number, value: Encodable<T>): void {
    if (index !== this.length) checkIndex(index, this.length, this.$path);
    this.$parts.splice(index, 0, this.$admit(value, index, undefined));
  }

  /** Takes out the item at `index` and returns it. */
  remove(index: number): T {
    const item = this.get(index);
    this.$dataSize -= this.$parts.splice(index, 1)[0].length;
    return item;
  }

  /** Puts a value, of any size, in the place of the item at `index`. */
  replace(index: number, value: Encodable<T>): void {
    this.$parts[index] = this.$admit(value, index, this.$parts[checkIndex(index, this.length, this.$path)]);
  }

  /** Takes out every item. */
  clear(): void {
    this.$parts = [];
    this.$dataSize = 0;
  }

  /** A copy that shares no memory with this vector. */
  clone(): VarZeroVecOwned<T> {
    return VarZeroVecOwned.from(this.$itemLayout, this, this.format) as VarZeroVecOwned<T>;
  }

  /** @internal Encodes a value and counts it in, or throws before anything has changed. */
  $admit(value: unknown, index: number, replaced: Uint8Array | undefined): Uint8Array {
    const part = encodeItem(this.$itemLayout, value, this.$path, index);
    const dataSize = this.$dataSize + part.length - (replaced?.length ?? 0);
    checkFits(this.length + (replaced ? 0 : 1), dataSize, this.format, this.$path);
    this.$dataSize = dataSize;
    return part;
  }
}
