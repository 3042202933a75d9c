// A layout as text: its table, then its bit diagrams.
import { boxAt, hasBorder, ROW_BITS, type Grid, type Row } from "./grid.js";
import { legendOf, type Legend } from "./legend.js";
import { showPosition } from "./part.js";
import type { Sheet } from "./sheet.js";
import { table } from "./table.js";
import { align, widest } from "./text.js";

const BITS = Array.from({ length: ROW_BITS }, (_, bit) => bit);
const RULER = [
  BITS.map((bit) => (bit % 10 === 0 ? ` ${bit / 10}` : "  ")).join(""),
  BITS.map((bit) => ` ${bit % 10}`).join(""),
];
const SIDES = { plain: "|", elided: "~", variable: ":" };

const roomFor = (bits: number): number => bits * 2 - 1;

function border(above: Row | undefined, below: Row | undefined): string {
  const corner = (bit: number): string => {
    const isSide = boxAt(above, bit - 1) !== boxAt(above, bit);
    return isSide || hasBorder(above, below, bit - 1) || hasBorder(above, below, bit) ? "+" : " ";
  };
  return (
    BITS.map((bit) => corner(bit) + (hasBorder(above, below, bit) ? "-" : " ")).join("") + corner(ROW_BITS)
  );
}

function content({ cells, kind }: Row, { labels }: Legend): string {
  const texts = cells.map((cell) => align(labels.get(cell)!, roomFor(cell.to - cell.from), "center"));
  return SIDES[kind] + texts.join("|") + SIDES[kind];
}

function diagram({ caption, rows }: Grid): string[] {
  const legend = legendOf(rows, roomFor);
  const gutter = widest(rows.map(({ begin }) => showPosition(begin)));
  const line = (text: string, margin = ""): string => `${align(margin, gutter, "right")} ${text}`.trimEnd();
  return [
    ...(caption ? [`${caption}:`] : []),
    ...RULER.map((text) => line(text)),
    ...rows.flatMap((row, i) => [
      line(border(rows[i - 1], row)),
      line(content(row, legend), showPosition(row.begin)),
    ]),
    line(border(rows.at(-1), undefined)),
    ...legend.lines.map((text) => line(text)),
  ];
}

export function toAscii({ title, remarks, whole, grids }: Sheet): string {
  const blocks = [[title, ...remarks], table(whole), ...grids.map(diagram)];
  return blocks
    .map((lines) => lines.join("\n").trimEnd())
    .filter(Boolean)
    .join("\n\n");
}
