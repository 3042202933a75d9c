// A piece of a layout as it lies in memory: what the table and the diagrams are both made from.
import type { Endian } from "../../../layout/model.js";
import { plural } from "./text.js";

/** So many bytes from the start or, with `after`, from the end of the variable-size part of that path. */
export interface Position {
  readonly after?: string;
  /** Whether it counts from where that part points instead. */
  readonly isTarget?: boolean;
  readonly bytes: number;
}

/** Where a bit field lies in its run, an integer of `runSize` bytes whose lowest bit is bit 0. */
export interface BitRange {
  readonly low: number;
  readonly width: number;
  readonly runSize: number;
  readonly isLittle: boolean;
}

export interface Part {
  /** From the layout that is shown, which has the empty path. */
  readonly path: string;
  readonly type: string;
  /** For a bit field, that of its run. */
  readonly begin: Position;
  readonly end: Position;
  /** Undefined where it depends on the data. */
  readonly size: number | undefined;
  /** Only where it makes a difference. */
  readonly endian?: Endian;
  readonly bits?: BitRange;
  readonly isPadding?: boolean;
  /** Whether it has too many parts to show. */
  readonly isClosed?: boolean;
  readonly note?: string;
  /** Parts that lie one after another and make up this one. */
  readonly sequence?: readonly Part[];
  /** The members of a union, which all start here. */
  readonly choices?: readonly Part[];
  /** A list's first item, or the content of an option, a `Sized`, an `If` or an `At`. */
  readonly example?: Part;
}

export function partsIn({ sequence, choices, example }: Part): readonly Part[] {
  return sequence ?? choices ?? (example ? [example] : []);
}

export function someIn(part: Part, test: (part: Part) => boolean): boolean {
  return test(part) || partsIn(part).some((child) => someIn(child, test));
}

/** What a part's path adds to that of its parent. Empty for the content of a wrapper. */
export function stepTo(part: Part, parent: Part): string {
  return part.path.slice(parent.path.length).replace(/^\./, "");
}

export function showBits({ low, width, runSize }: BitRange): string {
  const range = width === 1 ? `bit ${low}` : `bits ${low + width - 1}:${low}`;
  return `${range} of ${plural(runSize, "byte")}`;
}

export function showPosition({ after, isTarget, bytes }: Position): string {
  return after === undefined
    ? String(bytes)
    : `${isTarget ? "target" : "end"}(${after})${bytes > 0 ? `+${bytes}` : ""}`;
}
