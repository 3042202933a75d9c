// Where the segments of a recursive layout's values lie. That is remembered during one walk, in which no byte can change.

/** By the struct and segment, and then by offset and depth. */
let found: Map<string, Map<string, number>> | undefined;

/** What `locate` gives for the value at `at`, whose source ends at `limit`. */
export function $locateOnce(
  id: string,
  depth: number,
  at: number,
  limit: number,
  locate: () => number,
): number {
  const outer = found;
  found ??= new Map();
  const known = found.get(id) ?? found.set(id, new Map()).get(id)!;
  const key = `${at} ${depth}`;
  try {
    const offset = known.get(key) ?? locate();
    // Past the limit it is only a lower bound.
    if (offset <= limit) known.set(key, offset);
    return offset;
  } finally {
    found = outer;
  }
}
