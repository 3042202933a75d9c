// Lays parts out in rows of 32 bits, as RFCs do: bytes in memory order, each with its highest bit first.
import { showPosition, type Part, type Position } from "./part.js";
import { plural } from "./text.js";

export const ROW_BITS = 32;
/** A field with more whole rows than this has them drawn as one. */
const MOST_WHOLE_ROWS = 4;

/** A stretch of memory that is drawn as one shape: a part, or the piece of a bit field that one byte holds. */
export interface Box {
  readonly part: Part;
  readonly label: string;
  readonly width: number | undefined;
}

export interface Cell {
  readonly box: Box;
  readonly from: number;
  readonly to: number;
  /** Empty where a neighbour above or below bears the name. */
  label: string;
}

export interface Row {
  readonly begin: Position;
  readonly cells: Cell[];
  /** An `"elided"` row stands for many; a `"variable"` one for any number of bytes, or none. */
  readonly kind: "plain" | "elided" | "variable";
}

export interface Grid {
  /** The member of a union that is drawn. */
  readonly caption: string | undefined;
  readonly rows: readonly Row[];
}

function leavesOf(part: Part): readonly Part[] {
  return part.sequence?.flatMap(leavesOf) ?? [part];
}

function nameOf(part: Part, root: Part): string {
  const name = part.path.slice(root.path.length).replace(/^\./, "") || part.path || part.type;
  return name.endsWith("(padding)") ? "(padding)" : name;
}

/** In a little-endian run, neighbouring bits of a field can lie apart. Each piece says which bits it holds. */
function bitBoxes(run: readonly Part[], root: Part): Box[] {
  const { runSize, isLittle } = run[0].bits!;
  const owners = new Array<Part | undefined>(runSize * 8);
  for (const part of run) owners.fill(part, part.bits!.low, part.bits!.low + part.bits!.width);
  const unused = { ...run[0], path: `${root.path}.(unused)`, type: "", isPadding: true };

  const pieces: { part: Part; high: number; low: number }[] = [];
  for (let i = 0; i < runSize * 8; i++) {
    const bit = (isLittle ? i >> 3 : runSize - 1 - (i >> 3)) * 8 + 7 - (i & 7);
    const [part, last] = [owners[bit] ?? unused, pieces.at(-1)];
    if (last?.part === part && (part.isPadding || last.low === bit + 1)) last.low--;
    else pieces.push({ part, high: bit, low: bit });
  }
  return pieces.map(({ part, high, low }) => {
    const [width, base] = [high - low + 1, part.bits!.low];
    const range = width === 1 ? `[${low - base}]` : `[${high - base}:${low - base}]`;
    const isWhole = part.isPadding || width === part.bits!.width;
    return { part, width, label: nameOf(part, root) + (isWhole ? "" : range) };
  });
}

function boxesOf(root: Part): Box[] {
  const groups: Part[][] = [];
  for (const part of leavesOf(root)) {
    const last = groups.at(-1);
    if (part.bits && last?.[0].bits && showPosition(last[0].begin) === showPosition(part.begin))
      last.push(part);
    else if (part.size !== 0) groups.push([part]);
  }
  return groups.flatMap((group) => {
    const [part] = group;
    if (part.bits) return bitBoxes(group, root);
    return { part, label: nameOf(part, root), width: part.size === undefined ? undefined : part.size * 8 };
  });
}

/** Names each connected shape once, in the middle one of its widest cells. */
function label(cells: readonly Cell[], name: string): void {
  const isSplit = cells.length === 2 && cells[1].to <= cells[0].from;
  if (isSplit) [cells[0].label, cells[1].label] = [name, `${name} (cont.)`];
  else {
    const most = Math.max(...cells.map(({ from, to }) => to - from));
    const widest = cells.filter(({ from, to }) => to - from === most);
    widest[(widest.length - 1) >> 1].label = name;
  }
}

function rowsOf(root: Part): Row[] {
  const rows: Row[] = [];
  let { after } = root.begin;
  /** In bits, from the start or from `after`. */
  let at = 0;
  const addCell = (box: Box, width: number, kind: Row["kind"]): Cell => {
    const from = at % ROW_BITS;
    if (from === 0) rows.push({ begin: { after, bytes: at / 8 }, cells: [], kind });
    const cell = { box, from, to: Math.min(ROW_BITS, from + width), label: "" };
    rows.at(-1)!.cells.push(cell);
    at += width;
    return cell;
  };

  for (const box of boxesOf(root)) {
    const room = (): number => ROW_BITS - (at % ROW_BITS);
    if (box.width === undefined) {
      if (room() < ROW_BITS) addCell(box, room(), "plain");
      addCell(box, ROW_BITS, "variable").label = `${box.label} (variable)`;
      [after, at] = [box.part.end.after, 0];
      continue;
    }
    const cells: Cell[] = [];
    let name = box.label;
    for (const end = at + box.width; at < end;) {
      const wholeRows = room() === ROW_BITS ? Math.floor((end - at) / ROW_BITS) : 0;
      const isElided = wholeRows > MOST_WHOLE_ROWS;
      if (isElided) name += ` (${plural(box.width / 8, "byte")})`;
      cells.push(
        isElided
          ? addCell(box, wholeRows * ROW_BITS, "elided")
          : addCell(box, Math.min(room(), end - at), "plain"),
      );
    }
    label(cells, name);
  }
  return rows;
}

/** One grid for a struct, and one for each member of a union. A union within either is a single box. */
export function gridsOf(whole: Part): Grid[] {
  const grids = whole.choices
    ?.filter((choice) => !choice.isPadding)
    .map((choice) => ({ caption: choice.path, rows: rowsOf(choice) })) ?? [
    { caption: undefined, rows: rowsOf(whole) },
  ];
  return grids.filter(({ rows }) => rows.length > 0);
}

export function boxAt(row: Row | undefined, bit: number): Box | undefined {
  return row?.cells.find(({ from, to }) => from <= bit && bit < to)?.box;
}

/** Whether a line runs between two rows at this bit. */
export function hasBorder(above: Row | undefined, below: Row | undefined, bit: number): boolean {
  return boxAt(above, bit) !== boxAt(below, bit);
}
