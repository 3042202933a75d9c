import { deepStrictEqual as same, ok } from "node:assert";
import { test } from "uvu";
import { toPlain } from "nocopy";
import { Buf, OwnedBuf, VarZeroVec, VarZeroVecOwned } from "nocopy/collections";
import { createRandom, seeds } from "../support/random.js";
import { readMusliRecord, readZerovec } from "./model.js";
import { attempt, compileTypes, decodeExact, follow, REFUSED } from "./types.js";

const struct = (fields, index) => ({
  struct: Object.entries(fields).map(([name, type]) => ({ name, type })),
  index,
});
const FORMATS = [
  ["0.10", 16],
  ["0.10", 32],
  ["0.11", 8],
  ["0.11", 16],
  ["0.11", 32],
];
const VECTORS = FORMATS.flatMap(([format, index]) =>
  [
    "str",
    "bytes",
    "char",
    { optionVar: "str" },
    { zerovec: { option: "nonZeroU8" } },
    { varzerovec: "str", index },
    struct({ id: "u16", name: "str" }),
    struct({ flag: "bool", a: "str", b: { zerovec: "u16" }, c: "bytes" }, format === "0.10" ? 32 : index),
  ].map((item) => ({ item, format, type: { varzerovec: item, index }, wire: { version: format, index } })),
);
const MUSLI = { endian: "little", offsetBits: 16 };
const MARKS = { sliceOf: "char" };
const RECORD = struct({ flag: "bool", name: { ref: "str" }, marks: { ref: MARKS }, count: { ref: "u16" } });
const layoutOf = await compileTypes([
  ...VECTORS.flatMap((each) => [
    [each.type, each],
    [each.item, each],
  ]),
  ...[RECORD, MARKS, "str", "u16"].map((type) => [type, MUSLI]),
]);

function someValue(type, random) {
  const many = (item) => Array.from({ length: random.int(0, 3) }, () => someValue(item, random));
  if (type === "char") return random.pick(["a", "z", "\0", "é", "\ufeff", "\uffff", "😀"]);
  if (type === "str") return many("char").join("");
  if (type === "bytes") return random.bytes(random.int(0, 4));
  if (type === "bool") return random.chance(0.5);
  if (typeof type === "string") return random.int(1, 255);
  if (type.struct)
    return Object.fromEntries(type.struct.map(({ name, type }) => [name, someValue(type, random)]));
  const content = type.option ?? type.optionVar;
  if (content) return random.chance(0.3) ? null : someValue(content, random);
  return many(type.zerovec ?? type.varzerovec ?? type.sliceOf);
}

/** A cut, lengthened or mutated copy, amid other bytes that no read may reach. */
function damage(good, random) {
  const length = random.chance(0.3) ? random.int(0, good.length + 2) : good.length;
  const bytes = Buffer.alloc(length + 16, 1).subarray(3, 3 + length);
  bytes.set(good.subarray(0, length));
  for (let i = random.int(0, 2); i > 0; i--) {
    const at = random.int(0, length);
    bytes[at] = random.pick([0, 1, 0xff, 0x80, bytes[at] + 1, bytes[at] - 1, random.int(0, 255)]);
  }
  return bytes;
}

test("a damaged vector is read as the model reads it, or refused as the model refuses it", () => {
  const tally = { read: 0, refused: 0 };
  for (const seed of seeds(8000)) {
    const random = createRandom(seed);
    const each = random.pick(VECTORS);
    const [layout, item] = [layoutOf(each.type, each), layoutOf(each.item, each)];
    const bytes = damage(layout.encode(someValue(each.type, random)), random);
    const expected = attempt(() => readZerovec(each.type, bytes, each.format));
    const parsed = attempt(() => VarZeroVec.parse(item, bytes, each.wire));
    const found = [
      parsed === REFUSED ? REFUSED : toPlain(parsed.toArray()),
      attempt(() => toPlain(VarZeroVec.parseUnchecked(item, bytes, each.wire).toArray())),
      attempt(() => toPlain(VarZeroVec.parseUnchecked(item, bytes, each.wire))),
      attempt(() => decodeExact(layout, bytes)),
    ];
    same({ seed, found }, { seed, found: found.map(() => expected) });
    tally[expected === REFUSED ? "refused" : "read"]++;
  }
  ok(tally.read > 0 && tally.refused > 0);
});

test("a damaged musli buffer is loaded as the model loads it", () => {
  const tally = { read: 0, refused: 0 };
  for (const seed of seeds(3000)) {
    const random = createRandom(seed);
    const buf = new OwnedBuf({ sizeBits: 16, capacity: random.int(0, 32) });
    const store = (type) => buf.store(layoutOf(type, MUSLI), someValue(type, random));
    const record = { flag: true, name: store("str"), marks: store(MARKS), count: store("u16") };
    const root = buf.store(layoutOf(RECORD, MUSLI), record);
    const bytes = damage(buf.bytes, random);
    const expected = attempt(() => readMusliRecord(bytes, root.offset));
    same(
      { seed, found: attempt(() => follow(new Buf(bytes), { ref: RECORD }, root)) },
      { seed, found: expected },
    );
    tally[expected === REFUSED ? "refused" : "read"]++;
  }
  ok(tally.read > 0 && tally.refused > 0);
});

test("VarZeroVecOwned agrees with an array under random edits, and one that overflows changes nothing", () => {
  let overflows = 0;
  for (const seed of seeds(80)) {
    const random = createRandom(seed);
    const each = VECTORS[seed % VECTORS.length];
    const [layout, item] = [layoutOf(each.type, each), layoutOf(each.item, each)];
    let [vector, array] = [VarZeroVecOwned.from(item, [], each.wire), []];
    for (let step = 0; step < (each.wire.index === 8 ? 200 : 40); step++) {
      const [value, at] = [someValue(each.item, random), random.int(0, array.length)];
      const within = (edited) => (at < array.length ? edited() : REFUSED);
      const [edit, next] = random.chance(0.01)
        ? [() => vector.clear(), []]
        : random.pick([
            [() => vector.push(value), [...array, value]],
            [() => vector.insert(at, value), array.toSpliced(at, 0, value)],
            [() => vector.insert(0, value), [value, ...array]],
            [() => vector.replace(at, value), within(() => array.with(at, value))],
            [() => same(toPlain(vector.remove(at)), array[at]), within(() => array.toSpliced(at, 1))],
            [() => (vector = vector.clone()), array],
          ]);
      const fits = next !== REFUSED && attempt(() => layout.encode(next)) !== REFUSED;
      same(attempt(edit) !== REFUSED, fits, `seed ${seed}`);
      if (fits) array = next;
      else if (next !== REFUSED) overflows++;
      same(
        [vector.length, readZerovec(each.type, Buffer.from(vector.toBytes()), each.format)],
        [array.length, array],
      );
    }
    same([toPlain([...vector]), vector.equals(array)], [array, true]);
  }
  ok(overflows > 0);
});

test("a search of text in any range finds what a scan in UTF-8 order does", () => {
  const compare = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
  for (const seed of seeds(500)) {
    const random = createRandom(seed);
    const words = Array.from({ length: random.int(0, 30) }, () => someValue("str", random)).sort(compare);
    const vector = VarZeroVecOwned.from(layoutOf("str", MUSLI), words);
    const [target, start] = [someValue("str", random), random.int(0, words.length)];
    const end = random.int(start, words.length);
    const part = words.slice(start, end);
    const expected = {
      found: part.includes(target),
      index: start + part.filter((word) => compare(word, target) < 0).length,
    };
    same(vector.binarySearch(target, start, end), expected);
    same(
      vector.binarySearch((word) => compare(word, target), start, end),
      expected,
    );
  }
});

test.run();
