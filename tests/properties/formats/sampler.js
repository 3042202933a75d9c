// Makes valid bytes for a layout by reading it, and inventing each byte that is read for the first time.
// What it invents is kept by path, so after a fault it can change a little and read again.
import { attempt, check, Fault, Undecided } from "./fault.js";
import { fits, randomNumber, storeNumber, varintOfSize } from "./numbers.js";
import { Reader } from "./reader.js";

const ROOM = 1500;
export const WORDS = ["", "a", "b", "ab", "é", "abc", "aé"];

/** A choice has been corrected, and the reading must start again. */
class Corrected extends Fault {}

class Sampler extends Reader {
  furthest = 0;

  constructor(random, choices, isTidy) {
    super(Array(choices.get("size") ?? ROOM));
    Object.assign(this, { random, choices, isTidy });
  }

  /** The cases of a `Switch` or a union share their paths, so a choice holds for one `type` only. */
  choose(path, invent, type) {
    if (!this.choices.has(path) || this.choices.get(`${path}/type`) !== type)
      this.choices.set(path, invent());
    this.choices.set(`${path}/type`, type);
    return this.choices.get(path);
  }

  correct(path, value) {
    this.choices.set(path, value);
    throw new Corrected();
  }

  supply(bytes, place) {
    this.need(bytes.length, place);
    bytes.forEach((byte, i) => (this.bytes[this.position + i] ??= byte));
  }

  /** Raises the field or the prefix that gives a length. */
  lengthen({ prefix, solves, scale = 1 }, place, by) {
    check(prefix || solves, "bounds");
    const path = prefix ? `${place.path}/#` : `${place.struct.path}/${solves}`;
    this.correct(path, this.choices.get(path) + BigInt(Math.ceil(by / scale)));
  }

  need(count, { region }) {
    const end = this.position + count;
    check(end <= ROOM, "bounds");
    this.furthest = Math.max(this.furthest, end);
    if (end <= region.end) return;
    if (region === this.source) this.correct("size", end);
    this.lengthen(region.length, region.place, end - region.end);
  }

  rest(place) {
    if (place.region === this.source && !this.choices.has("size"))
      this.correct("size", Math.max(this.furthest, this.position + this.random.int(0, 6)));
    return super.rest(place);
  }

  length(length, place) {
    const value = length.formula ? Number(this.evaluate(length.formula, place)) : 0;
    if (value < 0 && length.solves) this.lengthen(length, place, -value);
    if (value < 0) this.need(this.rest(place) - value, place);
    return super.length(length, place);
  }

  invent(type, { struct }) {
    const { random } = this;
    if (type.role === "guard" && random.chance(struct.depth / 5)) return 0n;
    if (type.role === "pointer") return BigInt(150 + 40 * this.targets.size + random.int(0, 3));
    if (!type.role || type.values) return randomNumber(random, type);
    // Now and then a length that needs a second byte as a varint.
    if (type.role === "size" && random.chance(0.03)) return BigInt(random.int(120, 130));
    return BigInt(random.int(0, Math.min(type.role === "guard" ? 2 : 3, 2 ** type.bits - 1)));
  }

  load(type, place) {
    const value = this.choose(place.path, () => this.invent(type, place), type);
    check(fits(type, value), "large number");
    const bytes = storeNumber(type, value, place.little, (i) => this.bytes[this.position + i]);
    const isLong =
      type.form && !this.isTidy && this.choose(`${place.path}/long`, () => this.random.chance(0.2));
    const form = (isLong && varintOfSize(type, value, bytes.length + 1)) || bytes;
    this.supply(form, place);
    check(!type.form || form.every((byte, i) => this.bytes[this.position + i] === byte), "overlap");
    if (type.run) this.bytes.splice(this.position, bytes.length, ...bytes);
    return super.load(type, place);
  }

  take(count, place) {
    this.need(count, place);
    const invent = (_, i) =>
      this.choose(`${place.path}/${i}`, () => this.random.int(0, this.random.pick([3, 255])));
    this.supply(Array.from({ length: count }, invent), place);
    return super.take(count, place);
  }

  characters(type, place) {
    const { length, encoding, values } = type;
    const word = Buffer.from(
      this.choose(place.path, () => this.random.pick(values ?? WORDS), type),
      encoding,
    );
    if (length.prefix) this.choose(`${place.path}/#`, () => BigInt(word.length), length.prefix);
    const size = length.isTerminated ? word.length + 1 : this.length(length, place);
    this.need(size, place);
    const isPadded = length.isTerminated || length.fixed >= word.length;
    const filler = (i) => (isPadded ? 0 : 97 + (i % 2));
    const byteAt = (_, i) => (isPadded || size === word.length ? word[i] : undefined) ?? filler(i);
    this.supply(Array.from({ length: size }, byteAt), place);
    return this.take(size, place);
  }

  zeroes(count, place) {
    this.supply(Array(count).fill(0), place);
    return super.zeroes(count, place);
  }
}

/** Bytes that hold a value at `offset`, or nothing if none were found. Tidy ones have only shortest varints. */
export function sample(random, type, offset, little, isTidy) {
  const choices = new Map();
  for (let round = 0; round < 400; round++) {
    const sampler = new Sampler(random, choices, isTidy);
    const result = attempt(() => sampler.run(type, offset, little));
    if (result instanceof Corrected) continue;
    if (result instanceof Fault || result instanceof Undecided) {
      const keys = sampler.path.split("/");
      while (keys.length > 1 && random.chance(0.6)) keys.pop();
      const under = `${keys.join("/")}/`;
      if (keys.length === 1) choices.clear();
      for (const path of choices.keys()) if (`${path}/`.startsWith(under)) choices.delete(path);
      continue;
    }
    const length = choices.get("size") ?? sampler.furthest + random.int(0, 2);
    return Uint8Array.from({ length }, (_, i) => sampler.bytes[i] ?? random.int(0, 255));
  }
  return undefined;
}
