// The methods that move a list's items. They move bytes, so no item is lost to a view of its old place.
import { $unsupported } from "./failures.js";
import { checkFunction } from "./list-reads.js";
import { bytesIn, type ListState } from "./list-state.js";
import { $copy, $span } from "./memory.js";
import { compareItems, refuseOrder, relativeBound } from "./search.js";
import { withPlainTuples } from "./plain-tuples.js";

type Compare = (a: unknown, b: unknown) => unknown;

/** The list's bytes, over the same memory, and the size of an item. */
function memoryOf(list: ListState, method: string): [bytes: Uint8Array, size: number] {
  const { size } = list.$items;
  if (size === 0) {
    const advice = "edit the array that toPlain gives, and encode that";
    $unsupported(
      list.$path,
      `has items that vary in size, so ${method} cannot move them in place: ${advice}`,
    );
  }
  return [bytesIn(list), size];
}

function exchange(bytes: Uint8Array, size: number, i: number, j: number): void {
  for (let a = i * size, b = j * size, stop = a + size; a < stop; a++, b++) {
    const byte = bytes[a];
    bytes[a] = bytes[b];
    bytes[b] = byte;
  }
}

/** The order of `binarySearch`, with NaN last, as a typed array sorts it. */
function naturalOrder(a: unknown, b: unknown): number {
  const [isLeftNaN, isRightNaN] = [Number.isNaN(a), Number.isNaN(b)];
  return isLeftNaN || isRightNaN ? Number(isLeftNaN) - Number(isRightNaN) : compareItems(a, b);
}

/** The indices of the items, in sorted order. Equal items keep theirs. */
function sortedIndices(list: ListState, compare: Compare | undefined): Uint32Array {
  const indices = new Uint32Array(list.$length).map((_, index) => index);
  // Items are read for each comparison: a view of every one would take many times the list's own memory.
  const item = (index: number): unknown => withPlainTuples(() => list.$get(index));
  return indices.sort((i, j) => {
    const [a, b] = [item(i), item(j)];
    const side = compare ? Number(compare(a, b)) || 0 : naturalOrder(a, b);
    return Number.isNaN(side) ? refuseOrder(side, list.$path, i) : side || i - j;
  });
}

export const listEdits = {
  sort(this: ListState, compare?: Compare): ListState {
    if (compare !== undefined) checkFunction(this, "sort", compare);
    memoryOf(this, "sort");
    const indices = sortedIndices(this, compare);
    // Asked for again, as `compare` may have detached the buffer.
    const [bytes, size] = memoryOf(this, "sort");
    const before = bytes.slice();
    indices.forEach((from, to) => {
      for (let i = 0; i < size; i++) bytes[to * size + i] = before[from * size + i];
    });
    return this;
  },

  reverse(this: ListState): ListState {
    const [bytes, size] = memoryOf(this, "reverse");
    for (let low = 0, high = this.$length - 1; low < high; low++, high--) exchange(bytes, size, low, high);
    return this;
  },

  swap(this: ListState, i: number, j: number): void {
    const [bytes, size] = memoryOf(this, "swap");
    exchange(bytes, size, this.$checked(i), this.$checked(j));
  },

  fill(this: ListState, value: unknown, start = 0, end = Infinity): ListState {
    const { $data: data, $length: length } = this;
    const [, size] = memoryOf(this, "fill");
    const [first, stop] = [relativeBound(start, length), relativeBound(end, length)];
    if (first >= stop) return this;
    const item = $copy(data, this.$start(first), this.$start(first + 1));
    const target = data instanceof DataView ? new DataView(item.buffer) : item;
    this.$items.write(target, 0, size, this.$little, this.$path, first, value);
    const bytes = $span(data, this.$start(first), this.$start(stop));
    bytes.set(item);
    for (let filled = size; filled < bytes.length; filled *= 2) bytes.copyWithin(filled, 0, filled);
    return this;
  },

  copyWithin(this: ListState, target: number, start = 0, end = Infinity): ListState {
    const [bytes, size] = memoryOf(this, "copyWithin");
    const [to, from, stop] = [target, start, end].map((index) => relativeBound(index, this.$length) * size);
    bytes.copyWithin(to, from, stop);
    return this;
  },
};
