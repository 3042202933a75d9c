/* eslint-disable @typescript-eslint/ban-ts-comment -- compilers disagree on whether there is an error */
import type { Encodable } from "./derived.js";
import type { Field, Length } from "./fields.js";

/** The position of a match, or else the position at which inserting would keep the order. */
export interface SearchResult {
  readonly found: boolean;
  readonly index: number;
}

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
  /** Searches a sorted list for a number, bigint, boolean or string. Text sorts by code point. */
  binarySearch(target: T, start?: number, end?: number): SearchResult;
}
