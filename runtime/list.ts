/* eslint-disable @typescript-eslint/ban-ts-comment -- compilers disagree on whether there is an error */
import type { Encodable } from "./derived.js";
import type { Field, Length } from "./fields.js";

/** The position of a match, or else the position at which inserting would keep the order. */
export interface SearchResult {
  readonly found: boolean;
  readonly index: number;
}

type Visit<T, Result> = (item: T, index: number, list: List<T>) => Result;

interface TypedArrays {
  u8: Uint8Array;
  i8: Int8Array;
  u16: Uint16Array;
  i16: Int16Array;
  u24: Uint32Array;
  i24: Int32Array;
  u32: Uint32Array;
  i32: Int32Array;
  u48: Float64Array;
  i48: Float64Array;
  u64: BigUint64Array;
  i64: BigInt64Array;
  f16: Float32Array;
  f32: Float32Array;
  f64: Float64Array;
}

/** The same array, known not to be shared, on compilers that can tell. */
type Unshared<A> = A extends { slice(): infer Copy } ? Copy : never;

/** The narrowest typed array that holds every `T`; `never` where there is none. */
export type TypedArrayOf<T> = unknown extends T
  ? TypedArrays[keyof TypedArrays]
  : [T] extends [number | bigint]
    ? "~field" extends keyof T
      ? T extends Field<infer Name>
        ? Name extends ["Varint", infer Value, unknown]
          ? TypedArrayOf<Value>
          : TypedArrays[Name & keyof TypedArrays]
        : never
      : // An `Enum` or a `Const`, whose storage is not part of its type.
        TypedArrays[T extends number ? Exclude<keyof TypedArrays, "u64" | "i64"> : "u64" | "i64"]
    : never;

/**
 * Items side by side, viewed in place. As a field type, `L` gives the number of items.
 *
 * @example
 * interface Table extends NoCopy<"little"> { count: u16; entries: List<Entry, "count"> }
 * for (const entry of view<Table>(bytes).entries) total += entry.size;
 */
export interface List<
  /** @ts-ignore Covariant as an array is, which the checker cannot prove through conditional types. */
  out T,
  L extends Length = undefined,
>
  extends Field<["List", T, L]>, Iterable<T> {
  readonly length: number;
  /** Reads or writes an item. An index out of range throws. */
  [index: number]: T;
  /** As an array's: a negative index counts from the end, and one out of range gives `undefined`. */
  at(index: number): T | undefined;
  [Symbol.iterator](): IterableIterator<T>;
  entries(): IterableIterator<[number, T]>;
  /** Writes `items` from index `start` on: all of them, or none if one does not fit. */
  set(items: ArrayLike<Encodable<T>> | Iterable<Encodable<T>>, start?: number): void;
  /** The items from `start` up to `end`, over the same memory. A range outside the list throws. */
  subarray(start?: number, end?: number): List<T>;
  /** The items in a new array. Struct items are still views: `toPlain` makes a deep copy. */
  toArray(): T[];
  /**
   * Searches a sorted list, or the part from `start` up to `end`, with a function that returns a negative
   * number for items before the target, zero for a match and a positive number for items after it.
   */
  binarySearch(order: (item: T) => number, start?: number, end?: number): SearchResult;
  /** Searches a sorted list for a value. Text sorts by code point, bytes and structs part by part. */
  binarySearch(target: Encodable<T>, start?: number, end?: number): SearchResult;

  /** As an array's. */
  forEach(visit: Visit<T, void>, thisArg?: unknown): void;
  /** As an array's: the results, in a plain array. */
  map<U>(visit: Visit<T, U>, thisArg?: unknown): U[];
  /** As an array's: the items that pass, in a plain array. Struct items are still views. */
  filter<S extends T>(test: (item: T, index: number, list: List<T>) => item is S, thisArg?: unknown): S[];
  filter(test: Visit<T, unknown>, thisArg?: unknown): T[];
  /** As an array's. With no initial value, an empty list throws. */
  reduce(step: (result: T, item: T, index: number, list: List<T>) => T): T;
  reduce(step: (result: T, item: T, index: number, list: List<T>) => T, initial: T): T;
  reduce<U>(step: (result: U, item: T, index: number, list: List<T>) => U, initial: U): U;
  /** As an array's. */
  find<S extends T>(
    test: (item: T, index: number, list: List<T>) => item is S,
    thisArg?: unknown,
  ): S | undefined;
  find(test: Visit<T, unknown>, thisArg?: unknown): T | undefined;
  /** As an array's. */
  findIndex(test: Visit<T, unknown>, thisArg?: unknown): number;
  /** As an array's. */
  some(test: Visit<T, unknown>, thisArg?: unknown): boolean;
  /** As an array's. */
  every(test: Visit<T, unknown>, thisArg?: unknown): boolean;
  /** As an array's, but structs, tuples and bytes match by their content. */
  includes(value: Encodable<T>, from?: number): boolean;
  /** As `includes`. A view of one of this list's items gives that item's index. */
  indexOf(value: Encodable<T>, from?: number): number;
  /** As an array's. */
  join(separator?: string): string;
  /** As an array's: some items, in a plain array. `subarray` gives a list over the same memory. */
  slice(start?: number, end?: number): T[];

  /**
   * Sorts fixed-size items by moving their bytes. Equal items keep their order. The default order is that of
   * `binarySearch`, so numbers sort by value.
   *
   * @example
   * rows.sort((a, b) => a.time - b.time);
   */
  sort(compare?: (a: T, b: T) => number): this;
  /** Reverses fixed-size items in place. */
  reverse(): this;
  /** As an array's, for fixed-size items: each gets a copy of the value. */
  fill(value: Encodable<T>, start?: number, end?: number): this;
  /** As an array's, for fixed-size items. */
  copyWithin(target: number, start?: number, end?: number): this;
  /** Exchanges two fixed-size items. An index out of range throws. */
  swap(i: number, j: number): void;

  /** A copy of a list of numbers, in the narrowest typed array that holds them. */
  toTypedArray(): Unshared<TypedArrayOf<T>>;
  /** A typed array over the same memory. Throws where byte order or alignment forbids that. */
  asTypedArray(): TypedArrayOf<T>;
}
