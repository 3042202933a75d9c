// Compares a compiled layout with the reference, on one example: `{ type, bytes, offset, little, order }`.
// Each check gives `count` a word for what it has shown.
import { deepStrictEqual as equal, ok } from "node:assert";
import { isDeepStrictEqual } from "node:util";
import { NoCopyError, toPlain } from "nocopy";
import { attempt, Fault, Undecided } from "./fault.js";
import { writeInPlace } from "./in-place.js";
import { present, randomNumber } from "./numbers.js";
import { locate } from "./place.js";
import { Reader } from "./reader.js";
import { WORDS } from "./sampler.js";
import { isConst } from "./types.js";
import { encode } from "./writer.js";

const SOURCES = ["Uint8Array", "DataView"];
const GUARD = 0xa5;

/** A copy of the bytes as a source of that kind, between guard bytes. */
function memoryFor(bytes, kind) {
  const whole = new Uint8Array(bytes.length + 19).fill(GUARD);
  whole.set(bytes, 3);
  const content = () => {
    ok(
      [...whole.subarray(0, 3), ...whole.subarray(-16)].every((byte) => byte === GUARD),
      "wrote outside",
    );
    return whole.slice(3, -16);
  };
  return { source: new globalThis[kind](whole.buffer, 3, bytes.length), content };
}

function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof NoCopyError)) throw error;
    return { code: error.code, message: error.message };
  }
}

const show = (value) =>
  JSON.stringify(value, (_, each) =>
    typeof each === "bigint" ? `${each}n` : each === undefined ? "absent" : each,
  );
const hex = (bytes) => Buffer.from(bytes).toString("hex");

function expect(what, actual, expected) {
  const isRight = expected.code
    ? actual.code && ["any", actual.code].includes(expected.code)
    : isDeepStrictEqual(actual, expected);
  if (!isRight) throw new Error(`${what}\n  gives    ${show(actual)}\n  expected ${show(expected)}`);
}

export const read = ({ type, bytes, offset, little }, options) =>
  attempt(() => new Reader(bytes, options).run(type, offset, little));

export function checkReading(compiled, example) {
  const { bytes, offset, order } = example;
  const reading = read(example);
  const compare = (name, action, wanted) => {
    const actual = outcome(action);
    if (reading instanceof Undecided) return;
    const expected = reading instanceof Fault ? { code: "any", ...reading } : { value: wanted(reading) };
    expect(`${name} of ${hex(bytes)}`, actual, expected);
  };
  for (const kind of SOURCES) {
    const args = [memoryFor(bytes, kind).source, offset, order];
    compare(
      "decode",
      () => compiled.decode(...args),
      ({ value }) => value,
    );
    compare(
      "toPlain",
      () => toPlain(compiled.view(...args)),
      ({ value }) => value,
    );
    compare(
      "validate",
      () => compiled.validate(...args),
      () => undefined,
    );
    const size = outcome(() => compiled.measure(...args));
    if (reading instanceof Reader) expect(`measure of ${hex(bytes)}`, size, { value: reading.size });
  }
  // A visit has no limit of its own, and would go round a cycle for ever.
  if (reading instanceof Undecided || reading.reason === "depth") return reading;
  compiled.reads.forEach(([kind, visit], way) => {
    const seen = [];
    const action = () => (visit(memoryFor(bytes, kind).source, offset, order, seen), seen);
    compare(`visit ${way}`, action, (whole) => whole.seen.map(({ value }) => value));
  });
  return reading;
}

function damaged(random, bytes, { extents }) {
  if (random.chance(0.3)) return bytes.slice(0, random.int(0, bytes.length - 1));
  const copy = bytes.slice();
  for (let left = random.int(1, 2); left > 0; left--) {
    const at = random.pick(extents).start + random.pick([0, 0, 1]);
    copy[at] = random.pick([0, 1, 2, 0x80, 0xff, copy[at] + 1, copy[at] - 1, random.int(0, 255)]);
  }
  return copy;
}

export function checkDamage(compiled, whole, random, count) {
  const example = { ...whole, bytes: damaged(random, whole.bytes, read(whole)) };
  if (!(checkReading(compiled, example) instanceof Fault)) return count("damage that is valid");
  count("damage that is refused");
  const lazy = read(example, { isLazy: true });
  if (!(lazy instanceof Reader)) return;
  const args = [memoryFor(example.bytes, random.pick(SOURCES)).source, example.offset, example.order];
  const where = `past a fault in ${hex(example.bytes)}`;
  expect(
    `measure ${where}`,
    outcome(() => compiled.measure(...args)),
    { value: lazy.size },
  );
  // A tuple reads all of its members at once.
  const tuples = lazy.extents.filter(({ kind }) => kind === "tuple");
  for (const { path, value } of lazy.seen) {
    if (tuples.some((tuple) => path.startsWith(`${tuple.path}/`))) continue;
    const get = ([owner, key]) => owner[key];
    expect(
      `${path} ${where}`,
      outcome(() => get(locate(compiled.view(...args), path))),
      { value },
    );
  }
  count("damage that is stepped over");
}

/** `measure` of a value that is cut short asks for more, but never for too much. */
export function checkCut(compiled, example, random, count) {
  const { bytes, offset, order } = example;
  const { size } = read(example);
  const left = random.int(0, size - 1);
  const cut = bytes.slice(0, offset + left);
  const result = outcome(() => compiled.measure(memoryFor(cut, random.pick(SOURCES)).source, offset, order));
  ok(
    result.value > left && result.value <= size,
    `measure of ${hex(cut)}, cut from ${size}, gives ${show(result)}`,
  );
  count("cut that is measured");
}

/** One of the scalars that were seen, with another value for it. */
function pickChange(random, { seen }) {
  const scalars = seen.filter(({ type }) => type && !isConst(type));
  if (scalars.length === 0) return undefined;
  const scalar = random.pick(scalars);
  const { type } = scalar;
  if (type.kind === "text") return { scalar, value: random.pick(type.values ?? WORDS) };
  const isSmall = type.role && !type.values && random.chance(0.8);
  const near = BigInt(scalar.value) ^ BigInt(random.int(0, 3));
  return { scalar, value: present(type, isSmall ? near : randomNumber(random, type)) };
}

export function checkEncoding(compiled, example, random, count) {
  const { type, offset, little, order } = example;
  const reading = read(example);
  const { value } = reading;
  const change = random.chance(0.4) && pickChange(random, reading);
  if (change) Reflect.set(...locate(value, change.scalar.path), change.value);
  const canonical = attempt(() => encode(type, value, little));
  if (canonical instanceof Undecided) return;
  const encoded = (given = value) => outcome(() => hex(compiled.encode(given, order)));
  if (canonical instanceof Fault) {
    expect(`encode of ${show(value)}`, encoded(), { code: "range", ...canonical });
    return count("value that is refused");
  }
  const expected = { value: hex(canonical.bytes) };
  expect(`encode of ${show(value)}`, encoded(), expected);
  equal(compiled.decode(canonical.bytes, 0, order), canonical.value);
  count("value that is encoded");

  const partial = canonical.value;
  for (const [path, isExact] of canonical.solvable) {
    if (!isExact || random.chance(0.2)) continue;
    Reflect.deleteProperty(...locate(partial, path));
    count("field that is left out");
  }
  expect(`encode of the partial ${show(partial)}`, encoded(partial), expected);
  const around = Array(offset).fill(0xff);
  const { source, content } = memoryFor(
    [...around, ...canonical.bytes.map(() => 0xff), 0xff],
    random.pick(SOURCES),
  );
  const into = outcome(() => [compiled.encodeInto(partial, source, offset, order), hex(content())]);
  expect(`encodeInto of ${show(partial)}`, into, {
    value: [canonical.size, hex([...around, ...canonical.bytes, 0xff])],
  });
}

export function checkWrite(compiled, example, random, count) {
  const { bytes, offset, order } = example;
  const before = read(example);
  const { scalar, value } = pickChange(random, before) ?? {};
  const changed = scalar && attempt(() => writeInPlace(example, before, scalar, value));
  if (!changed || changed instanceof Undecided) return;
  const isAllowed = !(changed instanceof Fault);
  compiled.writes.forEach(([kind, visit], way) => {
    const { source, content } = memoryFor(bytes, kind);
    const what = `write ${way} of ${show(value)} to ${scalar.path} in ${hex(bytes)}`;
    const actual = outcome(() => visit(source, offset, order, [], before.seen.indexOf(scalar), value));
    expect(what, actual, isAllowed ? { value: true } : { code: "range", ...changed });
    expect(`${what}, in bytes,`, { value: hex(content()) }, { value: hex(isAllowed ? changed : bytes) });
  });
  count(
    isAllowed
      ? "write that is made"
      : changed.reason === "size"
        ? "write of another size"
        : "write that would move something",
  );
}
