// Integers in as many bytes as they need. Generated code checks that a value fits its type.
import { NoCopyError } from "../../error.js";
import type { VarintKind } from "../../formats.js";
import { $gone } from "../failures.js";
import type { Data } from "../memory.js";
import { $stash, stashCopy, type Stash } from "../stash.js";
import { $narrow, type Whole } from "./formulas.js";

const MORE = 0x80;
const SQLITE_BYTES = 9;
/** Up to this many bytes of seven bits are exact in a number. */
const EXACT_BYTES = 7;

function byteAt(data: Data, at: number): number {
  return data instanceof Uint8Array ? (data[at] ?? $gone()) : data.getUint8(at);
}

/** Where the varint at `at` ends, or `end + 1` if it is cut short. It may have up to `most` bytes. */
export function $varintEnd(
  data: Data,
  at: number,
  end: number,
  kind: VarintKind,
  most: number,
  path: string,
): number {
  if (kind === "quic") return at < end ? at + (1 << (byteAt(data, at) >> 6)) : at + 1;
  for (let next = at; next < at + most; next++) {
    if (next >= end || byteAt(data, next) < MORE) return next + 1;
  }
  if (kind === "sqlite") return at + most;
  throw new NoCopyError("invalid", path, `${path} at offset ${at} is a varint of more than ${most} bytes`);
}

function readShort(data: Data, at: number, end: number, kind: VarintKind, signed: boolean): number {
  const isLowestFirst = kind === "leb128" || kind === "zigzag";
  let value = 0;
  if (kind === "quic") {
    for (let i = at; i < end; i++) value = value * 256 + (byteAt(data, i) & (i === at ? 0x3f : 0xff));
    return value;
  }
  for (let i = at; i < end; i++)
    value = value * 128 + (byteAt(data, isLowestFirst ? end - 1 - i + at : i) & 0x7f);
  if (kind === "zigzag") return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  return kind === "leb128" && signed && byteAt(data, end - 1) & 0x40 ? value - 2 ** (7 * (end - at)) : value;
}

function readLong(data: Data, at: number, end: number, kind: VarintKind, signed: boolean): bigint {
  const bytes = Array.from({ length: end - at }, (_, i) => BigInt(byteAt(data, at + i)));
  if (kind === "quic")
    return BigInt.asUintN(
      62,
      bytes.reduce((high, byte) => (high << 8n) | byte),
    );
  if (kind === "leb128" || kind === "zigzag") bytes.reverse();
  const isWholeByte = (i: number): boolean => kind === "sqlite" && i === SQLITE_BYTES - 1;
  const value = bytes.reduce(
    (high, byte, i) => (isWholeByte(i) ? (high << 8n) | byte : (high << 7n) | (byte & 0x7fn)),
    0n,
  );
  if (kind === "zigzag") return (value >> 1n) ^ -(value & 1n);
  return signed ? BigInt.asIntN(kind === "sqlite" ? 64 : 7 * bytes.length, value) : value;
}

/** The value of the varint that lies from `at` up to `end`. */
export function $readVarint(data: Data, at: number, end: number, kind: VarintKind, signed: boolean): Whole {
  return end - at <= EXACT_BYTES
    ? readShort(data, at, end, kind, signed)
    : ($narrow(readLong(data, at, end, kind, signed)) as Whole);
}

/** Seven bits at a time, the lowest first, until `isDone` says that those left over need not be stored. */
function groupsOf(
  value: bigint,
  isDone: (rest: bigint, group: number) => boolean = (rest) => rest === 0n,
): number[] {
  const groups: number[] = [];
  for (let rest = value; ;) {
    const group = Number(rest & 0x7fn);
    groups.push(group);
    if (isDone((rest >>= 7n), group)) return groups;
  }
}

function linked(groups: number[]): Uint8Array {
  return Uint8Array.from(groups, (group, i) => (i < groups.length - 1 ? group | MORE : group));
}

function encodeQuic(value: bigint): Uint8Array {
  const power = [6n, 14n, 30n, 62n].findIndex((bits) => value >> bits === 0n);
  const size = 1 << power;
  const bytes = Uint8Array.from({ length: size }, (_, i) =>
    Number((value >> BigInt(8 * (size - 1 - i))) & 0xffn),
  );
  bytes[0] |= power << 6;
  return bytes;
}

function encodeSqlite(value: bigint): Uint8Array {
  if (value >> 56n === 0n) return linked(groupsOf(value).reverse());
  const high = Array.from({ length: 8 }, (_, i) => Number((value >> BigInt(57 - 7 * i)) & 0x7fn));
  return linked([...high, Number(value & 0xffn)]);
}

/** The shortest form of a value that fits. */
export function $encodeVarint(given: Whole, kind: VarintKind, signed: boolean): Uint8Array {
  if (given >= 0 && given < 0x40 && kind !== "zigzag") return Uint8Array.of(Number(given));
  const value = BigInt(given);
  switch (kind) {
    case "leb128":
      return linked(
        signed ? groupsOf(value, (rest, group) => rest === (group & 0x40 ? -1n : 0n)) : groupsOf(value),
      );
    case "zigzag":
      return linked(groupsOf(value < 0n ? -2n * value - 1n : 2n * value));
    case "vlq":
      return linked(groupsOf(value).reverse());
    case "sqlite":
      return encodeSqlite(BigInt.asUintN(64, value));
    case "quic":
      return encodeQuic(value);
  }
}

/** As `$encodeVarint`. The usual lengths and counts need no bigint. */
export function $stashVarint(given: Whole, kind: VarintKind, signed: boolean): Stash {
  if (kind !== "leb128" || signed || typeof given !== "number" || given >>> 0 !== given)
    return stashCopy($encodeVarint(given, kind, signed));
  const stash = $stash(0);
  let rest = given;
  for (; rest >= MORE; rest >>>= 7) stash.bytes[stash.size++] = rest | MORE;
  stash.bytes[stash.size++] = rest;
  return stash;
}
