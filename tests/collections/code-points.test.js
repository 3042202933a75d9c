import { deepStrictEqual as same } from "node:assert";
import { test } from "uvu";
import { CodePointInversionList } from "nocopy/collections";
import { hasData, needing } from "../support/paths.js";
import { createRandom, seeds } from "../support/random.js";
import { attempt, fromHex, readVectors, REFUSED, toHex } from "./types.js";

const { all, bmp, from, fromRanges, parse } = CodePointInversionList;
if (!hasData) needing(test, "the golden data", false)("the ICU4X vectors");

for (const each of readVectors("codepoints.json").cases) {
  test(each.name, () => {
    const format = { version: each.format };
    const set = attempt(() => parse(fromHex(each.hex), format));
    if (each.list)
      same(
        attempt(() => from(each.list)),
        REFUSED,
      );
    if (each.invalid) return same(set, REFUSED);
    same([set.boundaries(), set.size, set.rangeCount], [each.value, each.size, each.rangeCount]);
    same(
      each.contains.filter((code) => !set.has(code)),
      [],
    );
    same(
      each.lacks.filter((code) => set.has(code)),
      [],
    );
    same(toHex(from(each.value).toBytes(format)), each.hex);
    same(toHex(fromRanges([...set.ranges()].reverse()).toBytes(format)), each.hex);
  });
}

test("agrees with a Set, at both ends of Unicode and around the surrogates", () => {
  for (const seed of seeds(200)) {
    const random = createRandom(seed);
    const base = random.pick([0, 0xd7f0, 0xdff0, 0xfff0, 0x10ffe0]);
    const someRange = () => [base + random.int(0, 31), base + random.int(0, 31)].sort((a, b) => a - b);
    const codesOf = ([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
    const ranges = Array.from({ length: random.int(0, 5) }, someRange).map(([a, b]) => [
      a,
      Math.min(b, a + 5),
    ]);
    const model = new Set(ranges.flatMap(codesOf).sort((a, b) => a - b));
    const format = { version: random.pick(["1.x", "2.x"]) };
    const set = parse(fromRanges(ranges).toBytes(format), format);

    same([set.size, [...set.ranges()].flatMap(codesOf)], [model.size, [...model]]);
    same(
      [...set],
      [...model].filter((code) => code >> 11 !== 27).map((code) => String.fromCodePoint(code)),
    );
    const others = fromRanges(set.complementedRanges());
    same(
      [set.size + others.size, fromRanges([...others.ranges(), ...ranges]).equals(all())],
      [0x110000, true],
    );
    for (const code of codesOf([base, base + 31])) {
      same([set.has(code), set.has(String.fromCodePoint(code))], [model.has(code), model.has(code)]);
    }
    const probes = [someRange(), someRange(), ...ranges];
    const isInside = (range) => codesOf(range).every((code) => model.has(code));
    same(
      probes.map((range) => set.containsRange(...range)),
      probes.map(isInside),
    );
    same(set.containsSet(fromRanges(probes.slice(1))), isInside(probes[1]));
    same(set.equals(fromRanges(probes.slice(1))), isInside(probes[1]));

    const text = String.fromCodePoint(...Array.from({ length: random.int(0, 6) }, () => someRange()[0]));
    const characters = [...text];
    for (const contained of [true, false]) {
      const stops = (character) => model.has(character.codePointAt(0)) !== contained;
      const firstStop = characters.findIndex(stops);
      same(
        set.span(text, contained),
        characters.slice(0, firstStop < 0 ? undefined : firstStop).join("").length,
      );
      same(
        set.spanBack(text, contained),
        characters.slice(0, characters.findLastIndex(stops) + 1).join("").length,
      );
    }
  }
});

test("cut and mutated bytes are refused, unless they are exactly some set's encoding", () => {
  const outcomes = new Set();
  for (const seed of seeds(3000)) {
    const random = createRandom(seed);
    const [version, width] = random.pick([
      ["1.x", 4],
      ["2.x", 3],
    ]);
    const starts = Array.from({ length: random.int(0, 4) }, () => random.int(0, 0x10ff00));
    const good = fromRanges(starts.map((start) => [start, start + random.int(0, 255)])).toBytes({ version });
    const bytes = Buffer.from(good.subarray(0, random.chance(0.3) ? random.int(0, good.length) : undefined));
    for (let i = random.int(0, 2); i > 0; i--) bytes[random.int(0, bytes.length)] = random.int(0, 255);

    const list = [];
    for (let at = 4; at + width <= bytes.length; at += width) list.push(bytes.readUIntLE(at, width));
    const isGood =
      bytes.length === 4 + list.length * width &&
      list.length % 2 === 0 &&
      list.every((boundary, i) => boundary > (list[i - 1] ?? -1) && boundary <= 0x110000) &&
      bytes.readUInt32LE() === list.reduce((size, boundary, i) => size + (i % 2 ? boundary : -boundary), 0);
    same(
      attempt(() => parse(bytes, { version }).boundaries()),
      isGood ? list : REFUSED,
      `seed ${seed}`,
    );
    outcomes.add(isGood);
  }
  same(outcomes.size, 2);
});

test("is searched in place, and a clone is not", () => {
  const bytes = from([0x41, 0x44]).toBytes();
  const set = parse(bytes);
  const clone = set.clone();
  bytes[4] = 0x42;
  same([set.has("A"), clone.has("A")], [false, true]);
});

test("the edges: no code point, no range, no format", () => {
  same([all().size, bmp().range(0), [...all().complementedRanges()]], [0x110000, [0, 0xffff], []]);
  same([...from([]).complementedRanges()], [[0, 0x10ffff]]);
  same([...from([0, 0x10ffff]).complementedRanges()], [[0x10ffff, 0x10ffff]]);
  same(
    [-1, 0.5, NaN, 0x110000, 2 ** 32].filter((code) => all().has(code)),
    [],
  );
  same([bmp().span("a😀b😀", true, 3), bmp().spanBack("😀ab😀", true, 4)], [4, 2]);
  for (const action of [
    () => from([0x1000041, 0x1000042]),
    () => from([-1, 2]),
    () => from([1, 2.5]),
    () => from("12"),
    () => fromRanges([[5, 4]]),
    () => fromRanges([1, 2]),
    () => all().has("ab"),
    () => all().has(""),
    () => all().containsRange(0, 0x110000),
    () => all().range(1),
    () => all().span("a", true, 2),
    () => all().toBytes("1.x"),
    () => all().toBytes({ version: "3.x" }),
  ]) {
    same(attempt(action), REFUSED, String(action));
  }
});

test.run();
