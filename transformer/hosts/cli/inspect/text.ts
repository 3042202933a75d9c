// An inspection for people: a line for each value.
import { plural, printable, quoted } from "../layout/text.js";
import type { Branch, Printer } from "./inspector.js";

const SHOWN_ITEMS = 16;
const SHOWN_CHARACTERS = 80;

function showItems(items: ArrayLike<unknown>, show: (item: unknown) => string, separator: string): string {
  const shown = Array.from({ length: Math.min(items.length, SHOWN_ITEMS) }, (_, i) => show(items[i]));
  return [...shown, ...(items.length > SHOWN_ITEMS ? ["…"] : [])].join(separator);
}

function showValue(value: unknown): string {
  if (typeof value === "string")
    return JSON.stringify(value.slice(0, SHOWN_CHARACTERS)) + (value.length > SHOWN_CHARACTERS ? "…" : "");
  if (value instanceof Uint8Array)
    return `<${showItems(value, (byte) => (byte as number).toString(16).padStart(2, "0"), " ")}>`;
  if (Array.isArray(value)) return `[${showItems(value, showValue, ", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{ ${fields.map(([name, field]) => `${quoted(name)}: ${showValue(field)}`).join(", ")} }`;
}

function describe({ name, type, isAbsent, value, ...branch }: Branch, isRoot: boolean): string {
  const label = typeof name === "number" ? `[${name}]` : quoted(name);
  const chosen = branch.case === undefined ? "" : `, case ${showValue(branch.case)}`;
  // Specifications give a magic number in hexadecimal.
  const isMagic = type.startsWith("Const<") && Number.isInteger(value) && (value as number) > 255;
  const shown = isMagic ? `0x${(value as number).toString(16)}` : showValue(value);
  const held = isAbsent ? ", absent" : value === undefined ? "" : ` = ${shown}`;
  return printable(`${isRoot ? "" : `${label}: `}${type}${chosen}${held}`);
}

export function textPrinter(write: (text: string) => void, fileSize: number): Printer {
  const width = Math.max("64 bits".length, String(fileSize).length);
  const line = (offset: string, size: string, rest: string): void =>
    write(`${offset.padStart(width)}  ${size.padStart(width)}  ${rest}\n`);
  let depth = 0;
  line("Offset", "Size", "Field");
  return {
    open(branch) {
      const size = branch.bits ? plural(branch.bits.width, "bit") : String(branch.size ?? "?");
      line(String(branch.offset), size, "  ".repeat(depth) + describe(branch, depth === 0));
      depth++;
    },
    close: () => void depth--,
  };
}
