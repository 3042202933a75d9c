// The reference encoder. It writes what it is given, and has the reader judge whether the formulas agree.
import { isDeepStrictEqual } from "node:util";
import { attempt, check, Fault, Undecided } from "./fault.js";
import { asLength, reads } from "./formula.js";
import { storeNumber } from "./numbers.js";
import { into, intoStruct, valueAt, withOrder } from "./place.js";
import { Reader } from "./reader.js";
import { fixedSize, isConst, typesIn } from "./types.js";

const SCALARS = ["number", "text", "octets", "pad"];

/** `$rest`, while the end is not known. */
const PLENTY = 2 ** 40;

class Writer {
  bytes = [];
  starts = [];
  guessCount = 0;

  constructor(guesses = 0) {
    this.guesses = guesses;
  }

  write(type, given, place) {
    const value = given === undefined && isConst(type) ? type.values[0] : given;
    this.hasFilledIn ||= value !== given;
    if (SCALARS.includes(type.kind)) this.starts.push(this.bytes.length);
    check(value !== undefined || ["if", "sized", "order", "option", "pad"].includes(type.kind), "absent");
    this[type.kind](type, value, place);
  }

  /** Whether a formula with `$rest` holds, where the value does not say: the next binary digit of `guesses`. */
  guess() {
    return (this.guesses >> this.guessCount++) % 2 === 1;
  }

  zeroes(count) {
    check(count >= 0, "too long");
    if (count > 5000) throw new Undecided();
    this.bytes.push(...Array(count).fill(0));
  }

  evaluate({ fixed, formula }, place) {
    return fixed ?? asLength(valueAt(formula, place, this.bytes.length, () => PLENTY));
  }

  prefix({ prefix }, count, place) {
    if (prefix) this.number(prefix, count, place);
  }

  number(type, value, { little }) {
    if (type.run?.before > 0) this.starts[this.starts.length - 1] -= type.run.size;
    const run = type.run?.before > 0 ? this.bytes.splice(-type.run.size) : [];
    this.bytes.push(...storeNumber(type, BigInt(value), little, (i) => run[i]));
  }

  text({ length, encoding }, value, place) {
    const bytes = Buffer.from(value, encoding);
    this.octets({ length }, bytes, place);
    this.zeroes(length.isTerminated ? 1 : (length.fixed ?? bytes.length) - bytes.length);
  }

  octets({ length }, value, place) {
    this.prefix(length, value.length, place);
    this.bytes.push(...value);
  }

  pad({ length }, _, place) {
    this.zeroes(this.evaluate(length, place));
  }

  list({ inner, length }, items, place) {
    this.prefix(length, items.length, place);
    items.forEach((item, index) => this.write(inner, item, into(place, index, { index })));
  }

  sized({ inner, length }, value, place) {
    const content = () => {
      const start = this.bytes.length;
      this.write(inner, value, { ...place, region: { start } });
      return this.bytes.length - start;
    };
    if (length.prefix) {
      // The size of a varint can move the content, and so change its padding.
      const [start, count] = [this.bytes.length, this.starts.length];
      for (let size = 0, round = 0; ; round++) {
        if (round > 4) throw new Undecided();
        [this.bytes.length, this.starts.length] = [start, count];
        this.prefix(length, size, place);
        if (size === (size = content())) return;
      }
    }
    const size = this.evaluate(length, place);
    const written = content();
    // A size that grows with `$rest` is whatever the content takes.
    if (!length.formula || !reads(length.formula, "$rest")) this.zeroes(size - written);
    else if (size < PLENTY / 2) this.zeroes(Math.max(0, size - written));
  }

  if({ inner, formula }, value, place) {
    // What is absent may be an `If` further in, behind bytes of its own.
    const holds = () => (reads(formula, "$rest") ? this.guess() : valueAt(formula, place, this.bytes.length));
    if (value !== undefined || holds()) this.write(inner, value, place);
  }

  switch({ cases }, value, place) {
    this.write(cases.find(([key]) => key === value.case)[1], value.value, place);
  }

  option({ inner }, value, place) {
    check(value !== undefined || typesIn(inner).some(({ kind }) => kind === "if"), "absent");
    this.bytes.push(value === null ? 0 : 1);
    if (value === null) this.zeroes(fixedSize(inner) || 0);
    else this.write(inner, value, place);
  }

  order(type, value, place) {
    this.write(type.inner, value, withOrder(place, type));
  }

  tuple({ members }, values, place) {
    members.forEach((member, i) => this.write(member, values[i], place));
  }

  union({ members }, value, place) {
    this.write(members[value.tag - 1], value, place);
  }

  struct(type, values, place) {
    const inside = intoStruct(place, type, values, this.bytes.length);
    for (const field of type.fields) this.write(field.type, values[field.key], inside);
  }
}

/** The canonical bytes of a part of a value, which is to lie at `start`. */
export function encodePart(type, value, place, start) {
  const writer = new Writer();
  writer.zeroes(start);
  writer.write(type, value, place);
  return writer.bytes.slice(start);
}

function encodeWith(writer, type, value, little) {
  writer.write(type, value, { path: "", region: { start: 0 }, little });
  const reading = new Reader(Uint8Array.from(writer.bytes)).run(type, 0, little);
  const starts = reading.extents.filter(({ kind }) => SCALARS.includes(kind)).map(({ start }) => start);
  const wanted = [writer.hasFilledIn ? reading.value : value, writer.bytes.length, writer.starts];
  check(isDeepStrictEqual([reading.value, reading.size, starts], wanted), "disagreement");
  return reading;
}

/** The reading of a value's canonical bytes. Throws a `Fault` if the value disagrees with a formula. */
export function encode(type, value, little) {
  for (let guesses = 0, count = 0; ; guesses++) {
    const writer = new Writer(guesses);
    const result = attempt(() => encodeWith(writer, type, value, little));
    if (result instanceof Reader) return result;
    count = Math.max(count, writer.guessCount);
    if (count > 6) throw new Undecided();
    if (!(result instanceof Fault) || guesses + 1 === 2 ** count) throw result;
  }
}
