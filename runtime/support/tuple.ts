// A tuple reads as an array of the values that it has then. Writing to a member stores it in the bytes too.
import { $native } from "./endian.js";
import { INSPECT } from "./inspect.js";

let wantsCopies = false;

/** What `read` gives, with tuples as plain arrays. Those are far quicker to make, for code that only reads them. */
export function withPlainTuples<R>(read: () => R): R {
  const outer = wantsCopies;
  wantsCopies = true;
  try {
    return read();
  } finally {
    wantsCopies = outer;
  }
}

/** `write` stores one member, and returns what that reads as afterwards. */
export function $tuple(values: unknown[], write: (index: number, value: unknown) => unknown): unknown[] {
  if (wantsCopies) return values;
  // Accessors, since a Proxy could not be cloned or posted to a worker.
  const tuple: unknown[] = [];
  for (let index = 0; index < values.length; index++) {
    Object.defineProperty(tuple, index, {
      enumerable: true,
      configurable: true,
      get: () => values[index],
      set: (value: unknown) => void (values[index] = write(index, value)),
    });
  }
  // Emitted swaps know by this property that writes to an object go to memory.
  if (values.some((value) => typeof value === "object"))
    Object.defineProperty(tuple, "$native", { value: $native });
  return Object.defineProperty(tuple, INSPECT, { value: () => values });
}
