// A list of numbers as a typed array.
import { $native } from "./endian.js";
import { $unsupported } from "./failures.js";
import { bytesIn, type ListState, type Numbers } from "./list-state.js";
import { loanOf } from "./loan.js";
import type { Data } from "./memory.js";
import { checkRange } from "./search.js";
import { swapByBytes } from "./swap.js";

interface TypedArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  new (source: number | ArrayBufferLike, offset?: number, length?: number): Record<number, unknown>;
}

function classCalled(name: string): TypedArrayClass {
  return (globalThis as unknown as Record<string, TypedArrayClass>)[name];
}

function numbersOf(list: ListState): [Numbers, TypedArrayClass] {
  const problem =
    "has no typed array: its items are not numbers of up to 64 bits, or an older nocopy compiled it";
  const numbers = list.$items.numbers ?? $unsupported(list.$path, problem);
  return [numbers, classCalled(numbers.array)];
}

function isInHostOrder(list: ListState, { little }: Numbers): boolean {
  return list.$items.size === 1 || (little ?? list.$little) === $native;
}

/** The `length` numbers at `at` as a typed array over the same memory, if their order and alignment allow one. */
export function $asNumbers(
  data: Data,
  at: number,
  length: number,
  array: string,
  little: boolean,
): object | undefined {
  const TypedArray = classCalled(array);
  const unit = TypedArray.BYTES_PER_ELEMENT;
  const start = data.byteOffset + at;
  const isUsable = (unit === 1 || little === $native) && start % unit === 0;
  return isUsable && at + length * unit <= data.byteLength
    ? new TypedArray(data.buffer, start, length)
    : undefined;
}

/** Does the work of `set` in one copy, if `items` is a typed array that stores them as the list does. */
export function $setNumbers(list: ListState, items: unknown, start: number): boolean {
  const { size } = list.$items;
  const { array, little = list.$little } = list.$items.numbers!;
  const loan = loanOf(items, array, size, little, size);
  if (!loan) return false;
  checkRange(list.$path, start, start + loan.size / size, list.$length);
  loan.putInView(list.$data, list.$start(start));
  return true;
}

export const typedArrayMethods = {
  toTypedArray(this: ListState): object {
    const [numbers, TypedArray] = numbersOf(this);
    if (numbers.isExact) {
      const bytes = bytesIn(this).slice();
      if (!isInHostOrder(this, numbers)) swapByBytes(bytes, 0, bytes.length, this.$items.size);
      return new TypedArray(bytes.buffer);
    }
    const array = new TypedArray(this.$length);
    for (let index = 0; index < this.$length; index++) array[index] = this.$get(index);
    return array;
  },

  asTypedArray(this: ListState): object {
    const [numbers, TypedArray] = numbersOf(this);
    const { buffer, byteOffset } = bytesIn(this);
    const refuse = (reason: string): never =>
      $unsupported(
        this.$path,
        `cannot be viewed as a typed array, since ${reason}: toTypedArray() makes a copy`,
      );
    if (!numbers.isExact) refuse("none stores and checks items as it does");
    if (!isInHostOrder(this, numbers)) refuse("its byte order is not this host's");
    const align = TypedArray.BYTES_PER_ELEMENT;
    if (byteOffset % align !== 0)
      refuse(`it starts at byte ${byteOffset} of its buffer, no multiple of ${align}`);
    return new TypedArray(buffer, byteOffset, this.$length);
  },
};
