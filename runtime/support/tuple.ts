// A tuple reads as an array of the values that it has then. Writing to a member stores it in the bytes too.
import { $native } from "./endian.js";
import { forgetNotes } from "./notes.js";
import { wantsPlainTuples } from "./plain-tuples.js";
import { copyOf } from "./plain.js";
import { INSPECT } from "./view.js";

type Write = (index: number, value: unknown) => unknown;

// These move members to make room or close a gap, so what they leave is no longer the tuple.
const RESHAPING = ["shift", "unshift", "splice"] as const;

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** A member that is a view shows what replaces it. `sort` and `reverse` go on to store it, and mean what it was. */
function keepingReplaced(values: readonly unknown[], write: Write): Write {
  const replaced = new WeakMap<object, unknown>();
  const copyIfValid = (value: unknown): unknown => {
    try {
      return copyOf(value, new Map());
    } catch {
      return value;
    }
  };
  return (index, value) => {
    const old = values[index];
    const copy = copyIfValid(old);
    const stored = write(index, (isObject(value) && replaced.get(value)) || value);
    if (isObject(old)) replaced.set(old, copy);
    return stored;
  };
}

/** `store` writes one member, and returns what that reads as afterwards. */
export function $tuple(values: unknown[], store: Write): unknown[] {
  if (wantsPlainTuples) return values;
  const hasObjects = values.some((value) => typeof value === "object");
  let write = hasObjects ? keepingReplaced(values, store) : store;
  // Accessors, since a Proxy could not be cloned or posted to a worker.
  const tuple: unknown[] = [];
  for (let index = 0; index < values.length; index++) {
    Object.defineProperty(tuple, index, {
      enumerable: true,
      configurable: true,
      get: () => values[index],
      set(value: unknown) {
        values[index] = write(index, value);
        // To the compiler this may be any array, so a loop that writes it can be keeping notes.
        forgetNotes();
      },
    });
  }
  for (const name of RESHAPING) {
    const value = (...args: unknown[]): unknown => {
      write = (_, member) => member;
      return (Array.prototype[name] as (...args: unknown[]) => unknown).apply(tuple, args);
    };
    Object.defineProperty(tuple, name, { value });
  }
  // Emitted swaps know by this property that writes to an array go to memory.
  if (hasObjects) Object.defineProperty(tuple, "$native", { value: $native });
  return Object.defineProperty(tuple, INSPECT, { value: () => [...tuple] });
}
