import { deepStrictEqual, notDeepStrictEqual } from "node:assert";
import { PassThrough } from "node:stream";
import { inspect } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  alloc,
  assign,
  bytesOf,
  decode,
  encode,
  flip,
  layout,
  sizeOf,
  toPlain,
  tryView,
  validate,
  view,
} from "nocopy";
import type {
  Big,
  bool,
  Bytes,
  char32,
  f32,
  i32,
  List,
  NoCopy,
  NonZero,
  Option,
  Str,
  u8,
  u16,
  u32,
  u64,
} from "nocopy";
import type { Ref as RefField, VarZeroVec as VectorField } from "nocopy";
import { Buf, OwnedBuf, Ref, VarZeroVec, VarZeroVecOwned } from "nocopy/collections";
import { Reader, Writer } from "nocopy/io";
import { fails, fromHex, opaque, toHex } from "./support.js";

interface Index extends NoCopy<"big"> {
  id: u16;
  names: VectorField<Str, { index: 8 }>;
}
interface Entry extends NoCopy<"little"> {
  rank: u16;
  name: Str;
}
interface Pair extends NoCopy<"little", { tails: { index: 16 } }> {
  a: Str;
  b: Str;
}
interface Link extends NoCopy<"native", { repr: "C" }> {
  isLast: bool;
  next: RefField<Link>;
  name: Ref<Str>;
}
interface Directory extends NoCopy<"big"> {
  items: Ref<List<u16>, u16>;
  far: Ref<u8, u64>;
}

const text = layout<Str>();
const words = layout<List<u32>>();

test("a VarZeroVec field is read, encoded, shown and written in place", () => {
  const bytes = encode<Index>({ id: 1, names: ["a", "bc"] });
  assert.is(toHex(bytes), "00 01 02 01 61 62 63");
  const index = view<Index>(bytes);
  assert.ok(index.names instanceof VarZeroVec);
  assert.equal(
    [index.names.length, index.names.get(1), index.names.at(-2), index.names.at(2)],
    [2, "bc", "a", undefined],
  );
  const seen: string[] = [];
  for (const name of index.names) seen.push(name);
  assert.equal(seen, ["a", "bc"]);
  const names: string[] = decode<Index>(bytes).names;
  assert.equal(toPlain(index), { id: 1, names });
  assert.is(JSON.stringify(index), '{"id":1,"names":["a","bc"]}');
  assert.match(inspect(index), /names: \[ .a., .bc. \]/);

  index.names = VarZeroVecOwned.from(text, ["xy", "z"], { version: "0.10" });
  assert.is(toHex(bytes), "00 01 02 02 78 79 7a");
  fails(() => assign(index, { id: 2, names: ["long", "er"] }), "range", "Index.names");
  fails(() => encode<Index>({ id: 1, names: ["a", opaque(5)] }), "range", "Index.names[1]");
  fails(() => encode<Index>({ id: 1, names: opaque("ab") }), "range", "Index.names");
  bytes[6] = 0xff;
  assert.is(index.id, 1);
  fails(() => index.names, "invalid", "Index.names[1]", /^Index\.names\[1\] holds .* not valid UTF-8$/);
  fails(() => validate<Index>(bytes), "invalid", "Index.names[1]");
});

test("items are views of the source, little-endian unless they say otherwise", () => {
  const bytes = VarZeroVecOwned.from(layout<Entry>(), [
    { rank: 1, name: "a" },
    { rank: 2, name: "b" },
  ]).toBytes();
  const entries = VarZeroVec.parse(layout<Entry>(), bytes);
  entries.get(1).rank = 0x103;
  assert.is(toHex(bytes), "02 00 03 00 01 00 61 03 01 62");
  assert.is(toHex(entries.toBytes({ index: 8 })), "02 03 01 00 61 03 01 62");
  assert.equal(
    entries.binarySearch(({ rank }) => rank - 2),
    { found: false, index: 1 },
  );
  assert.equal(entries.binarySearch({ rank: 0x103, name: "b" }), { found: true, index: 1 });
  assert.is(toHex(VarZeroVecOwned.from(layout<u16>(), [1]).toBytes()), "01 00 01 00");
  assert.is(toHex(VarZeroVecOwned.from(layout<Big<u16>>(), [1]).toBytes()), "01 00 00 01");
  fails(() => VarZeroVec.parse(layout<u16>(), fromHex("01 00 01 00 00")), "bounds", "VarZeroVec<u16>[0]");
  fails(
    () => VarZeroVec.parse(layout<Entry>(), fromHex("01 00 01 00 ff")),
    "invalid",
    "VarZeroVec<Entry>[0].name",
  );
  for (const bad of [-1, 2, 0.5, NaN]) fails(() => entries.get(bad), "bounds");
  fails(() => entries.binarySearch(() => 0, 1, 3), "bounds");
  fails(() => entries.binarySearch(opaque("b")), "range");
});

test("bytes, lists and options sort as in Rust, and equality ignores the format", () => {
  const bytes = VarZeroVecOwned.from(layout<Bytes>(), [[], [1], [1, 0], [2]]);
  assert.equal(bytes.binarySearch([1, 0]), { found: true, index: 2 });
  assert.equal(bytes.binarySearch(Uint8Array.of(1, 1)), { found: false, index: 3 });
  assert.equal(VarZeroVecOwned.from(words, [[255], [256]]).binarySearch([256]), { found: true, index: 1 });
  assert.equal(VarZeroVecOwned.from(layout<Option<Str>>(), [null, ""]).binarySearch(""), {
    found: true,
    index: 1,
  });
  const ab = VarZeroVecOwned.from(text, new Set(["a", "b"]));
  const old = VarZeroVec.parse(text, ab.toBytes({ version: "0.10" }), { version: "0.10" });
  assert.equal(
    [old, ["a", "b"], ["ab", ""], ["a"], ["a", "\ud800"]].map((other) => ab.equals(other)),
    [true, true, false, false, false],
  );
});

test("an owned vector shares nothing with its origin or its clone, and edits leave views right", () => {
  const bytes = fromHex("01 00 07 00 61");
  const owned = VarZeroVecOwned.from(layout<Entry>(), VarZeroVec.parse(layout<Entry>(), bytes));
  const [clone, entry] = [owned.clone(), owned.get(0)];
  owned.insert(0, { rank: 1, name: "a long name" });
  entry.rank = 9;
  assert.equal([owned.get(1).rank, clone.get(0).rank, bytes[2]], [9, 7, 7]);
  fails(() => owned.insert(3, entry), "bounds");
  fails(() => owned.push({ rank: -1, name: "" }), "range", "VarZeroVecOwned<Entry>[2].rank");
  fails(
    () => owned.push({ rank: 1, name: "x".repeat(65520) }),
    "range",
    undefined,
    /16-bit index allows 65534/,
  );
  assert.is(owned.length, 2);
});

test("a vector alone is copied in its own format, and with a layout in the default one", () => {
  const format = { version: "0.10", index: 32 } as const;
  const bytes = VarZeroVecOwned.from(text, ["a", "b"], format).toBytes();
  const old = VarZeroVec.parse(text, bytes, format);
  const owned: VarZeroVecOwned<Str> = VarZeroVecOwned.from(old);
  assert.equal([owned.format, owned.toBytes()], [format, bytes]);
  assert.equal(VarZeroVecOwned.from(text, old).format, { version: "0.11", index: 16 });
});

test("views stay right while edits of other items make the vector reclaim its memory", () => {
  const entry = (rank: number) => ({ rank, name: "x".repeat(rank % 700) });
  const expected = Array.from({ length: 1500 }, (_, rank) => entry(rank));
  const owned = VarZeroVecOwned.from(layout<Entry>(), expected, { index: 32 });
  const [small, large, replaced] = [owned.get(3), owned.get(699), owned.get(10)];
  for (let rank = 0; rank < 6000; rank++) owned.replace(10, (expected[10] = entry(rank)));
  small.rank = expected[3].rank = 60001;
  large.rank = expected[699].rank = 60002;
  assert.equal(toPlain(replaced), entry(10));
  replaced.rank = 0;
  assert.equal(toPlain(owned), expected);
  assert.equal(owned.toBytes(), encode<VectorField<Entry, { index: 32 }>>(expected));
});

test("deep comparison of owned vectors goes by their items, not by the edits that led to them", () => {
  const edited = VarZeroVecOwned.from(text, ["x", "b"]);
  notDeepStrictEqual(edited, VarZeroVecOwned.from(text, ["a", "b"]));
  edited.replace(0, "a");
  deepStrictEqual(edited, VarZeroVecOwned.from(text, ["a", "b"]));
});

test("a reference to a list needs a length, and a buffer that cannot be allocated is refused", () => {
  assert.equal(toPlain([Ref.zero(words), Ref.zero(layout<u32>())]), [
    { offset: 0, length: 0 },
    { offset: 0 },
  ]);
  assert.is(toHex(Ref.zero(text, { sizeBits: 8 }).toBytes()), "00 00");
  fails(() => Ref.to(words, 0), "bounds", "Ref<List<u32>>", /needs a length as well as an offset/);
  const buf = new OwnedBuf({ sizeBits: 64 });
  fails(() => buf.reserve(words, 2 ** 50), "range", "OwnedBuf", /4503599627370496 bytes/);
  fails(() => new OwnedBuf({ capacity: 2 ** 52 }), "range", "OwnedBuf");
  assert.equal([buf.length, buf.store(text, "a").offset], [0, 0]);
});

test("100,000 strings are pushed, checked and searched", () => {
  const owned = VarZeroVecOwned.from(text, [], { index: 32 });
  for (let i = 0; i < 100000; i++) owned.push(`é${String(i).padStart(6, "0")}`);
  const bytes = owned.toBytes();
  assert.equal(VarZeroVec.parse(text, bytes, { index: 32 }).binarySearch("é054321"), {
    found: true,
    index: 54321,
  });
  bytes[bytes.length - 8 * 50000] = 0xff;
  fails(() => VarZeroVec.parse(text, bytes, { index: 32 }), "invalid", "VarZeroVec<Str>[50000]");
  const trusted = VarZeroVec.parseUnchecked(text, bytes, { index: 32 });
  assert.is(trusted.get(99999), "é099999");
  fails(() => trusted.get(50000), "invalid", "VarZeroVec<Str>[50000]");
});

test("a count that lies, items of no bytes, a wrong format and a detached source", () => {
  for (const version of ["0.10", "0.11"] as const) {
    fails(
      () => VarZeroVec.parseUnchecked(layout<Bytes<0>>(), fromHex("ff ff ff ff 00"), { version, index: 32 }),
      "bounds",
    );
  }
  assert.is(VarZeroVec.parse(layout<Bytes<0>>(), fromHex("03 00 00"), { index: 8 }).toArray().length, 3);
  for (const format of ["0.10", { version: "0.9" }, { index: 64 }, { version: "0.10", index: 8 }]) {
    fails(() => VarZeroVec.parse(text, new Uint8Array(0), opaque(format)), "range");
  }
  fails(
    () => VarZeroVec.parse(opaque(new Uint8Array(0)), new Uint8Array(0)),
    "range",
    "VarZeroVec",
    /needs a layout/,
  );
  const bytes = fromHex("02 00 00 00");
  const vector = VarZeroVec.parse(text, bytes);
  structuredClone(bytes.buffer, { transfer: [opaque(bytes.buffer)] });
  fails(() => vector.get(0), "bounds");
  fails(() => vector.toBytes(), "bounds");
});

test("a tail whose table is cut short is not there yet", () => {
  assert.is(toHex(encode<Pair>({ a: "hi", b: "x" })), "02 00 68 69 78");
  assert.is(tryView<Pair>(fromHex("02")), undefined);
  fails(() => view<Pair>(fromHex("02")), "bounds");
  fails(() => view<Pair>(fromHex("02 00 68")), "invalid");
});

test("a struct refers to itself, and a cycle is only ever followed one step", () => {
  const buf = new OwnedBuf();
  const first = buf.reserve(layout<Link>());
  const second = buf.store(layout<Link>(), { isLast: true, next: first, name: buf.store(text, "two") });
  buf.fill(first, { isLast: false, next: second, name: buf.store(text, "one") });
  const loaded = new Buf(buf.toBytes());
  let link = loaded.load(first);
  const names: string[] = [];
  for (let i = 0; i < 3; i++, link = loaded.load(link.next)) names.push(loaded.load(link.name));
  assert.equal(names, ["one", "two", "one"]);
  const plain = { isLast: true, next: { offset: 0 }, name: { offset: 16, length: 3 } };
  assert.equal(
    [toPlain(link), JSON.parse(JSON.stringify(link)), decode<Link>(bytesOf(link))],
    [plain, plain, plain],
  );
  assert.match(inspect(link), "Ref<Str> { offset: 16, length: 3 }");
  link.next = second;
  const length: number = link.name.length;
  assert.equal([link.next.equals(second), length], [true, 3]);
  // @ts-expect-error -- a reference to text is none to a Link
  link.next = link.name;
});

test("a Ref field follows its struct's byte order, and refuses what does not fit", () => {
  const directory = alloc<Directory>();
  assign(directory, { items: { offset: 2, length: 3 }, far: { offset: 2 ** 40 } });
  const bytes = bytesOf(directory);
  assert.is(toHex(bytes), "00 02 00 03 00 00 01 00 00 00 00 00");
  const { items } = directory;
  assert.equal([sizeOf<Directory>(), items.sizeBits, items.endian, items.byteLength], [12, 16, "big", 6]);
  assert.is(toHex(items.withEndian("little").toBytes()), "02 00 03 00");
  fails(() => (directory.items = opaque({ offset: 1, length: 65536 })), "range", "Directory.items.length");
  fails(() => (directory.items = opaque({ offset: 1 })), "range", "Directory.items.length");
  assert.is(directory.items.offset, 2);
  assert.equal(new Buf(bytes, { valueEndian: "big" }).load(items).toArray(), [3, 0, 256]);
  flip<Directory>(bytes);
  assert.is(toHex(bytes), "02 00 03 00 00 00 00 00 00 01 00 00");
  bytes.fill(0xff);
  fails(() => directory.far, "invalid", "Directory.far.offset");
});

test("references into a list are found without the buffer", () => {
  const ref = Ref.to(words, { offset: 8, length: 3 });
  assert.equal(
    [...ref].map(({ offset }) => offset),
    [8, 12, 16],
  );
  assert.equal([ref.get(1).offset, ref.at(-1)?.offset, ref.at(3)], [12, 16, undefined]);
  assert.equal(toPlain(ref.splitAt(1)), [
    { offset: 8, length: 1 },
    { offset: 12, length: 2 },
  ]);
  assert.equal(
    [ref, ...ref.splitAt(1)].map((other) => ref.compare(other)),
    [0, 1, -1],
  );
  assert.ok(Ref.to(layout<List<u32, 3>>(), 8).toList().equals(ref));
  fails(() => ref.get(3), "bounds");
  fails(() => ref.splitAt(4), "bounds");
  fails(() => ref.get(0).get(0), "range");
  fails(() => Ref.to(words, { offset: 252, length: 2 }, { sizeBits: 8 }).get(1), "range", "Ref<u32>.offset");
  fails(() => Ref.to(words, 8), "bounds");
  fails(() => Ref.to(layout<u32>(), { offset: 0, length: 1 }), "range");
  fails(() => Ref.to(layout<Entry>(), 0), "range");
  const big = Ref.to(layout<Big<List<u32>>>(), { offset: 0, length: 1 });
  assert.is(new Buf(fromHex("00 00 01 02")).load(big)[0], 0x102);
});

test("coercion cuts integers up, and never joins them or makes them anything else", () => {
  const list = Ref.to(words, { offset: 8, length: 2 });
  const string = Ref.to(text, { offset: 1, length: 4 });
  assert.equal([list.coerce(layout<Bytes>()).length, string.coerce(layout<List<u8>>()).length], [8, 4]);
  assert.is(list.get(1).coerce(layout<List<u16, 2>>()).offset, 12);
  assert.is(Ref.to(layout<NonZero<u32>>(), 4).coerce(layout<i32>()).offset, 4);
  for (const target of [
    layout<List<u64>>(),
    layout<List<f32>>(),
    layout<List<bool>>(),
    layout<List<NonZero<u8>>>(),
    layout<u64>(),
  ]) {
    fails(() => list.coerce<unknown>(opaque(target)), "range");
  }
  fails(() => string.coerce(layout<List<u16>>()), "range");
  fails(() => list.get(0).coerce(layout<u16>()), "range");
  fails(() => list.get(0).coerce(layout<char32>()), "range");
});

test("coercion judges a layout that has only its public properties, as an older library's has", () => {
  const publicPart = (whole: object): any => Object.fromEntries(Object.entries(whole));
  const word = Ref.to(layout<u32>(), 4);
  assert.is(word.coerce(publicPart(layout<i32>())).offset, 4);
  fails(() => word.coerce(publicPart(layout<NonZero<u32>>())), "range");
});

test("a load checks bounds, alignment and content", () => {
  const buf = new Buf(fromHex("ff 01 00 02 00 00 00 00 00").subarray(1));
  const flags = Ref.to(layout<List<bool>>(), { offset: 0, length: 3 });
  fails(() => buf.load(flags), "invalid", "List<bool>[2]");
  assert.is(buf.loadUnchecked(flags)[0], true);
  fails(() => buf.load(Ref.to(layout<List<NonZero<u32>>>(), { offset: 0, length: 2 })), "invalid");
  fails(() => buf.load(Ref.to(words, { offset: 2, length: 0 })), "invalid", "Ref<List<u32>>", /aligned to 4/);
  fails(() => buf.load(Ref.to(words, { offset: 0, length: 2 ** 53 - 1 }, { sizeBits: 64 })), "bounds");
  fails(() => buf.load(opaque({ offset: 0 })), "range");
  assert.is(buf.load(Ref.to(text, { offset: 8, length: 0 })), "");
});

test("views of an OwnedBuf write through until it grows, and then throw", () => {
  const buf = new OwnedBuf({ capacity: 16 });
  const ref = buf.store(words, [1, 2]);
  const list = buf.load(ref);
  buf.store(layout<u32>(), 3);
  list[0] = 7;
  const copy = buf.store(words, list);
  assert.throws(() => list[0]);
  assert.throws(() => (list[1] = 9));
  assert.equal([...buf.load(ref), ...buf.load(copy)], [7, 2, 7, 2]);
  assert.is(buf.append(buf.bytes), 20);
  assert.is(toHex(buf.bytes.subarray(20)), toHex(buf.bytes.subarray(0, 20)));
});

test("a store or fill that fails changes nothing", () => {
  const buf = new OwnedBuf({ sizeBits: 8, valueEndian: "little" });
  const ref = buf.reserve(layout<List<u16>>(), 2);
  buf.fill(ref, [1, 2]);
  buf.append(new Uint8Array(249));
  const before = toHex(buf.bytes);
  fails(() => buf.store(layout<u32>(), 1), "range", "Ref<u32>.offset");
  fails(() => buf.store(text, "x".repeat(256)), "range", "Ref<Str>.length");
  fails(() => buf.store(layout<u16>(), -1), "range");
  fails(() => buf.fill(ref, [3]), "range");
  fails(() => buf.fill(ref, [3, -1]), "range", "List<u16>[1]");
  fails(() => buf.fill(Ref.to(layout<u16>(), 252), 1), "bounds");
  assert.is(toHex(buf.bytes), before);
  assert.match(before, /^01 00 02 00 00/);
});

test("records pass through this engine's Node streams and web streams", async () => {
  const [node, gzip] = [new PassThrough(), new CompressionStream("gzip")];
  const pipes = [
    [new Writer(node), new Reader(node)],
    [new Writer(gzip.writable), new Reader(gzip.readable.pipeThrough(new DecompressionStream("gzip")))],
  ] as const;
  const sent = Array.from({ length: 20000 }, (_, i) => `record ${i}`);
  for (const [writer, reader] of pipes) {
    const writing = writer.writeList(layout<Str<u8>>(), sent).then(() => writer.close());
    const received: string[] = [];
    for await (const batch of reader.batches(layout<Str<u8>>()))
      for (const each of batch) received.push(each);
    await writing;
    assert.equal([received, reader.position], [sent, writer.bytesWritten]);
  }
});

test.run();
