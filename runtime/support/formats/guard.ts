// A write to what a formula reads is made, and undone if the trace of the formula's struct is then another.
import { NoCopyError } from "../../error.js";
import { show } from "../failures.js";
import type { Data } from "../memory.js";
import { $limitGrowth } from "./limits.js";
import { $apart, listening } from "./trace.js";
import { undoing } from "./undo.js";

/** Gives the result of each formula that a write could affect to `$trace`. */
export type Tour = () => unknown;

function traceOf(
  data: Data,
  tour: Tour,
  check?: (index: number, result: unknown, path: string) => void,
): unknown[] {
  const results: unknown[] = [];
  const note = (result: unknown, path: string): void => {
    check?.(results.length, result, path);
    results.push(result);
  };
  $limitGrowth(data, "", () => listening(note, () => $apart("", tour)));
  return results;
}

/** Runs `write`, which stores `value` between `start` and `end`, and refuses it if it changes the trace of `tour`. */
export function $guarded(
  data: Data,
  start: number,
  end: number,
  path: string,
  value: unknown,
  tour: Tour,
  write: () => void,
): void {
  const refuse = (changed: string): never => {
    const effect = `that would change the size or the case of ${changed || "a later field"}`;
    throw new NoCopyError(
      "range",
      path,
      `${path} cannot take ${show(value)} in place, since ${effect}: use encode`,
    );
  };
  const before = traceOf(data, tour);
  undoing(data, start, end, () => {
    write();
    const after = traceOf(data, tour, (index, result, at) => result === before[index] || refuse(at));
    if (after.length !== before.length) refuse("");
  });
}
