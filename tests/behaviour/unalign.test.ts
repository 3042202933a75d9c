import { inspect } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  alignOf,
  alloc,
  assign,
  bytesOf,
  decode,
  encode,
  flip,
  layout,
  list,
  offsetOf,
  sizeOf,
  toPlain,
  validate,
  view,
} from "nocopy";
import type {
  Big,
  Bytes,
  char,
  Const,
  Enum,
  List,
  Little,
  NoCopy,
  Option,
  Str,
  u8,
  u16,
  u32,
  Unalign,
  Wrapping,
} from "nocopy";
import { OwnedBuf, type Ref } from "nocopy/collections";
import { Cursor } from "nocopy/io";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

interface After<T> extends NoCopy<"little", { repr: "C" }> {
  tag: u8;
  value: T;
}
interface Padded extends NoCopy<"dynamic", { repr: "C" }> {
  a: u8;
  b: u16;
}
interface Header extends NoCopy<"dynamic", { repr: "C" }> {
  tag: u8;
  length: Unalign<Big<u16>>;
  count: Unalign<u32>;
  inner: Unalign<Padded>;
  kind: Unalign<Enum<1 | 2, u16>>;
}
interface One extends NoCopy<"little", { repr: "C" }> {
  tag: Const<1, u16>;
}
interface Two extends NoCopy<"little", { repr: "C" }> {
  tag: Const<2, u16>;
}
interface Sized extends NoCopy<"little", { repr: "C" }> {
  tag: u8;
  size: Unalign<u16>;
  data: Unalign<List<u16, "size">>;
}

const HEX = "07 01 02 03 00 00 00 04 00 05 00 02 00";
const VALUE = { tag: 7, length: 258, count: 3, inner: { a: 4, b: 5 }, kind: 2 } as const;

test("no padding comes before an unaligned field, whichever modifier is outermost", () => {
  assert.equal(
    [sizeOf<After<Unalign<u32>>>(), alignOf<After<Unalign<u32>>>(), offsetOf<After<Unalign<u32>>>("value")],
    [5, 1, 1],
  );
  const sizes = [
    sizeOf<After<Big<Unalign<u32>>>>(),
    sizeOf<After<Little<Unalign<Big<u32>>>>>(),
    sizeOf<After<Wrapping<Unalign<Big<u32>>>>>(),
    sizeOf<After<Unalign<Unalign<u32>>>>(),
    sizeOf<After<Const<1, Unalign<u32>>>>(),
    sizeOf<After<Unalign<Const<1, u32>>>>(),
    sizeOf<After<List<Unalign<u16>, 2>>>(),
    sizeOf<After<Unalign<List<u16, 2>>>>(),
    sizeOf<After<Unalign<[u8, u16]>>>(),
    sizeOf<After<Unalign<Option<u16>>>>(),
    sizeOf<After<Unalign<Ref<u8>>>>(),
    sizeOf<After<Unalign<Bytes<4>>>>(),
    sizeOf<After<Unalign<Str<4, "utf16">>>>(),
    sizeOf<After<[Unalign<char>, u8]>>(),
    sizeOf<After<List<Unalign<One | Two>, 2>>>(),
  ];
  assert.equal(sizes, Array(sizes.length).fill(5));
  assert.is(sizeOf<After<Option<Unalign<u32>>>>(), 6);
});

test("unaligned fields are read and written in every tier", () => {
  const bytes = fromHex(HEX);
  const local = view<Header>(dataViewOf(bytes), 0, "little");
  assert.equal([local.length, local.count, local.inner.b, local.kind], [258, 3, 5, 2]);
  const passed = (header: Header, inner: Padded) => [header.count++, header.inner.b++, inner.b++];
  const [header] = list<Header>(bytes, 0, 1, "little");
  assert.equal(passed(header, header.inner), [3, 5, 6]);
  opaque(header).length = 1;
  assign(header, { inner: { a: 9 }, kind: 1 });
  assert.is(toHex(bytes), "07 00 01 04 00 00 00 09 00 07 00 01 00");
  fails(() => (header.count = opaque(-1)), "range", "Header.count");
  assert.match(inspect(header), "inner: Padded { a: 9, b: 7 }");
});

test("unaligned fields pass through every codec", () => {
  const bytes = encode<Header>(VALUE, "little");
  assert.is(toHex(bytes), HEX);
  const header = new Cursor(bytes).read(layout<Header>(), "little");
  assert.equal(
    [decode<Header>(bytes, 0, "little"), toPlain(header), JSON.parse(JSON.stringify(header))],
    [VALUE, VALUE, VALUE],
  );
  flip<Header>(bytes);
  assert.equal(decode<Header>(bytes, 0, "big"), VALUE);
  fails(() => validate<Header>(bytes, 0, "little"), "invalid", "Header.kind");
  assert.is(toHex(bytesOf(alloc<After<Unalign<Const<258, u16>>>>())), "00 02 01");
  assert.is(toHex(encode<Sized>({ tag: 1, data: [2] })), "01 01 00 02 00");
  assert.equal(
    layout<Header>().fields.map(({ type, offset, align }) => `${type} ${offset} ${align}`),
    ["u8 0 1", "Unalign<Big<u16>> 1 1", "Unalign<u32> 3 1", "Padded 7 1", "Unalign<Enum<1 | 2, u16>> 11 1"],
  );
});

test("a buffer stores an unaligned value at any offset", () => {
  const buf = new OwnedBuf();
  buf.store(layout<u8>(), 1);
  const [one, many] = [buf.store(layout<Unalign<u32>>(), 2), buf.store(layout<Unalign<List<u32>>>(), [3])];
  assert.equal([one.offset, many.offset, buf.load(one), buf.load(many)[0]], [1, 5, 2, 3]);
});

test.run();
