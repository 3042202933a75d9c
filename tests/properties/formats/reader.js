// The reference decoder: a plain interpreter of the manual, which shares nothing with the product.
import { isUtf8 } from "node:buffer";
import { attempt, check, Fault, Undecided } from "./fault.js";
import { asLength } from "./formula.js";
import { loadNumber, present } from "./numbers.js";
import { into, intoStruct, valueAt, withOrder } from "./place.js";
import { fixedSize, isConst, readsIndex } from "./types.js";

export const BYTE = { kind: "number", bits: 8 };
export const PRESENCE = { ...BYTE, values: [0n, 1n] };
// Far less than nocopy allows, but only a cycle gets so deep in so few bytes.
const DEEPEST = 150;
const MOST_VALUES = 5000;

export class Reader {
  /** What a program that visits every field in order sees. Scalars come with their `type`. */
  seen = [];
  /** Where each value starts and ends, and which case it has. */
  extents = [];
  /** The offset that each `At` leads to, by the paths of those that lead there. Extents name it as `target`. */
  targets = new Map();
  /** For each field's path, whether `encode` would fill in just the value that it has. */
  solvable = new Map();

  /** The types of which a value has been read. */
  types = new Set();

  /** A lazy reader steps over a `Sized` or an `At` with a fault inside, as a view does. */
  constructor(bytes, { isLazy = false } = {}) {
    Object.assign(this, { bytes, isLazy });
  }

  run(type, offset, little) {
    this.position = offset;
    this.source = { start: offset, end: this.bytes.length };
    this.need(0, { region: this.source });
    this.value = this.read(type, { path: "", region: this.source, little });
    this.size = this.position - offset;
    return this;
  }

  read(type, place) {
    if (this.extents.length > MOST_VALUES) throw new Undecided();
    const extent = { path: place.path, kind: type.kind, start: this.position, target: place.target };
    extent.isContent = place.sized?.place.path === place.path;
    this.extents.push(extent);
    this.types.add(type);
    this.path = place.path;
    const value = this[type.kind](type, place, extent);
    extent.end = this.position;
    return value;
  }

  need(count, { region }) {
    check(this.position + count <= region.end, "bounds");
  }

  rest({ region }) {
    return region.end - this.position;
  }

  take(count, place) {
    this.need(count, place);
    return this.bytes.slice(this.position, (this.position += count));
  }

  evaluate(formula, place) {
    return valueAt(formula, place, this.position, () => this.rest(place));
  }

  see(value, place, scalar) {
    this.seen.push({ value, path: place.path, place, ...scalar });
    return value;
  }

  noteSolved({ solves }, place, isExact = true) {
    if (!solves || place.isInItem) return;
    const path = `${place.struct.path}/${solves}`;
    this.solvable.set(path, isExact && this.solvable.get(path) !== false);
  }

  load(type, place) {
    const byteAt = (i) => (this.need(i + 1, place), this.bytes[this.position + i]);
    const { value, size } = loadNumber(type, byteAt, place.little);
    check(!type.values || type.values.includes(value), "enum");
    if (!type.run || type.run.before + type.bits === size * 8) this.position += size;
    return { value, size };
  }

  length(length, place) {
    if (length.prefix) return asLength(this.load(length.prefix, into(place, "#")).value);
    if (length.isRest) return this.rest(place);
    this.noteSolved(length, place);
    return length.fixed ?? asLength(this.evaluate(length.formula, place));
  }

  number(type, place) {
    const start = this.position;
    const { value, size } = this.load(type, place);
    return this.see(present(type, value), place, { type, start, end: start + size });
  }

  /** The bytes that a text has room for. */
  characters({ length }, place) {
    if (!length.isTerminated) return this.take(this.length(length, place), place);
    const end = this.bytes.indexOf(0, this.position);
    return this.take((end < 0 ? this.bytes.length : end) - this.position + 1, place);
  }

  text(type, place) {
    const start = this.position;
    const stored = Buffer.from(this.characters(type, place));
    const endsAtNul = type.length.fixed !== undefined || type.length.isTerminated;
    const bytes = endsAtNul && stored.includes(0) ? stored.subarray(0, stored.indexOf(0)) : stored;
    check(type.encoding === "latin1" || isUtf8(bytes), "text");
    const value = bytes.toString(type.encoding);
    check(!type.values || type.values.includes(value), "enum");
    return this.see(value, place, { type, start, end: this.position });
  }

  octets({ length }, place) {
    return this.see(Uint8Array.from(this.take(this.length(length, place), place)), place);
  }

  pad({ length }, place) {
    this.take(this.length(length, place), place);
  }

  list({ inner, length }, place) {
    const count = length.until || length.isRest ? undefined : this.length(length, place);
    const items = [];
    let isDone = length.isRest ? this.rest(place) === 0 : count === 0;
    while (!isDone) {
      const [start, index] = [this.position, items.length];
      const item = this.read(inner, into(place, index, { index, isInItem: true }));
      items.push(item);
      if (this.position === start)
        check(count !== undefined && (items.length === count || readsIndex(inner)), "empty item");
      if (length.until) isDone = this.evaluate(length.until, { ...place, index, item }) !== 0n;
      else isDone = length.isRest ? this.rest(place) === 0 : items.length === count;
    }
    this.see(items.length, into(place, "length"));
    return items;
  }

  /** Runs a read that a view would put off. */
  deferred(action) {
    if (!this.isLazy) return action();
    const count = this.seen.length;
    const value = attempt(action);
    if (value instanceof Undecided) throw value;
    if (!(value instanceof Fault)) return value;
    this.seen.length = count;
    return new Undecided();
  }

  sized({ inner, length }, place) {
    const size = this.length(length, place);
    this.need(size, place);
    const region = { start: this.position, end: this.position + size, length, place };
    const inside = { ...place, region };
    if (place.sized?.place.path !== place.path)
      inside.sized = { ...region, type: inner, place: { ...inside } };
    const value = this.deferred(() => this.read(inner, inside));
    this.noteSolved(length, place, this.position === region.end);
    this.position = region.end;
    return value;
  }

  if(type, place, extent) {
    extent.case = this.evaluate(type.formula, place) !== 0n;
    const value = extent.case ? this.read(type.inner, place) : this.see(undefined, place);
    this.noteSolved(type, place, extent.case === (value !== undefined));
    return value;
  }

  switch(type, place, extent) {
    const value = this.evaluate(type.formula, place);
    const matches = ([key]) =>
      (typeof value === "string" ? key : ({ true: 1, false: 0 }[key] ?? key)) == value;
    const found = type.cases.find(matches) ?? type.cases.find(([key]) => key === "default");
    check(found, "case");
    if (found[0] !== "default") this.noteSolved(type, place);
    extent.case = this.see(found[0], into(place, "case"));
    return { case: found[0], value: this.read(found[1], into(place, "value")) };
  }

  at({ inner, formula, from }, place) {
    const back = this.position;
    const value = this.deferred(() => {
      this.position = asLength(this.evaluate(formula, place)) + (from === "struct" ? place.struct.start : 0);
      const target = { ...place, region: this.source, target: `${place.target ?? ""}${place.path};` };
      this.targets.set(target.target, this.position);
      this.need(0, target);
      return this.read(inner, target);
    });
    this.position = back;
    return value;
  }

  option({ inner }, place, extent) {
    extent.case = this.load(PRESENCE, into(place, "?")).value === 1n;
    if (extent.case) return this.read(inner, place);
    check(!this.zeroes(fixedSize(inner) || 0, place).some(Boolean), "option");
    return this.see(null, place);
  }

  zeroes(count, place) {
    return this.take(count, place);
  }

  order(type, place) {
    return this.read(type.inner, withOrder(place, type));
  }

  tuple({ members }, place) {
    const values = members.map((member, i) => this.read(member, into(place, i, { isInItem: true })));
    // A tuple reads all of its members at once.
    return values.find((value) => value instanceof Undecided) ?? values;
  }

  union({ members }, place) {
    const { value } = this.load({ ...BYTE, values: members.map((_, i) => BigInt(i + 1)) }, into(place, "|"));
    this.position--;
    return this.read(members[Number(value) - 1], place);
  }

  struct(type, place) {
    const values = {};
    const inside = intoStruct(place, type, values, this.position);
    check(inside.struct.depth < DEEPEST, "depth");
    for (const field of type.fields) {
      const value = this.read(field.type, into(inside, field.key));
      if (value !== undefined) values[field.key] = value;
      if (isConst(field.type) && field.key !== "tag") this.solvable.set(`${place.path}/${field.key}`, true);
    }
    return values;
  }
}
