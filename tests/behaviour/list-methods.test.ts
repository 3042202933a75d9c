import { bytesOf, encode, list, toPlain, view } from "nocopy";
import type {
  Big,
  bool,
  Bytes,
  Const,
  Enum,
  f16,
  f32,
  i16,
  i24,
  List,
  Little,
  NoCopy,
  NonZero,
  Pad,
  Str,
  u8,
  u16,
  u32,
  u48,
  u64,
  u128,
} from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, fromHex, opaque, toHex } from "./support.js";

interface Row extends NoCopy<"big"> {
  key: u8;
  gap: Pad<1>;
  value: u8;
}

const VALUES = [30, -4, 7, 7, 100];
const BOUNDS = [undefined, -9, -2, 0, 1, 3, 5, 9, 1.5, NaN];

const numbers = () => list<i16>(encode<List<i16>>(VALUES, "big"), 0, undefined, "big");

test("the reading methods agree with an array's", () => {
  const calls: ((of: any) => unknown)[] = [
    (of) => of.map((item: number, i: number, all: unknown) => [item, i, all === of]),
    (of) =>
      of.map(function (this: number, item: number) {
        return item + this;
      }, 1),
    (of) => of.filter((item: number, i: number) => item > 0 && i !== 2),
    (of) => [
      of.reduce((a: number, b: number, i: number) => a * 2 + b + i),
      of.reduce((a: unknown, b: number) => [a, b], undefined),
    ],
    (of) => [
      of.find((item: number) => item < 0),
      of.find(() => false),
      of.findIndex((item: number) => item === 7),
      of.findIndex(() => 0),
    ],
    (of) => [
      of.some((item: number) => item > 99),
      of.some(() => ""),
      of.every((item: number) => item),
      of.every((item: number) => item > 0),
    ],
    (of) => BOUNDS.map((from) => [of.indexOf(7, from), of.includes(30, from), of.indexOf("7", from)]),
    (of) => BOUNDS.flatMap((start) => BOUNDS.map((end) => of.slice(start, end))),
    (of) => [of.join(), of.join(" - "), `${of}`],
    (of) => {
      const seen: number[] = [];
      return [of.forEach((item: number, i: number) => seen.push(item + i)), seen];
    },
  ];
  for (const call of calls) assert.equal(call(numbers()), call(VALUES), String(call));
  fails(() => numbers().subarray(0, 0).map(opaque(1)), "range", "List<i16>", /needs a function for map/);
  fails(
    () =>
      numbers()
        .subarray(0, 0)
        .reduce((a) => a),
    "bounds",
  );
});

test("fill and copyWithin agree with an array's", () => {
  for (const a of BOUNDS)
    for (const b of BOUNDS) {
      assert.equal(numbers().fill(-2, a, b).toArray(), [...VALUES].fill(-2, a, b));
      for (const to of [-2, 0, 1, 9])
        assert.equal(numbers().copyWithin(to, a, b).toArray(), [...VALUES].copyWithin(to, a!, b));
    }
  const items = numbers();
  fails(() => items.fill(opaque(40000), 1), "range", "List<i16>[1]");
  assert.equal(items.toArray(), VALUES);
});

test("sort, reverse and swap move whole records, padding included, and nothing else", () => {
  const bytes = fromHex("ee 02 a0 09 01 a1 08 02 a2 07 ee");
  const rows = list<Row>(bytes, 1, 3);
  assert.is(
    rows.sort((a, b) => a.key - b.key),
    rows,
  );
  assert.is(toHex(bytes), "ee 01 a1 08 02 a0 09 02 a2 07 ee");
  rows.sort();
  assert.is(toHex(bytes), "ee 01 a1 08 02 a2 07 02 a0 09 ee");
  rows.reverse().swap(0, 1);
  assert.is(toHex(bytes), "ee 02 a2 07 02 a0 09 01 a1 08 ee");
  rows.fill(rows[1], 1);
  assert.is(toHex(bytes), "ee 02 a2 07 02 00 09 02 00 09 ee");
  fails(() => rows.swap(0, 3), "bounds", "List<Row>");
  fails(() => rows.sort((a) => rows[a.value].key), "bounds");
  assert.is(toHex(bytes), "ee 02 a2 07 02 00 09 02 00 09 ee");
});

test("sort with no argument gives the order that binarySearch needs", () => {
  assert.equal(numbers().sort().toArray(), [-4, 7, 7, 30, 100]);
  assert.equal(
    list<f32>(Float32Array.of(NaN, 2, -1))
      .sort()
      .toArray(),
    [-1, 2, NaN],
  );
  assert.equal(list<u64>(BigUint64Array.of(10n, 9n)).sort().toArray(), [9n, 10n]);
  const texts = list<Str<4>>(encode<List<Str<4>>>(["😀", "\uffff", "b", ""])).sort();
  assert.equal(
    [texts.toArray(), texts.binarySearch("😀")],
    [["", "b", "\uffff", "😀"], { found: true, index: 3 }],
  );
  const hashes = list<Bytes<2>>(fromHex("02 00 01 ff 01 02")).sort();
  assert.is(toHex(bytesOf(hashes)), "01 02 01 ff 02 00");
  assert.equal(
    [hashes.binarySearch(fromHex("01 ff")), hashes.binarySearch([1, 3])],
    [
      { found: true, index: 1 },
      { found: false, index: 1 },
    ],
  );
  const rows = list<Row>(fromHex("01 00 05 01 00 06"));
  assert.equal(rows.binarySearch({ key: 1, value: 6 }), { found: true, index: 1 });
});

test("objects are found by their content, and a list's own by their place", () => {
  const rows = list<Row>(fromHex("01 00 05 02 00 06 01 00 05"));
  assert.equal(
    [rows.indexOf({ key: 2, value: 6 }), rows.indexOf(rows[2]), rows.indexOf(rows[0], 1)],
    [1, 2, 2],
  );
  assert.equal(
    [rows.includes({ key: 2, value: 5 }), rows.includes(view<Row>(fromHex("02 ff 06")))],
    [false, true],
  );
  assert.is(list<Bytes<2>>(fromHex("01 02 03 04")).indexOf(fromHex("03 04")), 1);
  interface Marked extends NoCopy {
    mark: Const<7, u8>;
    value: u8;
  }
  assert.is(list<Marked>(fromHex("07 01 07 02")).indexOf({ value: 2 }), 1);
  const floats = list<f32>(Float32Array.of(1, NaN));
  assert.equal([floats.includes(NaN), floats.indexOf(NaN)], [true, -1]);
});

test("items of variable size can be read in every way, but not moved", () => {
  const words = list<Str<u8>>(encode<List<Str<u8>>>(["bc", "a"]));
  assert.equal([words.map((word) => word.length), words.indexOf("a"), words.slice(1)], [[2, 1], 1, ["a"]]);
  const edits = [
    () => words.sort(),
    () => words.reverse(),
    () => words.swap(0, 1),
    () => words.fill("a"),
    () => words.copyWithin(0, 1),
  ];
  for (const edit of edits) fails(edit, "range", "List<Str<u8>>", /vary in size/);
  assert.equal(toPlain(words), ["bc", "a"]);
});

test("a long list of variable-size items is indexed like a short one", () => {
  const words = Array.from({ length: 10_000 }, (_, i) => "x".repeat(i % 3));
  const bytes = Uint8Array.of(9, ...encode<List<Str<u8>>>(words));
  const all = list<Str<u8>>(bytes, 1);
  assert.equal([all.toArray(), all.subarray(4094, 4099).toArray()], [words, words.slice(4094, 4099)]);
  assert.equal(bytesOf(all.subarray(9998)), fromHex("02 78 78 00"));
});

test("toTypedArray copies numbers of any storage and byte order", () => {
  const bytes = fromHex("00 ff fe 00 00 00 01");
  const wide: Uint32Array = list<u32>(bytes, 3, 1, "big").toTypedArray();
  const copies: [unknown, unknown][] = [
    [wide, Uint32Array.of(1)],
    [list<i16>(bytes, 1, 2, "big").toTypedArray(), Int16Array.of(-2, 0)],
    [list<Little<u16>>(bytes, 1, 1).toTypedArray(), Uint16Array.of(0xfeff)],
    [list<Big<u16>>(bytes, 1, 1).toTypedArray(), Uint16Array.of(0xfffe)],
    [list<i24>(bytes, 1, 2, "big").toTypedArray(), Int32Array.of(-512, 1)],
    [list<u48>(bytes, 1, 1, "big").toTypedArray(), Float64Array.of(0xfffe00000001)],
    [list<f16>(fromHex("3c 00"), 0, 1, "big").toTypedArray(), Float32Array.of(1)],
    [list<u64>(fromHex("00 00 00 00 00 00 01 02"), 0, 1, "big").toTypedArray(), BigUint64Array.of(258n)],
    [list<Enum<0 | 1, u8>>(bytes, 5).toTypedArray(), Uint8Array.of(0, 1)],
  ];
  for (const [actual, expected] of copies) assert.equal(actual, expected);
  list<u8>(bytes).toTypedArray().fill(0);
  assert.is(toHex(bytes), "00 ff fe 00 00 00 01");
  fails(() => list<NonZero<u8>>(bytes).toTypedArray(), "invalid", "List<NonZero<u8>>[0]");
  for (const other of [list<Row>(bytes, 1), list<bool>(bytes), list<u128>(bytes, 0, 0)])
    fails(() => other.toTypedArray(), "range");
});

test("asTypedArray shares memory, or says why it cannot", () => {
  const memory = Uint16Array.of(1, 2, 3, 4);
  list<u16>(memory, 2).subarray(1).asTypedArray().fill(9);
  list<u8>(memory, 0, 2, "swapped").asTypedArray().fill(0);
  assert.equal(memory, Uint16Array.of(0, 2, 9, 9));
  fails(() => list<u16>(memory, 0, 4, "swapped").asTypedArray(), "range", "List<u16>", /byte order/);
  fails(() => list<u16>(memory, 1, 2).asTypedArray(), "range", "List<u16>", /byte 1 of its buffer/);
  fails(() => list<i24>(memory, 0, 2).asTypedArray(), "range", "List<i24>", /toTypedArray/);
  fails(() => list<NonZero<u8>>(memory).asTypedArray(), "range");
});

test.run();
