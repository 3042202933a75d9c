// Gives a short key to each name that is too long for its box.
import type { Cell, Row } from "./grid.js";
import { showPosition } from "./part.js";
import { widthOf } from "./text.js";

/** More than a row has bits. */
const SPARE_KEYS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"];

export interface Legend {
  readonly labels: ReadonlyMap<Cell, string>;
  readonly lines: readonly string[];
}

/** The best first: "DF" for `ip.dontFragment`. */
function keysFor(label: string): string[] {
  const name = label
    .replace(/ \(.*\)$/, "")
    .split(".")
    .at(-1)!;
  const initials = (name.match(/[A-Za-z][a-z]*/g) ?? []).map((word) => word[0].toUpperCase());
  return [initials.join(""), ...initials, ...SPARE_KEYS].filter(Boolean);
}

/** `roomFor` gives the number of characters that fit in a box of so many bits. */
export function legendOf(rows: readonly Row[], roomFor: (bits: number) => number): Legend {
  const labels = new Map<Cell, string>();
  const lines: string[] = [];
  const taken = new Set(rows.flatMap(({ cells }) => cells.map(({ label }) => label)));
  for (const { begin, cells } of rows) {
    const takenInRow = new Set(cells.map(({ label }) => label));
    for (const cell of cells) {
      const room = roomFor(cell.to - cell.from);
      if (widthOf(cell.label) <= room) labels.set(cell, cell.label);
      else if (cell.box.part.isPadding) labels.set(cell, "/".repeat(room));
      else {
        const keys = keysFor(cell.label).filter((key) => key.length <= room);
        const key = keys.find((each) => !taken.has(each)) ?? keys.find((each) => !takenInRow.has(each))!;
        taken.add(key);
        takenInRow.add(key);
        labels.set(cell, key);
        lines.push(
          `${key} = ${cell.label}, in byte ${showPosition({ ...begin, bytes: begin.bytes + (cell.from >> 3) })}`,
        );
      }
    }
  }
  return { labels, lines };
}
