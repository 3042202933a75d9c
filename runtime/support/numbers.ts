import { $gone } from "./failures.js";

/** Where emitted code converts floats and 64-bit integers for views that are backed by bytes. */
export const $scratch: DataView = /* @__PURE__ */ (() => new DataView(new ArrayBuffer(8)))();

/** Copies four bytes, or eight, into `$scratch`. */
export function $load(bytes: Uint8Array, at: number, size: number): DataView {
  if (bytes[at + size - 1] === undefined) $gone();
  $scratch.setInt32(0, (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]);
  if (size === 8) {
    $scratch.setInt32(
      4,
      (bytes[at + 4] << 24) | (bytes[at + 5] << 16) | (bytes[at + 6] << 8) | bytes[at + 7],
    );
  }
  return $scratch;
}

/** Copies `size` bytes out of `$scratch`. */
export function $store(bytes: Uint8Array, at: number, size: number): void {
  if (bytes[at + size - 1] === undefined) $gone();
  for (let i = 0; i < size; i++) bytes[at + i] = $scratch.getUint8(i);
}

const HALF_SIGN = 0x8000;
const HALF_INFINITY = 0x7c00;
const HALF_NAN = 0x7e00;
/**
 * The value of the lowest bit, for each exponent field. Once `Array.from` has given fractions, JavaScriptCore stores
 * the integers of the program's later calls as floats too, so this does not use it.
 */
const halfSteps = /* @__PURE__ */ (() =>
  new Float64Array(31).map((_, exponent) =>
    exponent < 25 ? 1 / (1 << (25 - Math.max(exponent, 1))) : 1 << (exponent - 25),
  ))();

export function $fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31 && fraction !== 0) return NaN;
  const size =
    exponent === 31 ? Infinity : (exponent === 0 ? fraction : fraction + 1024) * halfSteps[exponent];
  return bits & HALF_SIGN ? -size : size;
}

/** Rounds once, to nearest and ties to even; going through a 32-bit float would round twice. */
export function $toHalf(value: number): number {
  if (Number.isNaN(value)) return HALF_NAN;
  const sign = value < 0 || Object.is(value, -0) ? HALF_SIGN : 0;
  const size = Math.abs(value);
  if (size >= 65520) return sign | HALF_INFINITY;
  const exponent = Math.max(1, 32 - Math.clz32(size * 16384));
  const steps = size / halfSteps[exponent];
  let rounded = Math.round(steps);
  if (rounded - steps === 0.5 && rounded % 2 === 1) rounded--;
  return sign | (((exponent - 1) << 10) + rounded);
}
