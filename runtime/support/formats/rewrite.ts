// Assigns a whole value in place: it is encoded, and then has to have the extents and cases of the one that it replaces.
import { $keepSize, $span, type Data } from "../memory.js";
import { refuseChange } from "./guard.js";
import { $limitGrowth } from "./limits.js";
import { $encodeFormat } from "./output.js";
import { isBadData, listening, type Trace } from "./trace.js";

/** Gives where the value in these bytes ends. */
type Tour = (bytes: Uint8Array) => number;

/** What the formulas in these bytes give, and where their value ends. Damage cuts the first short, and hides the second. */
function survey(bytes: Uint8Array, tour: Tour): [trace: Trace, end: number | undefined] {
  const trace: Trace = [];
  const note = (result: unknown, path: string, formula?: string): void => {
    if (formula !== undefined) trace.push([result, path]);
  };
  try {
    return [trace, $limitGrowth(bytes, "", () => listening(note, () => tour(bytes)))];
  } catch (error) {
    if (isBadData(error)) return [trace, undefined];
    throw error;
  }
}

/** Replaces the value from `at` up to `end`. One in a `Sized` need not fill that, and an `Option` may come and go. */
export function $rewrite(
  data: Data,
  at: number,
  end: number,
  path: string,
  value: unknown,
  put: Parameters<typeof $encodeFormat>[1],
  tour: Tour,
  kind?: "sized" | "option",
): void {
  const bytes = $encodeFormat(path, put, tour, end - at, kind === "sized");
  $keepSize(data, at, end, bytes.length, path);
  const target = $span(data, at, end);
  if (kind === "option") return target.set(bytes);
  const [[before, oldEnd], [after, newEnd]] = [survey(target, tour), survey(bytes, tour)];
  const added = oldEnd === undefined ? undefined : after[before.length];
  const changed = before.find(([result], index) => result !== after[index]?.[0]) ?? added;
  if (changed) refuseChange(path, value, changed[1]);
  // What neither value covers is kept: it may hold the fields of a newer version.
  target.set(bytes.subarray(0, Math.max(oldEnd ?? bytes.length, newEnd!)));
}
