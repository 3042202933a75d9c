// What a Reader can be asked for, and how many bytes each request takes.
import type { ByteOrder, Layout } from "../layout.js";
import type { Methods } from "../support/layout-code.js";
import { withNotes, type Notes } from "../support/notes.js";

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

/** Measures a record that may still be arriving. Its bytes stay as they are, so each call goes on from the last. */
function resuming(layout: Layout<unknown>, endian: ByteOrder | undefined): Demand["measure"] {
  let notes: Notes | undefined;
  return (bytes, at) => {
    if (notes) return withNotes(notes, () => layout.measure(bytes, at, endian));
    const size = layout.measure(bytes, at, endian);
    if (at + size > bytes.length) notes = [];
    return size;
  };
}

/** Present if a value depends on bytes after it. */
export function reachOf(layout: Layout<unknown>): Methods["~reach"] {
  return (layout as Partial<Methods>)["~reach"];
}

/** Whether only the end of the stream settles those bytes, as with `$rest` or an `At`. */
function awaitsEnd(layout: Layout<unknown>): boolean {
  const reach = reachOf(layout);
  return reach !== undefined && reach !== "terminator";
}

export function oneValue(layout: Layout<unknown>, endian: ByteOrder | undefined): Demand {
  const { name } = layout;
  const takesRest = layout.takesRest || awaitsEnd(layout);
  const isVariable = layout.size === undefined;
  return {
    name,
    isOptional: true,
    takesRest,
    isVariable,
    measure: resuming(layout, endian),
  };
}

export function manyValues(layout: Layout<unknown>, count: number, endian: ByteOrder | undefined): Demand {
  // Values that have been measured stay measured while more bytes come.
  let [measured, size] = layout.size === undefined ? [0, 0] : [count, count * layout.size];
  const measureOne = resuming(layout, endian);
  return {
    name: `List<${layout.name}>`,
    isOptional: false,
    takesRest: count > 0 && awaitsEnd(layout),
    isVariable: layout.size === undefined,
    measure(bytes, at) {
      for (; measured < count; measured++) {
        const next = size + measureOne(bytes, at + size);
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
