// The methods that a list shares with arrays, and that change nothing.
import { $unsupported, showKind } from "./failures.js";
import type { ListState } from "./list-state.js";
import { compareItems, relativeBound, search } from "./search.js";
import { isView } from "./view.js";

type Visit = (item: unknown, index: number, list: unknown) => unknown;

/** Checked before any item is, so that an empty list refuses it too. */
export function checkFunction(list: ListState, method: string, given: unknown): void {
  if (typeof given !== "function")
    $unsupported(list.$path, `needs a function for ${method}, not ${showKind(given)}`);
}

/** The first index for which `visit` gives something truthy, or -1. */
function findFirst(list: ListState, visit: (item: unknown, index: number) => unknown, from = 0): number {
  for (let index = from; index < list.$length; index++) if (visit(list.$get(index), index)) return index;
  return -1;
}

/** A caller's function, as an array's method would call it. */
function bound(
  list: ListState,
  method: string,
  visit: Visit,
  self: unknown,
): (item: unknown, index: number) => unknown {
  checkFunction(list, method, visit);
  return (item, index) => visit.call(self, item, index, list);
}

/** The index of the item whose bytes `value` lies over, if it does. */
function indexOver(list: ListState, value: unknown): number | undefined {
  const [memory, offset] = isView(value) ? [value.$data, value.$offset] : [value, 0];
  if (!ArrayBuffer.isView(memory) || memory.buffer !== list.$data.buffer) return undefined;
  const start = memory.byteOffset + offset - list.$data.byteOffset;
  const { index } = search(list.$path, 0, list.$length, (i) => (list.$start(i + 1) <= start ? -1 : 1));
  return index < list.$length && start >= list.$offset ? index : undefined;
}

/** Each read of a struct gives a new view, so objects match by their content, and a list's own by their place. */
function indexOf(list: ListState, value: unknown, from: number): number {
  const first = relativeBound(from, list.$length);
  if (typeof value !== "object" || value === null) return findFirst(list, (item) => item === value, first);
  const isSame = (item: unknown): boolean => compareItems(item, value, true) === 0;
  const ownIndex = indexOver(list, value);
  if (ownIndex === undefined || ownIndex < first) return findFirst(list, isSame, first);
  // A field that holds NaN equals nothing, not even itself.
  const own = list.$get(ownIndex);
  const isItself = isView(own) && isView(value) && own.$type.id === value.$type.id;
  return isItself || isSame(own) ? ownIndex : findFirst(list, isSame, first);
}

function slice(list: ListState, start: number, end: number): unknown[] {
  const items: unknown[] = [];
  const stop = relativeBound(end, list.$length);
  for (let index = relativeBound(start, list.$length); index < stop; index++) items.push(list.$get(index));
  return items;
}

export const listReads = {
  forEach(this: ListState, visit: Visit, self?: unknown): void {
    checkFunction(this, "forEach", visit);
    for (let index = 0; index < this.$length; index++) visit.call(self, this.$get(index), index, this);
  },

  map(this: ListState, visit: Visit, self?: unknown): unknown[] {
    checkFunction(this, "map", visit);
    const results: unknown[] = [];
    for (let index = 0; index < this.$length; index++)
      results.push(visit.call(self, this.$get(index), index, this));
    return results;
  },

  filter(this: ListState, visit: Visit, self?: unknown): unknown[] {
    checkFunction(this, "filter", visit);
    const kept: unknown[] = [];
    for (let index = 0; index < this.$length; index++) {
      const item = this.$get(index);
      if (visit.call(self, item, index, this)) kept.push(item);
    }
    return kept;
  },

  reduce(this: ListState, step: (...args: unknown[]) => unknown, ...initial: unknown[]): unknown {
    checkFunction(this, "reduce", step);
    let index = 0;
    let result = initial.length > 0 ? initial[0] : this.$get(index++);
    for (; index < this.$length; index++) result = step(result, this.$get(index), index, this);
    return result;
  },

  find(this: ListState, visit: Visit, self?: unknown): unknown {
    const test = bound(this, "find", visit, self);
    let last: unknown;
    return findFirst(this, (item, index) => test((last = item), index)) < 0 ? undefined : last;
  },

  findIndex(this: ListState, visit: Visit, self?: unknown): number {
    return findFirst(this, bound(this, "findIndex", visit, self));
  },

  some(this: ListState, visit: Visit, self?: unknown): boolean {
    return findFirst(this, bound(this, "some", visit, self)) >= 0;
  },

  every(this: ListState, visit: Visit, self?: unknown): boolean {
    const test = bound(this, "every", visit, self);
    return findFirst(this, (item, index) => !test(item, index)) < 0;
  },

  indexOf(this: ListState, value: unknown, from = 0): number {
    return indexOf(this, value, from);
  },

  includes(this: ListState, value: unknown, from = 0): boolean {
    if (!Number.isNaN(value)) return indexOf(this, value, from) >= 0;
    return findFirst(this, Number.isNaN, relativeBound(from, this.$length)) >= 0;
  },

  slice(this: ListState, start = 0, end = Infinity): unknown[] {
    return slice(this, start, end);
  },

  join(this: ListState, separator?: string): string {
    return slice(this, 0, Infinity).join(separator);
  },

  toString(this: ListState): string {
    return slice(this, 0, Infinity).join();
  },
};
