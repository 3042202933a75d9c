/* eslint-disable @typescript-eslint/ban-ts-comment -- compilers disagree on whether there is an error */
import type { Encodable } from "../derived.js";
import { NoCopyError } from "../error.js";
import type { Format } from "../fields.js";
import type { Layout, NewBytes } from "../layout.js";
import type { SearchResult } from "../list.js";
import { checkRange, compareItems, search, relativeIndex } from "../support/search.js";
import { INSPECT, inspectItems, isView, jsonOf } from "../support/view.js";
import { itemsOf } from "../support/inputs.js";
import { blame, checkIndex } from "./arguments.js";
import { ItemStore } from "./item-store.js";
import { checkFilled, encodeItem, isSameBytes, orderOf } from "./items.js";
import { fullFormat, itemsIn, joinItems, type FullFormat, type ItemBytes } from "./offset-table.js";

/** The items that a vector is made from or compared with. */
export type Items<T> = ArrayLike<Encodable<T>> | Iterable<Encodable<T>>;

// Up to this many items, an array for each is quicker than packing them.
const FEW_ITEMS = 1024;

function isVectorOf(layout: Layout<unknown>, values: unknown): values is Vector<unknown> {
  return (values as Vector<unknown> | undefined)?.$itemLayout === layout;
}

/** Unlike `itemsOf`, leaves an iterable to give its values one at a time. */
function iterableOf(values: Items<unknown>, path: string): Iterable<unknown> {
  const isIterable =
    typeof values === "object" && values !== null && Symbol.iterator in values && !isView(values);
  return isIterable ? (values as Iterable<unknown>) : itemsOf(values, path);
}

/** A copy of each value's bytes: its own if the values are a vector of this layout, or else its encoding. */
export function storeOf(layout: Layout<unknown>, values: Items<unknown>, path: string): ItemStore {
  const store = new ItemStore();
  if (isVectorOf(layout, values)) {
    for (let index = 0; index < values.length; index++) store.insert(index, values.$bytesOf(index));
  } else {
    for (const value of iterableOf(values, path))
      store.insert(store.length, encodeItem(layout, value, path, store.length));
  }
  return store;
}

/** As `storeOf`, for bytes that are read at once, and so need not be a copy. */
export function bytesOfItems(layout: Layout<unknown>, values: Items<unknown>, path: string): ItemBytes {
  if (isVectorOf(layout, values)) return values;
  if (!Array.isArray(values) || values.length > FEW_ITEMS) return storeOf(layout, values, path);
  return itemsIn([...(values as unknown[])].map((value, index) => encodeItem(layout, value, path, index)));
}

/** The reads that `VarZeroVec` and `VarZeroVecOwned` share. */
export abstract class Vector<
  /** @ts-ignore Covariant as an array is, which the checker cannot prove through conditional types. */
  out T,
> {
  /** The version and index width. */
  readonly format: Required<Format>;
  /** @internal */
  readonly $itemLayout: Layout<unknown>;
  /** @internal */
  readonly $path: string;

  /** @internal */
  protected constructor(layout: Layout<unknown>, format: FullFormat, path: string) {
    this.format = format;
    this.$itemLayout = layout;
    this.$path = path;
  }

  /** The number of items. */
  abstract get length(): number;

  /** @internal */
  abstract $bytesOf(index: number): Uint8Array;

  /** Views an item. An index out of range throws. */
  get(index: number): T {
    const layout = this.$itemLayout;
    const bytes = this.$bytesOf(checkIndex(index, this.length, this.$path));
    try {
      return layout.viewExact(bytes, orderOf(layout)) as T;
    } catch (error) {
      return blame(error, layout, `${this.$path}[${index}]`);
    }
  }

  /** As an array's: a negative index counts from the end, and one out of range gives `undefined`. */
  at(index: number): T | undefined {
    const position = relativeIndex(index, this.length);
    return position === undefined ? undefined : this.get(position);
  }

  *[Symbol.iterator](): IterableIterator<T> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  /** Each index with its item. */
  *entries(): IterableIterator<[number, T]> {
    for (let index = 0; index < this.length; index++) yield [index, this.get(index)];
  }

  /** The items in a new array. Struct items are still views: `toPlain` makes a deep copy. */
  toArray(): T[] {
    return Array.from({ length: this.length }, (_, index) => this.get(index));
  }

  /** The encoding, in new bytes: in the vector's own format, or in another. */
  toBytes(format: Format = this.format): NewBytes {
    return joinItems(this, fullFormat(format, this.$path), this.$path) as NewBytes;
  }

  /** Whether another vector, in any format, or an array holds items that encode to the same bytes. */
  equals(other: Items<T>): boolean {
    const { $itemLayout: layout, $path: path, length } = this;
    const isVector = (other as Vector<T> | undefined)?.$itemLayout !== undefined;
    if (isVector && (other as Vector<T>).length !== length) return false;
    const values = iterableOf(other, path);
    let index = 0;
    const matches = (bytes: Uint8Array): boolean => isSameBytes(bytes, this.$bytesOf(index++));
    try {
      if (isVectorOf(layout, values)) {
        while (index < length) if (!matches(values.$bytesOf(index))) return false;
        return true;
      }
      for (const value of values)
        if (index === length || !matches(encodeItem(layout, value, path, index))) return false;
      return index === length;
    } catch (error) {
      // A value that does not fit the layout equals no item.
      if (error instanceof NoCopyError && error.code === "range") return false;
      throw error;
    }
  }

  /**
   * Searches a sorted vector, or the part from `start` up to `end`, with a function that returns a negative
   * number for items before the target, zero for a match and a positive number for items after it.
   */
  binarySearch(order: (item: T) => number, start?: number, end?: number): SearchResult;
  /** Searches a sorted vector for a value. The order is Rust's, so text sorts by its UTF-8 bytes. */
  binarySearch(target: Encodable<T>, start?: number, end?: number): SearchResult;
  binarySearch(target: unknown, start = 0, end = this.length): SearchResult {
    checkRange(this.$path, start, end, this.length);
    return search(this.$path, start, end, this.$orderAgainst(target));
  }

  /** @internal How the item at an index compares with what is sought. */
  $orderAgainst(target: unknown): (index: number) => number {
    if (typeof target === "function") return (index) => (target as (item: T) => number)(this.get(index));
    return (index) => compareItems(this.get(index), target);
  }

  /** @internal */
  $plain(): unknown[] {
    const layout = this.$itemLayout;
    return Array.from({ length: this.length }, (_, index) => {
      const bytes = this.$bytesOf(index);
      try {
        return layout.decode(checkFilled(layout, bytes), 0, orderOf(layout));
      } catch (error) {
        return blame(error, layout, `${this.$path}[${index}]`);
      }
    });
  }

  /** @internal */
  toJSON(): unknown[] {
    return Array.from(this, jsonOf);
  }

  /** @internal */
  [INSPECT](): unknown[] {
    return inspectItems(this.length, (index) => this.get(index));
  }
}
