// What a list holds, as its methods and emitted code see it.
import { $span, type Data } from "./memory.js";

type Place = [data: Data, at: number, end: number, little: boolean, path: string, index: number];

/** How items that are numbers go into a typed array. */
export interface Numbers {
  /** The name of the narrowest typed array that holds each of them. */
  readonly array: string;
  /** Whether an item is stored as that array stores it, and every stored value is valid. */
  readonly isExact: boolean;
  /** Present where the items have a byte order of their own. */
  readonly little?: boolean;
  /** `$setNumbers`, for exact items. It comes from generated code, so that other programs do not bundle it. */
  readonly set?: (list: ListState, items: unknown, start: number) => boolean;
}

/** The generated code for one type of item on one kind of memory. */
export interface Items {
  /** The item layout's identity, where the memory is a DataView; otherwise empty. */
  readonly id: string;
  /** Zero for variable-size items, which have `measure`. */
  readonly size: number;
  readonly numbers?: Numbers;
  /** Whether any item may take no bytes, as those that read `$index` may. */
  readonly mayBeEmpty?: boolean;
  /** Whether an item's meaning depends on where it lies, so that it cannot be moved. */
  readonly isPlaced?: boolean;
  read(...place: Place): unknown;
  write(...placeAndValue: [...Place, unknown]): void;
  measure?(...place: Place): number;
}

/** Where each variable-size item starts, and where the last ends. Only their distances from the first count. */
export type Starts = readonly number[] | Uint32Array | Float64Array;

export interface ListState {
  readonly $items: Items;
  readonly $data: Data;
  readonly $offset: number;
  readonly $length: number;
  readonly $end: number;
  readonly $little: boolean;
  readonly $path: string;
  $start(index: number): number;
  $checked(key: unknown): number;
  $get(key: unknown): unknown;
}

/** The list's bytes, over the same memory. */
export function bytesIn(list: ListState): Uint8Array {
  return $span(list.$data, list.$offset, list.$end);
}
