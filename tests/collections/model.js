// A slow, plain reading of the zerovec and musli formats, which shares no code with the package.
import { isUtf8 } from "node:buffer";
import { NoCopyError } from "nocopy";

const SIZES = { u8: 1, u16: 2, u32: 4, bool: 1, nonZeroU8: 1, char: 3 };

function check(isGood) {
  if (!isGood) throw new NoCopyError("invalid", "model", "refused by the model");
}

function sizeOf(type) {
  return type.option ? 1 + sizeOf(type.option) : SIZES[type];
}

function readLeaf(type, bytes) {
  if (type === "bytes") return Uint8Array.from(bytes);
  if (type === "str") return (check(isUtf8(bytes)), bytes.toString());
  const number = bytes.readUIntLE(0, bytes.length);
  if (type === "bool") return (check(number <= 1), number === 1);
  if (type === "nonZeroU8") check(number !== 0);
  if (type !== "char") return number;
  check(number <= 0x10ffff && (number < 0xd800 || number > 0xdfff));
  return String.fromCodePoint(number);
}

function split(bytes, version, width, fields) {
  let at = 0;
  const next = (size) => (check(at + size <= bytes.length), bytes.readUIntLE((at += size) - size, size));
  if (bytes.length === 0 && !fields) return [];
  const count = version === "0.10" ? next(4) : (fields ?? next(width));
  check(count === (fields ?? count));
  if (count === 0) return (check(at === bytes.length), []);
  const offsets = version === "0.10" ? [] : [0];
  while (offsets.length < count) offsets.push(next(width));
  const data = bytes.subarray(at);
  offsets.push(data.length);
  check(offsets[0] === 0 && offsets.every((offset, i) => i === 0 || offset >= offsets[i - 1]));
  return offsets.slice(1).map((end, i) => data.subarray(offsets[i], end));
}

/** Decodes a whole Buffer. A struct's fixed-size fields must be declared first. */
export function readZerovec(type, bytes, version) {
  const read = (inner, part) => readZerovec(inner, part, version);
  check(bytes.length === (sizeOf(type) ?? bytes.length));
  if (typeof type === "string") return readLeaf(type, bytes);
  if (type.varzerovec)
    return split(bytes, version, type.index / 8).map((part) => read(type.varzerovec, part));
  if (type.zerovec) {
    const size = sizeOf(type.zerovec);
    const length = Math.ceil(bytes.length / size);
    return Array.from({ length }, (_, i) => read(type.zerovec, bytes.subarray(i * size, (i + 1) * size)));
  }
  if (type.struct) {
    let at = 0;
    const sizes = type.struct.map((field) => sizeOf(field.type)).filter(Boolean);
    const parts = sizes.map((size) => bytes.subarray(at, (at += size)));
    const [rest, tails] = [bytes.subarray(at), type.struct.length - sizes.length];
    parts.push(...(tails === 1 ? [rest] : split(rest, version, type.index / 8, tails)));
    return Object.fromEntries(type.struct.map((field, i) => [field.name, read(field.type, parts[i])]));
  }
  if (bytes[0] === 1) return read(type.option ?? type.optionVar, bytes.subarray(1));
  check(bytes.every((byte) => byte === 0) && (type.option || bytes.length === 1));
  return null;
}

/** Decodes `{ flag: bool, name: Ref<str>, marks: Ref<[char]>, count: Ref<u16> }` with 16-bit references. */
export function readMusliRecord(bytes, offset) {
  const span = (at, size, align) => (
    check(at + size <= bytes.length && at % align === 0),
    bytes.subarray(at, at + size)
  );
  const record = span(offset, 12, 2);
  const [nameAt, nameLength, marksAt, length, countAt] = [2, 4, 6, 8, 10].map((at) =>
    record.readUInt16LE(at),
  );
  const marks = span(marksAt, 4 * length, 4);
  return {
    flag: readLeaf("bool", record.subarray(0, 1)),
    name: readLeaf("str", span(nameAt, nameLength, 1)),
    marks: Array.from({ length }, (_, i) => readLeaf("char", marks.subarray(4 * i, 4 * i + 4))),
    count: span(countAt, 2, 2).readUInt16LE(),
  };
}
