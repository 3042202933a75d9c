// An inversion list as ICU4X stores it: the number of code points in a u32, then the boundaries.
import { NoCopyError, type ErrorCode } from "../error.js";
import { $invalid, $short, show } from "../support/failures.js";
import { checkOptions, refuse } from "./arguments.js";

/** An icu_collections wire format: boundaries take four bytes in 1.x and three in 2.x, the default. */
export interface CodePointFormat {
  readonly version?: "1.x" | "2.x";
}

export const NAME = "CodePointInversionList";
/** One past the last code point. */
export const LIMIT = 0x110000;
const HEADER = 4;

export function widthOf(format: CodePointFormat): number {
  checkOptions(format, NAME);
  const { version = "2.x" } = format;
  return version === "1.x" ? 4 : version === "2.x" ? 3 : refuse(NAME, 'the version "1.x" or "2.x"', version);
}

export function readBoundary(data: DataView, width: number, index: number): number {
  // Three bytes are read along with the one before them, which is then shifted out.
  return data.getUint32((index + 1) * width, true) >>> (width === 3 ? 8 : 0);
}

/** Checks that the boundaries pair up and ascend within Unicode, and returns the size of the set. */
function measure(
  count: number,
  boundaryAt: (index: number) => number,
  code: ErrorCode,
  path: string,
): number {
  if (count % 2 === 1)
    throw new NoCopyError(code, path, `${path} has ${count} boundaries, but they must pair up`);
  let size = 0;
  for (let index = 0, previous = -1; index < count; index++) {
    const boundary = boundaryAt(index);
    if (!Number.isInteger(boundary) || boundary <= previous || boundary > LIMIT) {
      const expected = `a whole number from ${previous + 1} to ${LIMIT}`;
      throw new NoCopyError(
        code,
        path,
        `${path} has ${show(boundary)} as boundary ${index}, which must be ${expected}`,
      );
    }
    if (index % 2 === 1) size += boundary - previous;
    previous = boundary;
  }
  return size;
}

export function countBoundaries(data: DataView, width: number, path = NAME): number {
  const rest = data.byteLength - HEADER;
  if (rest < 0) $short(path, 0, HEADER, data.byteLength);
  if (rest % width === 0) return rest / width;
  throw new NoCopyError(
    "bounds",
    path,
    `${path} has ${rest} bytes that do not divide into boundaries of ${width}`,
  );
}

export function validateBoundaries(data: DataView, width: number, path: string): void {
  const count = countBoundaries(data, width, path);
  const size = measure(count, (index) => readBoundary(data, width, index), "invalid", path);
  const stored = data.getUint32(0, true);
  if (stored !== size) $invalid(`${path}.size`, stored, `${size}, the number of code points in its ranges`);
}

export function encodeBoundaries(boundaries: readonly number[], width: number, path = NAME): DataView {
  const size = measure(boundaries.length, (index) => boundaries[index], "range", path);
  const data = new DataView(new ArrayBuffer(HEADER + boundaries.length * width));
  data.setUint32(0, size, true);
  boundaries.forEach((boundary, index) => {
    data.setUint16(HEADER + index * width, boundary, true);
    data.setUint8(HEADER + index * width + 2, boundary >>> 16);
  });
  return data;
}
