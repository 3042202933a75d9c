// The bit diagrams of layouts as one SVG image, with no script, style sheet or outside font.
import { hasBorder, ROW_BITS, type Cell, type Grid, type Row } from "./grid.js";
import { legendOf } from "./legend.js";
import { showPosition, type Part } from "./part.js";
import type { Sheet } from "./sheet.js";
import { widest, widthOf } from "./text.js";

const BIT = 26;
const ROW = 34;
const LINE = 20;
const MARGIN = 20;
/** No common monospace font is wider than this at the size used. */
const CHARACTER = 8;
const INK = "#1f2937";
const FAINT = "#6b7280";
const PADDING = "#e5e7eb";
const FILLS = ["#dbeafe", "#dcfce7", "#fef3c7", "#fae8ff", "#ffe4e6", "#cffafe", "#ede9fe"];

function escape(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

class Drawing {
  private readonly elements: string[] = [];
  private readonly fills = new Map<Part, string>();
  private y = MARGIN;
  private right: number;

  /** `left` is where the boxes start. */
  constructor(private readonly left: number) {
    this.right = left + ROW_BITS * BIT;
  }

  private text(x: number, y: number, text: string, attributes: string): void {
    if (text) this.elements.push(`<text x="${x}" y="${y}" ${attributes}>${escape(text)}</text>`);
  }

  line(text: string, attributes = `fill="${FAINT}"`): void {
    this.text(this.left, this.y + 14, text, attributes);
    this.right = Math.max(this.right, this.left + widthOf(text) * CHARACTER);
    this.y += LINE;
  }

  private fillOf(part: Part): string {
    if (part.isPadding) return PADDING;
    if (!this.fills.has(part)) this.fills.set(part, FILLS[this.fills.size % FILLS.length]);
    return this.fills.get(part)!;
  }

  private cell({ box, from, to }: Cell, label: string): void {
    const [x, width] = [this.left + from * BIT, (to - from) * BIT];
    const { path, type, endian } = box.part;
    const hint = escape([path, type, endian].filter(Boolean).join(", "));
    this.elements.push(
      `<rect x="${x}" y="${this.y}" width="${width}" height="${ROW}" fill="${this.fillOf(box.part)}"><title>${hint}</title></rect>`,
    );
    this.text(x + width / 2, this.y + ROW / 2 + 4, label, 'text-anchor="middle"');
  }

  private border(above: Row | undefined, below: Row | undefined): string {
    let path = "";
    for (let bit = 0; bit < ROW_BITS; bit++) {
      const from = bit;
      while (bit < ROW_BITS && hasBorder(above, below, bit)) bit++;
      if (bit > from) path += `M${this.left + from * BIT} ${this.y}h${(bit - from) * BIT}`;
    }
    return path;
  }

  grid({ caption, rows }: Grid): void {
    if (caption) this.line(caption, "");
    for (let bit = 0; bit < ROW_BITS; bit++) {
      this.text(
        this.left + (bit + 0.5) * BIT,
        this.y + 14,
        String(bit),
        `text-anchor="middle" font-size="10" fill="${FAINT}"`,
      );
    }
    this.y += LINE;

    const { labels, lines } = legendOf(rows, (bits) => Math.floor((bits * BIT - 2) / CHARACTER));
    let [solid, dashed] = ["", ""];
    rows.forEach((row, i) => {
      for (const cell of row.cells) this.cell(cell, labels.get(cell)!);
      this.text(
        this.left - CHARACTER,
        this.y + ROW / 2 + 4,
        showPosition(row.begin),
        `text-anchor="end" fill="${FAINT}"`,
      );
      const sides = [0, ...row.cells.map(({ to }) => to)]
        .map((bit) => `M${this.left + bit * BIT} ${this.y}v${ROW}`)
        .join("");
      if (row.kind === "plain") solid += sides;
      else dashed += sides;
      solid += this.border(rows[i - 1], row);
      this.y += ROW;
    });
    solid += this.border(rows.at(-1), undefined);
    this.elements.push(`<path d="${solid}" fill="none" stroke="${INK}" stroke-linecap="square"/>`);
    if (dashed)
      this.elements.push(`<path d="${dashed}" fill="none" stroke="${INK}" stroke-dasharray="3 3"/>`);
    this.y += LINE / 2;
    for (const text of lines) this.line(text);
    this.y += LINE / 2;
  }

  finish(title: string): string {
    const [width, height] = [this.right + MARGIN, this.y];
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="ui-monospace, Menlo, Consolas, monospace" font-size="13" fill="${INK}">`,
      `<title>${escape(title)}</title>`,
      `<rect width="${width}" height="${height}" fill="#fff"/>`,
      ...this.elements,
      "</svg>",
    ].join("\n");
  }
}

export function toSvg(sheets: readonly Sheet[]): string {
  const rows = sheets.flatMap(({ grids }) => grids.flatMap((grid) => grid.rows));
  const drawing = new Drawing(
    MARGIN + (widest(rows.map(({ begin }) => showPosition(begin))) + 1) * CHARACTER,
  );
  for (const { title, remarks, grids } of sheets) {
    drawing.line(title, 'font-weight="bold"');
    for (const remark of remarks) drawing.line(remark);
    for (const grid of grids) drawing.grid(grid);
  }
  return drawing.finish(sheets.map(({ title }) => title).join("; "));
}
