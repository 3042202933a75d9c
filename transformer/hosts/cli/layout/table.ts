// The table of offsets, sizes, byte orders and padding.
import { partsIn, showBits, showPosition, stepTo, type Part } from "./part.js";
import { align, plural, widest } from "./text.js";

const HEADINGS = ["Offset", "Size", "Order", "Field", "Type", "Note"];

function rowsOf(part: Part, parent: Part, depth: number): string[][] {
  const size = part.bits ? plural(part.bits.width, "bit") : String(part.size ?? "varies");
  const name = stepTo(part, parent) || "(content)";
  const row = [
    showPosition(part.begin),
    size,
    part.endian ?? "",
    "  ".repeat(depth) + name,
    part.type,
    part.bits ? showBits(part.bits) : (part.note ?? ""),
  ];
  return [row, ...partsIn(part).flatMap((child) => rowsOf(child, part, depth + 1))];
}

export function table(whole: Part): string[] {
  const hasFields = whole.sequence ?? whole.choices;
  const rows = [HEADINGS, ...(hasFields ?? [whole]).flatMap((part) => rowsOf(part, whole, 0))];
  const columns = HEADINGS.map((_, i) => rows.map((row) => row[i]))
    .map((cells, i) => ({
      cells,
      width: widest(cells),
      side: i < 2 ? ("right" as const) : ("left" as const),
    }))
    .filter(({ cells }) => cells.slice(1).some(Boolean));
  return rows.map((_, i) =>
    columns
      .map(({ cells, width, side }) => align(cells[i], width, side))
      .join("  ")
      .trimEnd(),
  );
}
