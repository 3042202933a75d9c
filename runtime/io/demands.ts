// What a Reader can be asked for, and how many bytes each request takes.
import type { ByteOrder, Layout } from "../layout.js";

export interface Demand {
  /** For messages. */
  readonly name: string;
  /** Whether the stream may end just before it. */
  readonly isOptional: boolean;
  /** Whether it runs to the end of the stream. */
  readonly takesRest?: boolean;
  /** Whether `measure` may give only a lower bound. */
  readonly isVariable?: boolean;
  /** The size of what starts at `at`, or a lower bound that exceeds the bytes there. */
  measure(bytes: Uint8Array, at: number): number;
}

export function oneValue(layout: Layout<unknown>, endian: ByteOrder | undefined): Demand {
  const { name, takesRest } = layout;
  const isVariable = layout.size === undefined;
  return {
    name,
    isOptional: true,
    takesRest,
    isVariable,
    measure: (bytes, at) => layout.measure(bytes, at, endian),
  };
}

export function manyValues(layout: Layout<unknown>, count: number, endian: ByteOrder | undefined): Demand {
  // Values that have been measured stay measured while more bytes come.
  let [measured, size] = layout.size === undefined ? [0, 0] : [count, count * layout.size];
  return {
    name: `List<${layout.name}>`,
    isOptional: false,
    isVariable: layout.size === undefined,
    measure(bytes, at) {
      for (; measured < count; measured++) {
        const next = size + layout.measure(bytes, at + size, endian);
        if (at + next > bytes.length) return next + (count - measured - 1) * layout.minSize;
        size = next;
      }
      return size;
    },
  };
}

/** The size of the whole records from `start` on, up to one that is too large or cannot be measured. */
export function wholeRecords(
  layout: Layout<unknown>,
  bytes: Uint8Array,
  start: number,
  limit: number,
  endian: ByteOrder | undefined,
): number {
  const available = bytes.length - start;
  if (layout.size !== undefined) return available - (available % layout.size);
  let total = 0;
  try {
    while (total < available) {
      const size = layout.measure(bytes, start + total, endian);
      if (size > limit || total + size > available) break;
      total += size;
    }
  } catch {
    // The good records come first. The next read starts at the bad one, and throws.
  }
  return total;
}
