// One small program for every host. Its layout reaches each user by another route, none of them a direct import.

/** Each version of the layout, and what reading `b` from the bytes 1, 2, 3, … then gives. */
export const VERSIONS = [
  { fields: "a: u8; b: u8", b: 2 },
  { fields: "b: u8; a: u8", b: 1 },
  { fields: "a: u16; b: u8", b: 3 },
  { fields: "a: u32; b: u8", b: 5 },
];

export const BAD_FIELDS = "a: number; b: u8";
export const LAYOUT_ERROR = /nocopy\(unsized-number\): 'Header\.a' is a plain number/;

export function header(fields, extra = "") {
  return `import type { NoCopy, u8, u16, u32 } from "nocopy";
export interface Header extends NoCopy<"big"> { ${fields} }
${extra}`;
}

/** What `report()` gives for a version. */
export const reportFor = ({ b }) => `${b} ${b} ${b} ${b + 1}`;

export const SOURCES = {
  "src/header.ts": header(VERSIONS[0].fields),
  "src/inner.ts": `export type { Header } from "./header.js";`,
  "src/barrel.ts": `export type { Header } from "./inner.js";`,
  "src/alias.ts": `import type { Header } from "./barrel.js";
export type Renamed = Header;`,
  "src/bytes.ts": `export const bytes = new Uint8Array([1, 2, 3, 4, 5, 6, 7, 8]);`,
  "src/open.ts": `import { view } from "nocopy";
import type { Header } from "./barrel.js";
import { bytes } from "./bytes.js";
export const open = (): Header => view<Header>(bytes);`,
  "src/report.ts": `import { sizeOf, view } from "nocopy";
import type { Renamed } from "./alias.js";
import { bytes } from "./bytes.js";
import { open } from "./open.js";
export function report(): string {
  const local = view<Renamed>(bytes);
  const { ...copy } = open();
  return [local.b, open().b, copy.b, view<Renamed>(bytes, 1).b].join(" ");
}
export function overrun(): number {
  return view<Renamed>(bytes, 7 + sizeOf<Renamed>()).b;
}`,
  "src/main.ts": `import { overrun, report } from "./report.js";
declare const console: { log(text: string): void };
declare const process: { argv: string[] };
if (process.argv.includes("overrun")) overrun();
console.log(report());`,
};

/** The frame that `main overrun` must show, through source maps. */
export const OVERRUN_FRAME = /src[\\/]report\.ts:11:\d+/;

/** Without the standard library, the spread's operand would be `any`, and `Readonly` unknown. */
export const NEEDS_LIBRARY = {
  "src/main.ts": `import { view, type NoCopy, type u8, type u16 } from "nocopy";
declare const console: { log(text: string): void };
interface Inner extends NoCopy<"big"> { a: u8; b: u16 }
export interface Outer extends NoCopy<"big"> { inner: Readonly<Inner> }
const views = new Map([[1, view<Inner>(new Uint8Array([1, 2, 3]))]]);
console.log(JSON.stringify({ ...views.get(1) }));`,
};

export const NEEDS_LIBRARY_OUTPUT = '{"a":1,"b":515}';
