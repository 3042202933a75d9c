// The reference's integers, bit fields and varints, to and from arrays of bytes.
import { check } from "./fault.js";

const power = (bits) => 2n ** BigInt(bits);

export function rangeOf({ bits, signed, form }) {
  if (signed) return [-power(bits - 1), power(bits - 1) - 1n];
  return [0n, power(form === "quic" ? Math.min(bits, 62) : bits) - 1n];
}

export const fits = (type, value) => value >= rangeOf(type)[0] && value <= rangeOf(type)[1];

/** What a stored number reads as. */
export function present(type, value) {
  if (type.isBoolean) return value === 1n;
  return type.bits > 53 ? value : Number(value);
}

const join = (digits, bits) => digits.reduce((sum, digit) => sum * power(bits) + BigInt(digit), 0n);
const split = (value, count, bits) =>
  Array.from({ length: count }, (_, i) =>
    Number(BigInt.asUintN(bits, value >> BigInt(bits * (count - 1 - i)))),
  );
const inOrder = (bytes, little) => (little ? [...bytes].reverse() : [...bytes]);

/** A whole integer is a run of one field. */
function placeOf({ bits, run = { size: bits / 8, before: 0 } }, little) {
  const isLowFirst = run.bitOrder ? run.bitOrder === "lsb" : little;
  return { size: run.size, shift: BigInt(isLowFirst ? run.before : run.size * 8 - run.before - bits) };
}

export function longestVarint({ form, bits, signed }) {
  if (form === "quic") return [1, 2, 4, 8].find((size) => size * 8 - 2 >= Math.min(bits, 62));
  return form === "sqlite" && (signed || bits > 56) ? 9 : Math.ceil(bits / 7);
}

function loadVarint(type, byteAt) {
  const { form, signed } = type;
  const bytes = [byteAt(0)];
  const goesOn = () =>
    form === "quic"
      ? bytes.length < 2 ** (bytes[0] >> 6)
      : bytes.at(-1) >= 128 && !(form === "sqlite" && bytes.length === 9);
  while (goesOn()) {
    check(["sqlite", "quic"].includes(form) || bytes.length < longestVarint(type), "long varint");
    bytes.push(byteAt(bytes.length));
  }
  const size = bytes.length;
  if (form === "quic") return { size, value: BigInt.asUintN(size * 8 - 2, join(bytes, 8)) };
  const digits = inOrder(bytes, form === "leb128" || form === "zigzag").map((byte) => byte % 128);
  const isFull = form === "sqlite" && size === 9;
  const raw = isFull ? join(digits.slice(0, 8), 7) * 256n + BigInt(bytes[8]) : join(digits, 7);
  if (form === "zigzag") return { size, value: raw % 2n ? -(raw + 1n) / 2n : raw / 2n };
  return { size, value: signed ? BigInt.asIntN(form === "sqlite" ? 64 : size * 7, raw) : raw };
}

/** A varint of exactly `size` bytes, or nothing if there is none. */
export function varintOfSize(type, value, size) {
  const { form } = type;
  const raw = form !== "zigzag" ? value : value < 0n ? -2n * value - 1n : 2n * value;
  let bytes = inOrder(split(raw, size, 7), form === "leb128" || form === "zigzag").map((digit, i) =>
    i < size - 1 ? digit + 128 : digit,
  );
  if (form === "sqlite" && size === 9)
    bytes = [...split(BigInt.asUintN(64, raw) >> 8n, 8, 7).map((digit) => digit + 128), ...split(raw, 1, 8)];
  if (form === "quic") {
    if (![1, 2, 4, 8].includes(size)) return undefined;
    bytes = split(raw, size, 8);
    bytes[0] = (bytes[0] % 64) + 64 * Math.log2(size);
  }
  if (size > longestVarint(type)) return undefined;
  return loadVarint(type, (i) => bytes[i]).value === value ? bytes : undefined;
}

/** `{ value, size }`. The size of a bit field is that of its run. */
export function loadNumber(type, byteAt, little) {
  if (type.form) {
    const varint = loadVarint(type, byteAt);
    check(fits(type, varint.value), "large varint");
    return varint;
  }
  const { size, shift } = placeOf(type, little);
  const bytes = Array.from({ length: size }, (_, i) => byteAt(i));
  const whole = join(inOrder(bytes, little), 8);
  return { size, value: BigInt[type.signed ? "asIntN" : "asUintN"](type.bits, whole >> shift) };
}

/** The shortest bytes. A bit field keeps the other bits of its run, which `byteAt` gives. */
export function storeNumber(type, value, little, byteAt = () => 0) {
  check(fits(type, value), "large number");
  if (type.form) {
    for (let size = 1; ; size++) {
      const bytes = varintOfSize(type, value, size);
      if (bytes) return bytes;
    }
  }
  const { size, shift } = placeOf(type, little);
  const bytes = Array.from({ length: size }, (_, i) => byteAt(i) ?? 0);
  const others = join(inOrder(bytes, little), 8) & ~((power(type.bits) - 1n) << shift);
  return inOrder(split(others | (BigInt.asUintN(type.bits, value) << shift), size, 8), little);
}

/** A valid number: often small, and often at a boundary. */
export function randomNumber(random, type) {
  if (type.values) return random.pick(type.values);
  const [least, most] = rangeOf(type);
  const edge = power(random.int(0, type.bits)) * random.pick([1n, -1n]) - BigInt(random.int(0, 1));
  const any = least + (join([...random.bytes(17)], 8) % (most - least + 1n));
  const value = random.chance(0.5)
    ? BigInt(random.int(0, 3))
    : random.pick([least, most, edge, any, any, -1n]);
  return fits(type, value) ? value : any;
}
