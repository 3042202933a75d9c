// Checks of what callers pass, and errors that name the item at fault.
import { NoCopyError } from "../error.js";
import type { Layout } from "../layout.js";
import { renamed, show } from "../support/failures.js";

export function refuse(path: string, expected: string, given: unknown): never {
  throw new NoCopyError("range", path, `${path} needs ${expected}, not ${show(given)}`);
}

export function checkLayout(layout: Layout<unknown>, path: string): void {
  if (!(layout as Layout<unknown> | undefined)?.shape) refuse(path, "a layout, as layout<T>() gives", layout);
}

/** A bare `"0.10"` must not pass for the default format. */
export function checkOptions(options: unknown, path: string): void {
  if (typeof options !== "object" || options === null) refuse(path, "an object of options", options);
}

/** Throws an error of `layout` again, as one of the value at `path`. */
export function blame(error: unknown, layout: Layout<unknown>, path: string): never {
  throw error instanceof NoCopyError ? renamed(error, layout.name, path) : error;
}

export function checkIndex(index: number, length: number, path: string): number {
  if (Number.isInteger(index) && index >= 0 && index < length) return index;
  throw new NoCopyError("bounds", path, `${path} has ${length} items, so it has no index ${show(index)}`);
}
