// A tuple's array is slow to make, since it writes through. Code that only reads it can ask for a plain one.
export let wantsPlainTuples = false;

/** What `read` gives, with tuples as plain arrays. */
export function withPlainTuples<R>(read: () => R): R {
  const outer = wantsPlainTuples;
  wantsPlainTuples = true;
  try {
    return read();
  } finally {
    wantsPlainTuples = outer;
  }
}

/** Reads a field that is a tuple as a plain array. */
export function $peek(view: Record<string, unknown>, name: string): unknown {
  return withPlainTuples(() => view[name]);
}
