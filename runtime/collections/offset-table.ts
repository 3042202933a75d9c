// The count and offsets that start a VarZeroVec or a multi-field tail.
//   0.10   count: u32   | an offset for every item            | data
//   0.11   count: index | an offset for each but the first    | data      (a tail leaves the count out)
import { NoCopyError } from "../error.js";
import type { Format } from "../fields.js";
import { $gone, $invalid, $short } from "../support/failures.js";
import { checkOptions, refuse } from "./arguments.js";

export type FullFormat = Required<Format>;

export function fullFormat(format: Format, path: string): FullFormat {
  checkOptions(format, path);
  const { version = "0.11", index = 16 } = format;
  if (version !== "0.10" && version !== "0.11") refuse(path, 'the version "0.10" or "0.11"', version);
  if (index !== 16 && index !== 32 && (index !== 8 || version === "0.10")) {
    refuse(path, `an index of ${version === "0.10" ? "" : "8, "}16 or 32 bits in version ${version}`, index);
  }
  return Object.freeze({ version, index });
}

function countSize({ version, index }: FullFormat, isTail: boolean): number {
  return version === "0.10" ? 4 : isTail ? 0 : index / 8;
}

function offsetsSize({ version, index }: FullFormat, count: number): number {
  return (version === "0.10" ? count : count - 1) * (index / 8);
}

function load(bytes: Uint8Array, at: number, width: number): number {
  if (width === 1) return bytes[at];
  const low = bytes[at] | (bytes[at + 1] << 8);
  return width === 2 ? low : (low | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
}

function store(bytes: Uint8Array, at: number, width: number, value: number): void {
  for (let i = 0; i < width; i++) bytes[at + i] = value >>> (8 * i);
}

export class OffsetTable {
  readonly count: number;
  private readonly size: number;
  private readonly width: number;
  private readonly dataStart: number;

  /** Checks in constant time that the table is there. `fields` is the count of a tail. */
  constructor(
    readonly bytes: Uint8Array,
    format: FullFormat,
    private readonly path: string,
    fields?: number,
  ) {
    const size = (this.size = bytes.length);
    const header = size === 0 && fields === undefined ? 0 : countSize(format, fields !== undefined);
    if (header > size) $short(path, 0, header, size);
    const count = (this.count = header > 0 ? load(bytes, 0, header) : (fields ?? 0));
    if (count !== (fields ?? count)) $invalid(path, count, `the number of its rest-length fields, ${fields}`);
    this.width = format.index / 8;
    this.dataStart = header + (count === 0 ? 0 : offsetsSize(format, count));
    if (this.dataStart > size) $short(path, 0, this.dataStart, size);
    if (count === 0 && size > header) this.fail(`has no items, but ${size - header} bytes follow its count`);
    const first = count > 0 && format.version === "0.10" ? load(bytes, header, this.width) : 0;
    if (first !== 0) this.fail(`has the first offset ${first}, which must be 0`);
  }

  /** Where an item starts in `bytes` or, for `count`, where the last ends. */
  start(index: number): number {
    if (this.bytes.length < this.size) $gone();
    if (index === 0) return this.dataStart;
    if (index === this.count) return this.size;
    return this.dataStart + load(this.bytes, this.dataStart - (this.count - index) * this.width, this.width);
  }

  /** Where the item that starts at `start` ends. Always checked: bytes can change after they were parsed. */
  end(index: number, start: number): number {
    const end = this.start(index + 1);
    if (start <= end && end <= this.size) return end;
    const [from, to, data] = [start, end, this.size].map((at) => at - this.dataStart);
    return this.fail(
      `has item ${index} at offsets ${from} to ${to}, which is no part of its ${data} bytes of data`,
    );
  }

  private fail(problem: string): never {
    throw new NoCopyError("invalid", this.path, `${this.path} ${problem}`);
  }
}

/** Refuses what the crate's writer would, so that Rust can encode again whatever is written here. */
export function checkFits(count: number, dataSize: number, format: FullFormat, path: string): void {
  const size = (format.version === "0.10" ? 4 : 0) + offsetsSize(format, count) + dataSize;
  const most = 2 ** format.index - 2;
  if (size <= most) return;
  const problem = `${count} items and their offsets take ${size} bytes, but a ${format.index}-bit index allows ${most}`;
  throw new NoCopyError("range", path, `${path} is too large: ${problem}`);
}

/** Encoded items, one at a time, so that nobody has to hold an array for each. */
export interface ItemBytes {
  readonly length: number;
  /** The bytes that they take together, where that is known without visiting them. */
  readonly dataSize?: number;
  $bytesOf(index: number): Uint8Array;
}

export function itemsIn(parts: readonly Uint8Array[]): ItemBytes {
  return { length: parts.length, $bytesOf: (index) => parts[index] };
}

function totalSize(items: ItemBytes): number {
  let size = 0;
  for (let index = 0; index < items.length; index++) size += items.$bytesOf(index).length;
  return size;
}

export function joinItems(items: ItemBytes, format: FullFormat, path: string, isTail = false): Uint8Array {
  const count = items.length;
  if (count === 0) return new Uint8Array(0);
  const dataSize = items.dataSize ?? totalSize(items);
  checkFits(count, dataSize, format, path);
  const width = format.index / 8;
  const header = countSize(format, isTail);
  const dataStart = header + offsetsSize(format, count);
  const bytes = new Uint8Array(dataStart + dataSize);
  store(bytes, 0, header, count);
  for (let index = 0, offset = 0; index < count; index++) {
    const part = items.$bytesOf(index);
    if (index > 0) store(bytes, dataStart - (count - index) * width, width, offset);
    bytes.set(part, dataStart + offset);
    offset += part.length;
  }
  return bytes;
}
