// The contenders of the 60-field row, which would be hundreds of lines if they were written out.
import { WIDE_FIELDS, WIDE_SIZE } from "../workloads/wide.js";

const each = (line) => WIDE_FIELDS.map(line).join("\n");
const sumOf = (read) => `(${WIDE_FIELDS.map(read).join(" +\n    ")}) | 0`;
const get = ({ bits, offset }) => `data.getUint${bits}(at + ${offset}${bits > 8 ? ", true" : ""})`;

const SCAN = `
export function wide({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += ${WIDE_SIZE}) sum = (sum + total(data, at)) | 0;
  return sum;
}`;

/** File names in bench/build, and their text. */
export const wideSources = {
  "wide.ts": `
import { list, type NoCopy, type u8, type u16, type u32 } from "nocopy";
interface Wide extends NoCopy<"little"> {
${each(({ name, bits }) => `  ${name}: u${bits};`)}
}
function total(record: Wide): number {
  return ${sumOf(({ name }) => `record.${name}`)};
}
export function wide({ bytes }: { bytes: Uint8Array }): number {
  let sum = 0;
  for (const record of list<Wide>(bytes)) sum = (sum + total(record)) | 0;
  return sum;
}`,

  "wide-data-view.js": `
function total(data, at) {
  return ${sumOf(get)};
}${SCAN}`,

  "wide-properties.js": `
export function total(record) {
  return ${sumOf(({ name }) => `record.${name}`)};
}`,

  "wide-structurae.js": `
export function total(record) {
  return ${sumOf(({ name }) => `record.get("${name}")`)};
}`,

  // The accessors that flatc gives a struct, as in peers/flatbuffers/generated.js.
  "wide-flatbuffers.js": `
export class Wide {
  bb = null;
  bb_pos = 0;
  __init(i, bb) { this.bb_pos = i; this.bb = bb; return this; }
${each(({ name, bits, offset }) => `  ${name}() { return this.bb.readUint${bits}(this.bb_pos + ${offset}); }`)}
}
export function total(record) {
  return ${sumOf(({ name }) => `record.${name}()`)};
}`,
};
