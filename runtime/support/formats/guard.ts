// A write to what a formula reads is made, and undone if the trace of the formula's struct is then another.
import { NoCopyError } from "../../error.js";
import { show } from "../failures.js";
import type { Data } from "../memory.js";
import { $limitGrowth } from "./limits.js";
import { $apart, $trace, listening, Target } from "./trace.js";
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

/** The path of what differs between two results. A target that has been moved is another value, and may be anything. */
function difference(before: unknown, after: unknown, path: string): string | undefined {
  if (!(before instanceof Target && after instanceof Target)) return before === after ? undefined : path;
  if (before.offset !== after.offset) return undefined;
  for (const [index, [result, at]] of after.trace.entries()) {
    const found = difference(before.trace[index]?.[0], result, at);
    if (found !== undefined) return found;
  }
  return before.trace.length === after.trace.length ? undefined : path;
}

export function refuseChange(path: string, value: unknown, changed: string): never {
  const effect = `that would change the size or the case of ${changed || "a later field"}`;
  throw new NoCopyError(
    "range",
    path,
    `${path} cannot take ${show(value)} in place, since ${effect}: use encode`,
  );
}

const BROKEN = Symbol();

export function $traceAssertion(holds: boolean, path: string): void {
  $trace(holds || BROKEN, path);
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
  const refuse = (changed: string): never => refuseChange(path, value, changed);
  const before = traceOf(data, tour);
  undoing(data, start, end, () => {
    write();
    const after = traceOf(data, tour, (index, result, at) => {
      const changed = difference(before[index], result, at);
      if (changed === undefined) return;
      if (result !== BROKEN) refuse(changed);
      throw new NoCopyError("range", path, `${path} cannot take ${show(value)}, since ${at} would not hold`);
    });
    if (after.length !== before.length) refuse("");
  });
}
