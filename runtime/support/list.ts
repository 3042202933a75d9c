import { NoCopyError } from "../error.js";
import type { SearchResult } from "../list.js";
import { $native } from "./endian.js";
import { $moved, $short, $whole } from "./failures.js";
import { $fromDecimal, itemsOf } from "./inputs.js";
import { listEdits } from "./list-edits.js";
import { listReads } from "./list-reads.js";
import { findStarts } from "./list-starts.js";
import type { Items, ListState, Starts } from "./list-state.js";
import { typedArrayMethods } from "./list-typed-arrays.js";
import { $atomically, type Data } from "./memory.js";
import { once } from "./notes.js";
import { checkRange, compareItems, relativeIndex, search } from "./search.js";
import { withPlainTuples } from "./plain-tuples.js";
import { INSPECT, inspectItems, jsonOf } from "./view.js";

/** Whether a property key was meant as an index, as `list[-1]` and `list[undefined]` were. */
function isIndexKey(key: string | symbol): key is string {
  return typeof key === "string" && (String(Number(key)) === key || key === "undefined" || key === "null");
}

/** The full index check, behind the quick one that emitted code makes. */
export function $index(index: unknown, length: number, path: string): number {
  const key = String(index);
  const position = isIndexKey(key) ? Number(key) : NaN;
  if (Number.isInteger(position) && position >= 0 && position < length) return position;
  throw new NoCopyError("bounds", path, `${path} has ${length} items, so it has no index ${key}`);
}

class ListIterator {
  private index = 0;

  constructor(private readonly list: List) {}

  next(): IteratorResult<unknown> {
    const done = this.index >= this.list.$length;
    return { done, value: done ? undefined : this.list.$get(this.index++) } as IteratorResult<unknown>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

export class List implements ListState {
  readonly $item: string;

  constructor(
    readonly $items: Items,
    readonly $data: Data,
    readonly $offset: number,
    readonly $length: number,
    readonly $little: boolean,
    readonly $path: string,
    readonly $starts: Starts | undefined,
  ) {
    this.$item = $items.id;
  }

  get length(): number {
    return this.$length;
  }

  get $end(): number {
    return this.$start(this.$length);
  }

  get $native(): boolean {
    return $native;
  }

  $start(index: number): number {
    const starts = this.$starts;
    return this.$offset + (starts ? starts[index] - starts[0] : index * this.$items.size);
  }

  /** A variable-size item's place was found when the list was made, and a write may have moved it since. */
  $assertInPlace(index: number): void {
    const end = this.$start(index + 1);
    if (this.$items.measure?.(this.$data, this.$start(index), end, this.$little, this.$path, index) !== end)
      $moved(`${this.$path}[${index}]`);
  }

  $checked(key: unknown): number {
    const isPlain = typeof key === "number" && key >>> 0 === key && key < this.$length;
    const index = isPlain ? key : $index(key, this.$length, this.$path);
    if (this.$starts) this.$assertInPlace(index);
    return index;
  }

  $get(key: unknown): unknown {
    const index = this.$checked(key);
    return this.$items.read(
      this.$data,
      this.$start(index),
      this.$start(index + 1),
      this.$little,
      this.$path,
      index,
    );
  }

  $set(key: unknown, value: unknown): void {
    const index = this.$checked(key);
    const [start, end] = [this.$start(index), this.$start(index + 1)];
    this.$items.write(this.$data, start, end, this.$little, this.$path, index, value);
  }

  "~peek"(key: unknown): unknown {
    // A list that was cast to a struct is asked for a field.
    return withPlainTuples((): unknown =>
      typeof key === "number" ? this.$get(key) : Reflect.get(this, key as PropertyKey),
    );
  }

  at(index: number): unknown {
    const position = relativeIndex(index, this.$length);
    return position === undefined ? undefined : this.$get(position);
  }

  [Symbol.iterator](): IterableIterator<unknown> {
    return new ListIterator(this);
  }

  *entries(): IterableIterator<[number, unknown]> {
    for (let index = 0; index < this.$length; index++) yield [index, this.$get(index)];
  }

  set(items: ArrayLike<unknown> | Iterable<unknown>, start = 0): void {
    if (this.$items.numbers?.set?.(this, items, start)) return;
    const given = itemsOf(items, this.$path);
    const values = this.$items.numbers?.array.startsWith("Big") ? given.map($fromDecimal) : given;
    checkRange(this.$path, start, start + values.length, this.$length);
    values.forEach((_, i) => this.$checked(start + i));
    const base = this.$start(start);
    $atomically(this.$data, base, this.$start(start + values.length), (copy) => {
      values.forEach((value, i) => {
        const [at, end] = [this.$start(start + i) - base, this.$start(start + i + 1) - base];
        this.$items.write(copy, at, end, this.$little, this.$path, start + i, value);
      });
    });
  }

  subarray(start = 0, end = this.$length): List {
    checkRange(this.$path, start, end, this.$length);
    const all = this.$starts;
    const starts = ArrayBuffer.isView(all) ? all.subarray(start, end + 1) : all?.slice(start, end + 1);
    return new List(
      this.$items,
      this.$data,
      this.$start(start),
      end - start,
      this.$little,
      this.$path,
      starts,
    );
  }

  toArray(): unknown[] {
    return Array.from(this);
  }

  binarySearch(target: unknown, start = 0, end = this.$length): SearchResult {
    checkRange(this.$path, start, end, this.$length);
    const order =
      typeof target === "function"
        ? (target as (item: unknown) => number)
        : (item: unknown) => compareItems(item, target);
    return search(this.$path, start, end, (index) => order(this.$get(index)));
  }

  toJSON(): unknown[] {
    return withPlainTuples(() => Array.from(this, jsonOf));
  }

  [INSPECT](): unknown[] {
    return inspectItems(this.$length, (index) => this.$get(index));
  }
}

export function isList(value: unknown): value is List {
  return (value as List | undefined)?.$items !== undefined;
}

let isComplete = false;

/** Done when the first list is made, so that a bundle with no list can drop all of this. */
function completeClass(): void {
  isComplete = true;
  for (const [name, value] of Object.entries({ ...listReads, ...listEdits, ...typedArrayMethods })) {
    Object.defineProperty(List.prototype, name, { value, writable: true, configurable: true });
  }
  makeIndexable();
}

/** Makes `list[i]` work with a proxy at the end of the prototype chain, which nothing but an index reaches. */
function makeIndexable(): void {
  // Without these, the constructor's assignments would go to the proxy too.
  for (const name of ["$item", "$items", "$data", "$offset", "$length", "$little", "$path", "$starts"]) {
    Object.defineProperty(List.prototype, name, { writable: true });
  }
  const indices: ProxyHandler<object> = {
    get: (target, key, list: List): unknown =>
      isIndexKey(key) ? list.$get(key) : Reflect.get(target, key, list),
    set(target, key, value, list: List): boolean {
      if (!isIndexKey(key)) return Reflect.set(target, key, value, list);
      list.$set(key, value);
      return true;
    },
    // This trap is not told which list is asked. Array methods called on a list would take `false` for a hole.
    has: (target, key) => (typeof key === "string" && /^\d+$/.test(key)) || Reflect.has(target, key),
  };
  Object.setPrototypeOf(List.prototype, new Proxy({}, indices));
}

export function $list(
  items: Items,
  data: Data,
  at: number,
  length: number,
  little: boolean,
  path: string,
): List {
  if (!isComplete) completeClass();
  return new List(items, data, at, length, little, path, undefined);
}

/** A list of `count` variable-size items or, with no count, of as many as end exactly at `end`. */
export function $variableList(
  items: Items,
  data: Data,
  at: number,
  end: number,
  count: number | undefined,
  little: boolean,
  path: string,
): List {
  if (!isComplete) completeClass();
  const find = (): Starts => findStarts(items, data, at, end, count, little, path);
  const owner = count === undefined ? items : items.id && `${items.id} ${count}`;
  const starts = owner ? once(owner, data, at, end, little, find) : find();
  return new List(items, data, at, starts.length - 1, little, path, starts);
}

/** Checks the arguments of `list` for items of at least `size` bytes, and returns the count. */
export function $listLength(data: Data, offset: number, count: unknown, size: number, path: string): number {
  const rest = data.byteLength - $whole(path, "the offset", offset);
  const length = count === undefined ? Math.max(0, Math.ceil(rest / size)) : $whole(path, "the count", count);
  if (length * size <= rest) return length;
  if (count !== undefined || rest < 0) $short(path, offset, length * size, data.byteLength);
  const problem = `the ${rest} bytes from offset ${offset} do not divide into items of ${size}`;
  throw new NoCopyError("bounds", path, `${path} has no count, and ${problem}`);
}
