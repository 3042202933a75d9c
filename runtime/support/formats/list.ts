// A list whose items depend on what holds them, or are read by a formula. They cannot be written on a copy.
import { $unsupported } from "../failures.js";
import { $fromDecimal, itemsOf } from "../inputs.js";
import { listEdits } from "../list-edits.js";
import { findStarts } from "../list-starts.js";
import type { Items, Starts } from "../list-state.js";
import { $list, List } from "../list.js";
import type { Data } from "../memory.js";
import { once } from "../notes.js";
import { copyOf } from "../plain.js";
import { checkRange, relativeBound } from "../search.js";
import { $emptyItem, $limitGrowth } from "./limits.js";
import { undoing } from "./undo.js";
import { jsonOfAll, plainOf, whole } from "./view.js";

/** What such a list does beyond what its `Items` do. */
export interface Rules {
  /** The index that its first item has in the list that it was cut from. */
  readonly first: number;
  /** Checks a write to the items from `start` up to `stop`, and undoes it if it fails. */
  guard?(list: List, start: number, stop: number, value: unknown, write: () => void): void;
  /** The item, made to check writes to its own fields. */
  watch?(item: unknown, list: List, index: number): unknown;
}

function makeClass(): new (list: List, rules: Rules) => List {
  class FormatList extends List {
    constructor(
      list: List,
      readonly $rules: Rules,
    ) {
      super(list.$items, list.$data, list.$offset, list.$length, list.$little, list.$path, list.$starts);
      // Inlined code goes straight to the memory of a list whose items it knows.
      (this as { $item: string }).$item = "";
    }

    $write(start: number, stop: number, value: unknown, write: () => void): void {
      if (this.$rules.guard) this.$rules.guard(this, start, stop, value, write);
      else undoing(this.$data, this.$start(start), this.$start(stop), write);
    }

    override $get(key: unknown): unknown {
      const item = super.$get(key);
      return this.$rules.watch ? this.$rules.watch(item, this, Number(key)) : item;
    }

    override $set(key: unknown, value: unknown): void {
      const index = this.$checked(key);
      this.$write(index, index + 1, value, () => super.$set(index, value));
    }

    override set(items: ArrayLike<unknown> | Iterable<unknown>, start = 0): void {
      // Copied first, as they may lie in the bytes that are written.
      const given = itemsOf(items, this.$path).map((item) => copyOf(item, new Map()));
      const values = this.$items.numbers?.array.startsWith("Big") ? given.map($fromDecimal) : given;
      checkRange(this.$path, start, start + values.length, this.$length);
      this.$write(start, start + values.length, values, () =>
        values.forEach((value, i) => super.$set(start + i, value)),
      );
    }

    fill(value: unknown, start = 0, end = Infinity): this {
      const [first, stop] = [relativeBound(start, this.$length), relativeBound(end, this.$length)];
      if (first < stop) this.set(new Array(stop - first).fill(value), first);
      return this;
    }

    /** Runs `edit`, which moves bytes into the items of these ranges, or else changes nothing. */
    $move(method: string, ranges: [start: number, stop: number][], edit: () => unknown): this {
      if (this.$items.isPlaced && this.$items.size > 0)
        $unsupported(
          this.$path,
          `has items that depend on where they lie, so ${method} cannot move them: use encode`,
        );
      const guarded = ranges.reduce(
        (inner, [start, stop]) =>
          () =>
            this.$write(start, stop, this, inner),
        edit,
      );
      (this.$rules.guard ? guarded : edit)();
      return this;
    }

    sort(...args: Parameters<typeof listEdits.sort>): this {
      return this.$move("sort", [[0, this.$length]], () => listEdits.sort.apply(this, args));
    }

    reverse(): this {
      return this.$move("reverse", [[0, this.$length]], () => listEdits.reverse.call(this));
    }

    swap(i: number, j: number): void {
      const ranges = [i, j].map((key): [number, number] => [this.$checked(key), this.$checked(key) + 1]);
      this.$move("swap", ranges, () => listEdits.swap.call(this, i, j));
    }

    copyWithin(target: number, start = 0, end = Infinity): this {
      const [to, from, stop] = [target, start, end].map((index) => relativeBound(index, this.$length));
      const range: [number, number] = [to, Math.min(this.$length, to + Math.max(0, stop - from))];
      return this.$move("copyWithin", [range], () => listEdits.copyWithin.call(this, to, from, stop));
    }

    override subarray(start = 0, end = this.$length): List {
      return withRules(fromIndex(super.subarray(start, end), start), {
        ...this.$rules,
        first: this.$rules.first + start,
      });
    }

    $plain(): unknown {
      return whole(this, plainOf);
    }

    override toJSON(): unknown[] {
      return whole(this, jsonOfAll) as unknown[];
    }
  }

  // Without this, the constructor's assignment would go to the proxy that serves indices.
  Object.defineProperty(FormatList.prototype, "$rules", { writable: true });
  return FormatList;
}

/** Made on first use, so that a bundle with no such list can drop it. */
let listClass: ReturnType<typeof makeClass> | undefined;

export function withRules(list: List, rules: Rules): List {
  return new (listClass ??= makeClass())(list, rules);
}

export function rulesOf(list: List): Rules {
  return (list as { $rules?: Rules }).$rules ?? { first: 0 };
}

/** The generated `Items` of a whole format, whose methods take a context after their other arguments. */
interface ItemsInContext extends Omit<Items, "read" | "write" | "measure"> {
  read(...args: unknown[]): unknown;
  write(...args: unknown[]): void;
  measure?(...args: unknown[]): number;
}

/** Calls each method with `context`, and with `first` added to the index. */
function bound(items: ItemsInContext, context: unknown, first: number): Items {
  return {
    ...items,
    read: (data, at, end, little, path, index) =>
      items.read(data, at, end, little, path, index + first, context),
    write: (data, at, end, little, path, index, value) =>
      items.write(data, at, end, little, path, index + first, value, context),
    measure:
      items.measure &&
      ((data, at, end, little, path, index) =>
        items.measure!(data, at, end, little, path, index + first, context)),
  };
}

/** A part of a list, whose items keep the `$index` that they had. */
function fromIndex(list: List, first: number): List {
  return Object.assign(list, { $items: bound(list.$items, undefined, first) });
}

/** A list that `list<T>` makes has not been measured, and would never end at an item of no bytes. */
function advancing(items: Items, count: number | undefined): Items {
  const measure: Items["measure"] = (data, at, end, little, path, index) => {
    const next = items.measure!(data, at, end, little, path, index);
    if (next === at && !items.mayBeEmpty && index + 1 !== count) $emptyItem(`${path}[${index}]`, at);
    return next;
  };
  return { ...items, measure };
}

/** As `$list` or `$variableList`, for items that take a `context`. */
export function $formatList(
  generated: ItemsInContext,
  context: unknown,
  data: Data,
  at: number,
  end: number,
  count: number | undefined,
  little: boolean,
  path: string,
): List {
  const items = context === undefined ? generated : bound(generated, context, 0);
  const list = $list(items, data, at, count ?? 0, little, path);
  if (!items.measure) return withRules(list, { first: 0 });
  const find = (): Starts =>
    $limitGrowth(data, path, () => findStarts(advancing(items, count), data, at, end, count, little, path));
  // Items of no bytes take time to step over too.
  const starts = once(generated, data, at, end + (count ?? 0), `${little} ${count}`, find);
  return withRules(Object.assign(list, { $starts: starts, $length: starts.length - 1 }), { first: 0 });
}
