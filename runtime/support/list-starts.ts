// Finds where the items of a list start, when they vary in size.
import { $short } from "./failures.js";
import type { Items, Starts } from "./list-state.js";
import type { Data } from "./memory.js";

// A plain array is quicker to make, but lies on the engine's heap, which is far smaller than a file may be.
const MOST_ON_HEAP = 4096;

/** The starts of `count` items or, with no count, of as many as end exactly at `end`. */
export function findStarts(
  items: Pick<Items, "measure">,
  data: Data,
  at: number,
  end: number,
  count: number | undefined,
  little: boolean,
  path: string,
): Starts {
  let starts: number[] | Uint32Array | Float64Array = [0];
  let index = 0;
  for (let start = at; count === undefined ? start < end : index < count;) {
    const next = items.measure!(data, start, end, little, path, index);
    if (next > end) $short(`${path}[${index}]`, start, next - start, end, true);
    if (++index >= MOST_ON_HEAP && index === starts.length) {
      // With no count, every item takes at least one byte, which bounds the number that can follow.
      const room: number = index + 1 + Math.min(index, count ?? end - next);
      const grown: Uint32Array | Float64Array = new (end - at < 2 ** 32 ? Uint32Array : Float64Array)(room);
      grown.set(starts);
      starts = grown;
    }
    starts[index] = next - at;
    start = next;
  }
  return Array.isArray(starts) ? starts : starts.subarray(0, index + 1);
}
