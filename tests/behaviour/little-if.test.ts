import { alloc, assign, decode, encode, layout, sizeOf, toPlain, validate, view } from "nocopy";
import type {
  At,
  Big,
  Bits,
  Bytes,
  Const,
  EndianRule,
  If,
  List,
  LittleIf,
  NoCopy,
  Sized,
  Str,
  Switch,
  u8,
  u16,
  u32,
} from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, toHex } from "./support.js";

interface Fixed extends NoCopy<"big"> {
  value: u16;
}
interface Row extends NoCopy<"dynamic"> {
  cells: List<u16, "$parent.count">;
}
interface Body extends NoCopy<"dynamic"> {
  count: u16;
  row: Row;
  own: Fixed;
  big: Big<u16>;
  text: Str<u16, "utf16">;
}
interface Tail extends NoCopy<"big"> {
  bytes: Bytes<"$root.body.count">;
}
interface File extends NoCopy<"big"> {
  order: Str<2>;
  body: LittleIf<"order == 'II'", Body>;
  after: List<u16, "body.count">;
  tail: Tail;
}
const LITTLE = "49 49 01 00 02 00 00 03 00 04 02 00 61 00 00 05 06";
const BIG = "4d 4d 00 01 00 02 00 03 00 04 00 02 00 61 00 05 06";
const body = { count: 1, row: { cells: [2] }, own: { value: 3 }, big: 4, text: "a" };

function countOf(given: Body): number {
  return given.count;
}

test("a formula sets the byte order", () => {
  for (const [order, hex] of [
    ["II", LITTLE],
    ["MM", BIG],
  ]) {
    const plain = { order, body, after: [5], tail: { bytes: fromHex("06") } };
    assert.equal(decode<File>(fromHex(hex)), plain);
    assert.equal(toPlain(view<File>(dataViewOf(fromHex(hex)))), plain);
    assert.is(toHex(encode<File>(plain)), hex);
    const file = view<File>(fromHex(hex));
    const inner = file.body;
    assert.equal(
      [inner.row.cells[0], file.body.own.value, inner.text, countOf(inner), file.after[0]],
      [2, 3, "a", 1, 5],
    );
  }
  fails(() => validate<File>(fromHex("49 49 01 00 02")), "bounds", "File.body.row.cells");
});

test("a write in place keeps the order", () => {
  const bytes = fromHex(LITTLE);
  const file = view<File>(bytes);
  file.body.row.cells[0] = 0x102;
  assign(file, { body: { text: "b" } });
  fails(() => (file.order = "MM"), "range", "File.order");
  fails(() => (file.body.count = 2), "range");
  assert.is(toHex(bytes), "49 49 01 00 02 01 00 03 00 04 02 00 62 00 00 05 06");
  const big = view<File>(fromHex(BIG));
  big.order = "XX";
  assert.is(big.order, "XX");
});

interface Chain extends NoCopy<"dynamic"> {
  high: Bits<4>;
  low: Bits<12>;
  next?: If<"low", Chain>;
}
interface Inner extends NoCopy<"big"> {
  value: LittleIf<"$parent.little", u16>;
}
interface Nested extends NoCopy<"big"> {
  little: u8;
  magic: LittleIf<"little", Const<42, u16>>;
  items: List<LittleIf<"$index == little", u16>, 2>;
  chosen: Switch<"little", { 1: LittleIf<"little", u16>; default: u8 }>;
  around: LittleIf<"little", Switch<"little", { 1: u16; default: u8 }>>;
  maybe?: LittleIf<"little", If<"little", Sized<List<u16>, u16>>>;
  sized: Sized<LittleIf<"little", [u16, u8]>, 3>;
  inner: Inner;
  chain: LittleIf<"little", Chain>;
}

test("it nests with the other types", () => {
  const hex = "01 2a 00 00 01 02 00 03 00 04 00 02 00 05 00 06 00 07 08 00 19 00 02 00";
  const given = {
    little: 1,
    items: [1, 2],
    chosen: { case: 1 as const, value: 3 },
    around: { case: 1 as const, value: 4 },
    maybe: [5],
    sized: [6, 7] as [number, number],
    inner: { value: 8 },
    chain: { high: 9, low: 1, next: { high: 2, low: 0 } },
  };
  assert.equal(decode<Nested>(fromHex(hex)), { ...given, magic: 42 });
  assert.equal(toPlain(view<Nested>(fromHex(hex))), { ...given, magic: 42 });
  assert.is(toHex(encode<Nested>(given)), hex);
  const nested = view<Nested>(fromHex(hex));
  nested.inner.value = 0x102;
  nested.items[1] = 0x304;
  const seen: unknown[] = [];
  for (const item of nested.items) seen.push(item);
  seen.push(
    nested.around.value,
    nested.maybe?.[0],
    nested.sized[0],
    nested.inner.value,
    nested.chain.next?.high,
  );
  assert.equal(seen, [1, 0x304, 4, 5, 6, 0x102, 2]);
});

interface Pointers extends NoCopy<"big"> {
  little: u8;
  rest: Bytes;
  outside: LittleIf<"little", At<u16, "1">>;
  inside: At<LittleIf<"little", u16>, "1">;
}
interface Header extends NoCopy<"big"> {
  little: u8;
  magic: LittleIf<"little", Const<42, u16>>;
  size: LittleIf<"little", u32>;
}

test("it keeps the size of its content, and needs no byte order", () => {
  const pointers = view<Pointers>(fromHex("01 02 00"));
  assert.equal([pointers.outside, pointers.inside], [2, 2]);
  assert.is(sizeOf<Header>(), 7);
  assert.equal(toPlain(alloc<Header>()), { little: 0, magic: 42, size: 0 });
  const rule: EndianRule<LittleIf<"1", Chain>> = "fixed";
  assert.is(rule, "fixed");
  assert.is(view<LittleIf<"1", Chain>>(fromHex("02 00")).high, 2);
  assert.is(layout<LittleIf<"0", u16>>().decode(fromHex("00 02")), 2);
});

test.run();
