// A formula reads bytes around a value, so a write cannot be tried on a copy. It is made in place, and undone if it fails.
import { $copy, $span, type Data } from "../memory.js";

/** While `undoing` runs: each range that may have been written, and what it held. */
let saved: [target: Uint8Array, before: Uint8Array][] | undefined;

/** For the target of an `At`, which lies outside the range that `undoing` was given. */
export function $beforeWrite(data: Data, start: number, end: number): void {
  saved?.push([$span(data, start, end), $copy(data, start, end)]);
}

/** Runs `write`, which changes bytes from `start` up to `end`. If it throws, they are as they were. */
export function undoing(data: Data, start: number, end: number, write: () => void): void {
  const outer = saved;
  const own = (saved = [] as NonNullable<typeof saved>);
  try {
    $beforeWrite(data, start, end);
    write();
    for (const range of own) outer?.push(range);
  } catch (error) {
    for (const [target, before] of own.reverse()) {
      // Untouched bytes are left alone: another thread may be writing them.
      for (let i = 0; i < before.length; i++) if (target[i] !== before[i]) target[i] = before[i];
    }
    throw error;
  } finally {
    saved = outer;
  }
}
