// A trace is what each formula within a value gives, in order. Values with equal traces have equal extents and cases.
// So comparing traces checks new bytes against the value that they were made from, and a write against what was there.
import { NoCopyError } from "../../error.js";
import { $short } from "../failures.js";

/** `formula` is absent for the size of a value that takes the rest. */
type Listener = (result: unknown, path: string, formula?: string) => void;

let listener: Listener | undefined;

export function listening<R>(given: Listener, tour: () => R): R {
  const outer = listener;
  listener = given;
  try {
    return tour();
  } finally {
    listener = outer;
  }
}

/** Adds a result to the trace, and returns it. */
export function $trace<T>(result: T, path: string, formula?: string): T {
  listener!(result, path, formula);
  return result;
}

function traceFault(error: unknown, path: string): void {
  if (!isBadData(error)) throw error;
  $trace(`${error.code} ${error.path}`, path);
}

/** Tours a part whose damage does not affect what follows it. A fault is then just part of the trace. */
export function $apart(path: string, tour: () => unknown): void {
  try {
    tour();
  } catch (error) {
    traceFault(error, path);
  }
}

/** The trace of what an `At` leads to. It has no offset if the formula for that fails. */
export class Target {
  offset: number | undefined;
  readonly trace: Trace = [];
}

export type Trace = [result: unknown, path: string][];

/** Tours the target of an `At`, whose results go into the trace as one. */
export function $target(path: string, offset: () => number, tour: () => unknown): void {
  const target = new Target();
  const outer = listener!;
  listener = (result, at) => target.trace.push([result, at]);
  try {
    target.offset = offset();
    tour();
  } catch (error) {
    traceFault(error, path);
  } finally {
    listener = outer;
  }
  $trace(target, path);
}

/** Gives `end`, where the value that starts at `at` ends, unless that is past `limit`. */
export function $reach(path: string, at: number, end: number, limit: number, isBound?: boolean): number {
  return end <= limit ? end : $short(path, at, end - at, limit, isBound);
}

export function isBadData(error: unknown): error is NoCopyError {
  return error instanceof NoCopyError && error.code !== "range";
}
