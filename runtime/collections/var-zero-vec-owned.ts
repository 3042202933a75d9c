import type { Encodable } from "../derived.js";
import type { Format } from "../fields.js";
import type { Layout, NewBytes } from "../layout.js";
import { checkIndex, checkLayout } from "./arguments.js";
import { exposeContents } from "./equality.js";
import { ItemStore } from "./item-store.js";
import { encodeItem } from "./items.js";
import { checkFits, fullFormat, joinItems, type FullFormat } from "./offset-table.js";
import { storeOf, Vector, type Items } from "./vector.js";

/**
 * A `VarZeroVec` that can be edited. An edit that throws, as one that outgrows the index does, changes nothing.
 *
 * @example
 * const words = VarZeroVecOwned.from(layout<Str>(), ["ant", "cat"]);
 * words.insert(1, "bee");
 * const bytes = words.toBytes();
 */
export class VarZeroVecOwned<T> extends Vector<T> {
  /** @internal */
  declare $store: ItemStore;

  private constructor(layout: Layout<unknown>, store: ItemStore, format: FullFormat, path: string) {
    super(layout, format, path);
    checkFits(store.length, store.dataSize, format, path);
    // Not enumerable: vectors with equal items compare equal, whatever edits led to them.
    Object.defineProperty(this, "$store", { value: store, writable: true });
    exposeContents(this);
  }

  /** Copies a vector, and keeps its item layout and its format. */
  static from<T>(vector: Vector<T>): VarZeroVecOwned<T>;
  /** Copies items from an array, a vector or another iterable. The default format is 0.11, 16 for all of them. */
  static from<T>(item: Layout<T>, items?: Items<T>, format?: Format): VarZeroVecOwned<T>;
  static from<T>(first: Layout<T> | Vector<T>, items?: Items<T>, format: Format = {}): VarZeroVecOwned<T> {
    const vector = first as Vector<unknown> | undefined;
    if (vector?.$itemLayout && items === undefined)
      return VarZeroVecOwned.from(vector.$itemLayout, vector, vector.format) as VarZeroVecOwned<T>;
    const item = first as Layout<T>;
    checkLayout(item, "VarZeroVecOwned");
    const path = `VarZeroVecOwned<${item.name}>`;
    const store = storeOf(item, items === undefined ? [] : items, path);
    return new VarZeroVecOwned(item, store, fullFormat(format, path), path);
  }

  /** The number of items. */
  get length(): number {
    return this.$store.length;
  }

  /** @internal */
  $bytesOf(index: number): Uint8Array {
    return this.$store.$bytesOf(index);
  }

  /** Views an item. An index out of range throws. */
  override get(index: number): T {
    const item = super.get(index);
    if (typeof item === "object") this.$store.pin(index);
    return item;
  }

  /** The encoding, in new bytes: in the vector's own format, or in another. */
  override toBytes(format: Format = this.format): NewBytes {
    return joinItems(this.$store, fullFormat(format, this.$path), this.$path) as NewBytes;
  }

  /** Adds an item at the end, in constant time, and returns the new length. */
  push(value: Encodable<T>): number {
    this.insert(this.length, value);
    return this.length;
  }

  /** Adds an item before the one at `index`, or at the end if that is `length`. Quickest near either end. */
  insert(index: number, value: Encodable<T>): void {
    if (index !== this.length) checkIndex(index, this.length, this.$path);
    const bytes = encodeItem(this.$itemLayout, value, this.$path, index);
    checkFits(this.length + 1, this.$store.dataSize + bytes.length, this.format, this.$path);
    this.$store.insert(index, bytes);
  }

  /** Takes out the item at `index` and returns it. Quickest near either end. */
  remove(index: number): T {
    const item = this.get(index);
    this.$store.remove(index);
    return item;
  }

  /** Puts a value, of any size, in the place of the item at `index`. */
  replace(index: number, value: Encodable<T>): void {
    const size = this.$store.sizeOf(checkIndex(index, this.length, this.$path));
    const bytes = encodeItem(this.$itemLayout, value, this.$path, index);
    checkFits(this.length, this.$store.dataSize - size + bytes.length, this.format, this.$path);
    this.$store.replace(index, bytes);
  }

  /** Takes out every item. */
  clear(): void {
    this.$store = new ItemStore();
  }

  /** A copy that shares no memory with this vector. */
  clone(): VarZeroVecOwned<T> {
    return VarZeroVecOwned.from(this);
  }

  /** @internal */
  $contentBytes(): Uint8Array {
    return this.toBytes();
  }
}
