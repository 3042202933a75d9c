import {
  alloc,
  assign,
  decode,
  encode,
  encodeInto,
  layout,
  list,
  measure,
  sizeOf,
  toPlain,
  tryView,
  validate,
  view,
} from "nocopy";
import type {
  At,
  Bytes,
  Const,
  Enum,
  If,
  List,
  Little,
  Big,
  NoCopy,
  Option,
  Padded,
  Size,
  Sized,
  Str,
  Switch,
  u8,
  u16,
  Until,
  UpTo,
  Varint,
} from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, toHex } from "./support.js";

type Optional<End extends number | string> = UpTo<End, { optional: true }>;

interface Parts extends NoCopy<"big"> {
  skipped: Bytes<UpTo<0x7c>>;
  left: Str<UpTo<"|", { terminator: "leave" }>>;
  bar: u8;
  kept: Str<UpTo<"\r\n", { terminator: "keep" }>, "ascii">;
  last: Str<Optional<0x7c>>;
}
const PARTS = "01 02 7c 61 00 7c 0d 62 0d 0a 63";
const parts = { skipped: fromHex("01 02"), left: "a\0", bar: 0x7c, kept: "\rb\r\n", last: "c" };

test("a terminator is skipped, left, kept or missing", () => {
  assert.equal(decode<Parts>(fromHex(PARTS)), parts);
  assert.equal(decode<Parts>(fromHex(`${PARTS} 7c 64`)), parts);
  assert.equal(toPlain(view<Parts>(dataViewOf(fromHex(PARTS)))), parts);
  const local = view<Parts>(fromHex(PARTS));
  assert.equal(
    [local.skipped[1], local.skipped.length, local.left, local.bar, local.last],
    [2, 2, "a\0", 0x7c, "c"],
  );
  assert.is(measure<Parts>(fromHex(`${PARTS} 7c 64`)), 12);
  assert.is(toHex(encode<Parts>(parts)), `${PARTS} 7c`);
  const target = new Uint8Array(13);
  encodeInto<Parts>(parts, target, 1);
  assert.is(toHex(target), `00 ${PARTS} 7c`);
  assert.equal(decode<Bytes<UpTo<0>>>(fromHex("05 00 06")), fromHex("05"));
  assert.is(view<Str<UpTo<0>>>(fromHex("61 00 06")), "a");
});

test("a missing terminator cuts the value short", () => {
  fails(() => decode<Parts>(fromHex("01 02")), "bounds", "Parts.skipped");
  fails(() => view<Parts>(fromHex("7c 61")).bar, "bounds", "Parts.left");
  fails(() => validate<Parts>(fromHex("7c 7c 0d")), "bounds", "Parts.kept");
  fails(() => decode<Sized<Bytes<UpTo<0>>, 2>>(fromHex("01 02 00")), "bounds");
  assert.is(tryView<Parts>(fromHex("01")), undefined);
  assert.is(measure<Str<UpTo<"\r\n">>>(fromHex("61 0d")), 3);
});

test("a terminator is found at any distance", () => {
  for (const size of [509, 510, 511, 512, 513, 3000]) {
    const text = "\r".repeat(size);
    assert.is(decode<Str<UpTo<"\r\n">>>(encode<Str<UpTo<"\r\n">>>(text)), text);
  }
});

test("encode refuses what would not read back", () => {
  fails(() => encode<Parts>({ ...parts, skipped: [0x7c] }), "range", "Parts.skipped");
  fails(() => encode<Parts>({ ...parts, left: "|" }), "range", "Parts.left");
  fails(() => encode<Parts>({ ...parts, bar: 1 }), "range", "Parts.left");
  fails(() => encode<Parts>({ ...parts, kept: "b" }), "range", "Parts.kept");
  fails(() => encode<Parts>({ ...parts, kept: "\r\n\r\n" }), "range", "Parts.kept");
  fails(() => encode<Str<UpTo<"aa">>>("ba"), "range");
});

test("a write in place keeps the terminator where it is", () => {
  const bytes = fromHex(PARTS);
  const value = view<Parts>(bytes);
  value.skipped = fromHex("03 04");
  value.left = "xy";
  value.last = "z";
  fails(() => (value.left = "x"), "range");
  fails(() => (value.left = "x|"), "range");
  fails(() => (value.bar = 1), "range", "Parts.bar");
  fails(() => (value.skipped = fromHex("7c 04")), "range");
  fails(() => assign(value, { left: "ab", kept: "abcd" }), "range");
  assert.is(toHex(bytes), "03 04 7c 78 79 7c 0d 62 0d 0a 7a");
});

interface Word extends NoCopy<"big"> {
  size: u8;
  text: Str<UpTo<0x20, { terminator: "leave" }>>;
}
interface Phrase extends NoCopy<"big"> {
  word: Word;
  rest: Str;
}

test("a terminator that is left may lie after its struct", () => {
  const bytes = fromHex("01 61 20 62");
  const phrase = view<Phrase>(bytes);
  assert.equal([phrase.word.text, phrase.rest], ["a", " b"]);
  assert.equal(toPlain(phrase), { word: { size: 1, text: "a" }, rest: " b" });
  phrase.word = { size: 2, text: "c" };
  assert.is(toHex(bytes), "02 63 20 62");
});

interface Tagged extends NoCopy<"big"> {
  tag: Str<UpTo<1>>;
  text: Str<UpTo<0, { terminator: "leave" }>>;
}
interface Edges extends NoCopy<"big"> {
  kept: Bytes<UpTo<1, { terminator: "keep"; optional: true }>>;
  maybe: Option<Str<UpTo<1, { terminator: "leave" }>>>;
  slot: Sized<Tagged, 4>;
}

test("a write in place minds the bytes after the value", () => {
  const bytes = fromHex("05 01 00 01 61 00 ff");
  const edges = view<Edges>(bytes);
  fails(() => (edges.kept = fromHex("05 06")), "range");
  fails(() => (edges.maybe = ""), "range");
  edges.slot = { tag: "b", text: "c" };
  assert.is(toHex(bytes), "05 01 00 62 01 63 00");
});

interface Named extends NoCopy<"big"> {
  n: u8;
  name: Sized<Str<Optional<0>>, "n">;
}

test("an optional terminator is left out where the value fills its Sized", () => {
  type Four = Sized<Str<Optional<0>>, 4>;
  assert.is(toHex(encode<Four>("abcd")), "61 62 63 64");
  assert.is(toHex(encode<Four>("ab")), "61 62 00 00");
  fails(() => encode<Four>("abcde"), "range");
  for (const hex of ["02 61 62", "03 61 00 00", "00"])
    assert.is(toHex(encode<Named>(decode<Named>(fromHex(hex)))), hex);
  assert.is(toHex(encode<Named>({ name: "a" })), "02 61 00");
  const named = view<Named>(fromHex("03 61 00 00 63"));
  named.name = "xyz";
  assert.is(named.name, "xyz");
  named.name = "q";
  assert.is(named.name, "q");
});

test("UTF-16 is ended and padded in units of its own order", () => {
  type Line = Str<UpTo<"\n">, "utf16">;
  assert.is(decode<Little<Line>>(fromHex("61 0a 00 01 0a 00")), "\u0a61\u0100");
  assert.is(toHex(encode<Big<Line>>("a")), "00 61 00 0a");
  assert.is(toHex(encode<Line>("a", "little")), "61 00 0a 00");
  assert.is(decode<Little<Str<Padded<6, 0>, "utf16">>>(fromHex("61 00 00 00 00 00")), "a");
  assert.is(toHex(encode<Big<Str<Padded<4, 0x20>, "utf16">>>("a")), "00 61 00 20");
});

interface Pair extends NoCopy<"big"> {
  first: u8;
  rest: Bytes<"$rest">;
}
interface Point extends NoCopy<"big"> {
  x: u8;
  y: u8;
}
interface Records extends NoCopy<"big"> {
  pair: Sized<Pair, UpTo<0xff>>;
  point: Sized<Point, Padded<4, 0x2b>>;
  both: Sized<Sized<Pair, Optional<0x40>>, Padded<5, 0x2b>>;
  items: Sized<List<u8>, UpTo<0>>;
}
const RECORDS = "01 02 03 ff 04 05 2b 2b 06 2b 40 2b 2b 07 08 00";

test("a Sized holds any value within its terminator or padding", () => {
  const plain = {
    pair: { first: 1, rest: fromHex("02 03") },
    point: { x: 4, y: 5 },
    both: { first: 6, rest: fromHex("2b") },
    items: [7, 8],
  };
  assert.equal(decode<Records>(fromHex(RECORDS)), plain);
  assert.equal(toPlain(view<Records>(fromHex(RECORDS))), plain);
  assert.is(toHex(encode<Records>(plain)), RECORDS);
  fails(() => encode<Records>({ ...plain, point: { x: 1, y: 0x2b } }), "range", "Records.point");
});

test("a write within it cannot move its end", () => {
  const bytes = fromHex(RECORDS);
  const records = view<Records>(bytes);
  fails(() => (records.pair.first = 0xff), "range");
  fails(() => (records.point.y = 0x2b), "range");
  fails(() => (records.both.first = 0x40), "range");
  fails(() => (records.items[0] = 0), "range");
  fails(() => assign(records, { point: { x: 9, y: 0x2b } }), "range");
  fails(() => (view<Sized<Point, UpTo<0xff>>>(bytes).x = 0xff), "range");
  assert.is(toHex(bytes), RECORDS);
  records.point.x = 0x2b;
  records.items[1] = 9;
  let sum = 0;
  for (const item of records.items) sum += item;
  assert.equal([records.point.x, sum], [0x2b, 16]);
});

interface Entry extends NoCopy<"big"> {
  name: Str<Padded<4, 0x20>, "ascii">;
  n: u8;
  counted: Bytes<Padded<"n", 0xaa>>;
  prefixed: Str<Padded<Varint, 0x2e>>;
  none: Bytes<Padded<0, 1>>;
  rest: Str<Padded<undefined, 0x2d>>;
}
const ENTRY = "61 00 20 20 03 aa 01 aa 02 62 2e 63 2d 2d";

test("padding is no part of the value", () => {
  const entry = { name: "a\0", n: 3, counted: fromHex("aa 01"), prefixed: "b", none: fromHex(""), rest: "c" };
  assert.equal(decode<Entry>(fromHex(ENTRY)), entry);
  assert.equal(toPlain(view<Entry>(dataViewOf(fromHex(ENTRY)))), entry);
  assert.is(toHex(encode<Entry>(entry)), "61 00 20 20 03 aa 01 aa 01 62 63");
  assert.is(
    toHex(encode<Entry>({ name: "", counted: [1], prefixed: "", none: [], rest: "" })),
    "20 20 20 20 01 01 00",
  );
  assert.is(toHex(encode<Sized<Str<Padded<undefined, 0x2d>>, 3>>("a")), "61 2d 2d");
  fails(() => encode<Entry>({ ...entry, name: "a " }), "range", "Entry.name");
  fails(() => encode<Entry>({ ...entry, name: "abcde" }), "range", "Entry.name");
  fails(() => encode<Entry>({ ...entry, n: 1 }), "range", "Entry.counted");
});

test("a write in place pads", () => {
  const bytes = fromHex(ENTRY);
  const entry = view<Entry>(bytes);
  entry.name = "xyz";
  entry.counted = fromHex("05");
  entry.prefixed = "";
  entry.rest = "de";
  fails(() => (entry.name = "x "), "range");
  fails(() => (entry.rest = "defg"), "range");
  assert.is(toHex(bytes), "78 79 7a 20 03 05 aa aa 02 2e 2e 64 65 2d");
});

interface Label extends NoCopy<"big"> {
  magic: Const<"ab", Str<Padded<3, 0x20>>>;
  kind: Enum<"x" | "yz", Str<Padded<2, 0x20>>>;
  name: Str<Padded<2, 0x20>>;
}

test("a padded value of a numeric length has a fixed size", () => {
  const fixed: Size<Label> = 7;
  const variable: Size<Bytes<UpTo<0>>> = undefined;
  assert.equal([sizeOf<Label>(), layout<Bytes<UpTo<0>>>().size], [fixed, variable]);
  const label = alloc<Label>();
  label.kind = "x";
  assert.equal(toPlain(label), { magic: "ab", kind: "x", name: "" });
  assert.is(toHex(encode<Label>({ kind: "yz", name: "c" })), "61 62 20 79 7a 63 20");
});

test("padding is stripped before a terminator is sought", () => {
  type Both = Sized<Bytes<Optional<0x40>>, Padded<4, 0x2b>>;
  assert.equal(decode<Both>(fromHex("01 40 02 2b")), fromHex("01"));
  assert.equal(decode<Both>(fromHex("01 02 2b 2b")), fromHex("01 02"));
  assert.is(toHex(encode<Both>([1, 0x2b])), "01 2b 40 2b");
  assert.is(toHex(encode<Both>([1, 2, 3, 4])), "01 02 03 04");
  assert.is(toHex(encode<Sized<Bytes<Optional<0x2b>>, Padded<3, 0x2b>>>([1])), "01 2b 2b");
});

interface Mixed extends NoCopy<"big"> {
  key: Str<UpTo<"=">>;
  raw: Bytes<UpTo<0>>;
  extra?: If<"key == 'a' && raw[0] == 7", Bytes<UpTo<1>>>;
  chosen: Switch<"key.length + raw.length", { 2: Str<UpTo<2>>; default: u16 }>;
  blocks: List<Bytes<Padded<2, 0xaa>>, Until<"$item.length == 2">>;
  words: List<Bytes<UpTo<0>>, Until<"$item[1] == 9">>;
  lines: List<Str<Optional<"\n">>>;
}
interface Pointer extends NoCopy<"big"> {
  offset: u8;
  name: At<Str<Optional<0>>, "offset">;
}

test("they are items, cases and targets, and formulas read them", () => {
  const hex = "61 3d 07 00 05 01 62 02 01 aa 01 02 01 02 00 01 09 00 61 0a 0a 62";
  const plain = {
    key: "a",
    raw: fromHex("07"),
    extra: fromHex("05"),
    chosen: { case: 2 as const, value: "b" },
    blocks: [fromHex("01"), fromHex("01 02")],
    words: [fromHex("01 02"), fromHex("01 09")],
    lines: ["a", "", "b"],
  };
  assert.equal(decode<Mixed>(fromHex(hex)), plain);
  assert.equal(toPlain(view<Mixed>(fromHex(hex))), plain);
  assert.is(toHex(encode<Mixed>(plain)), `${hex} 0a`);
  const mixed = view<Mixed>(fromHex(hex));
  const seen: unknown[] = [];
  for (const line of mixed.lines) seen.push(line);
  for (const block of mixed.blocks) seen.push(block.length);
  assert.equal([...seen, mixed.words[1][1], mixed.extra?.[0]], ["a", "", "b", 1, 2, 9, 5]);
  fails(() => (mixed.key = "b"), "range");
  assert.is(view<Pointer>(fromHex("02 00 61 62")).name, "ab");
  assert.equal([...list<Str<Optional<0>>>(fromHex("61 00 62"))], ["a", "b"]);
});

test.run();
