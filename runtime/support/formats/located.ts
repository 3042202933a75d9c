// Remembers where the segments of a format's structs lie, for as long as no byte can change.
import type { Data } from "../memory.js";
import { once, WORTH_A_NOTE } from "../notes.js";

/** By the struct and segment, and then by offset and depth. */
let found: Map<string, Map<string, number>> | undefined;

/** What `locate` gives for a recursive value at `at`, whose source ends at `limit`: found once in a walk. */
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

/** What `locate` gives for a view in this context: found once in a loop that changes no bytes. */
export function $locateNoted(
  id: string,
  data: Data,
  at: number,
  end: number,
  little: boolean,
  context: object | undefined,
  locate: () => number,
): number {
  if (end - at <= WORTH_A_NOTE) return locate();
  // Numbers can be compared. A function that reads an outer struct is the same only in the same context.
  const parts = Object.values(context ?? {});
  const areNumbers = parts.every((part) => typeof part === "number");
  return once(
    areNumbers ? id : context,
    data,
    at,
    end,
    `${id} ${little} ${areNumbers && parts.join()}`,
    locate,
  );
}
