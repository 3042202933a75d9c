import { decode, encode, layout, list, measure, toPlain, tryView, validate, view } from "nocopy";
import type {
  Bits,
  Bytes,
  Const,
  CStr,
  Enum,
  Flag,
  i8,
  i64,
  If,
  Input,
  List,
  NoCopy,
  Option,
  Pad,
} from "nocopy";
import type { Sized, Str, Switch, u8, u16, u32, u64, Until, Varint } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, fromHex, opaque, toHex } from "./support.js";

interface Computed<F extends string> extends NoCopy<"big"> {
  a: i8;
  b: i8;
  wide: u64;
  data: Bytes<F>;
}

/** What a formula gives, as `measure` reports a length even where the bytes run out. */
function resultOf(of: { measure(bytes: Uint8Array): number }, a: number, b: number, wide = 0n): number {
  const data = new DataView(new ArrayBuffer(10));
  data.setInt8(0, a);
  data.setInt8(1, b);
  data.setBigUint64(2, wide);
  return of.measure(new Uint8Array(data.buffer)) - 10;
}

test("arithmetic is exact, rounds down and has JavaScript's precedence", () => {
  assert.is(resultOf(layout<Computed<"a / b + 10">>(), -7, 2), 6);
  assert.is(resultOf(layout<Computed<"a % b + 10">>(), -7, 3), 12);
  assert.is(resultOf(layout<Computed<"a % b + 10">>(), 7, -3), 8);
  assert.is(resultOf(layout<Computed<"-a & 3">>(), 5, 0), 3);
  assert.is(resultOf(layout<Computed<"~a + 10">>(), 5, 0), 4);
  assert.is(resultOf(layout<Computed<"a << b">>(), 3, 40), 3 * 2 ** 40);
  assert.is(resultOf(layout<Computed<"(a << 33 | b) >> 1">>(), 1, 6), 2 ** 32 + 3);
  assert.is(resultOf(layout<Computed<"a + b * 2 == 7 ? 0x10 : 0b11">>(), 1, 3), 16);
  assert.is(resultOf(layout<Computed<"a | b & 1 ^ 2">>(), 8, 3), 11);
  assert.is(resultOf(layout<Computed<"max(a, b, 3) - min(a, b)">>(), 1, 2), 2);
  assert.is(resultOf(layout<Computed<"a || 256">>(), 0, 0), 256);
  assert.is(resultOf(layout<Computed<"!a + (a < b) + (a !== b) + true">>(), 0, 1), 4);
});

test("a 64-bit field is exact wherever it is used", () => {
  const top = 2n ** 64n - 1n;
  assert.is(resultOf(layout<Computed<"wide & 0xff">>(), 0, 0, top - 1n), 254);
  assert.is(resultOf(layout<Computed<"wide >> 60">>(), 0, 0, top), 15);
  assert.is(resultOf(layout<Computed<"wide == 0xffffffffffffffff ? 1 : 2">>(), 0, 0, top - 1n), 2);
  assert.is(resultOf(layout<Computed<"wide * wide % 1000">>(), 0, 0, top), Number((top * top) % 1000n));
  assert.is(resultOf(layout<Computed<"min(wide, 5)">>(), 0, 0, top), 5);
});

test("a formula that gives no length is invalid, and the message has its values", () => {
  fails(
    () => resultOf(layout<Computed<"a * 4 - 20">>(), 2, 0),
    "invalid",
    "Computed.data",
    'Computed.data at offset 10 has the formula "a * 4 - 20", which gives -12, but a length is from 0 to below 2^53 (a is 2)',
  );
  fails(
    () => resultOf(layout<Computed<"a / b">>(), 2, 0),
    "invalid",
    "Computed.data",
    /divides by zero \(a is 2, b is 0\)/,
  );
  fails(
    () => resultOf(layout<Computed<"wide + 1">>(), 0, 0, 2n ** 53n),
    "invalid",
    "Computed.data",
    /gives 9007199254740993/,
  );
  fails(() => resultOf(layout<Computed<"a << b">>(), 1, -1), "invalid", "Computed.data", /shifts by/);
  assert.is(resultOf(layout<Computed<"b && a / b">>(), 2, 0), 0);
});

interface Header extends NoCopy<"little"> {
  kind: u8;
  length: u16;
}
interface Paths extends NoCopy<"big"> {
  header: Header;
  name: CStr;
  sizes: List<u8, u8>;
  pair: [u8, u8];
  first: Bytes<"header.length">;
  second: Bytes<"sizes[header.kind] + pair[1]">;
  third: Bytes<"name.length + sizes.length">;
}

test("a path leads into structs, lists and tuples, and a length of text is in bytes", () => {
  const bytes = fromHex("01 0100  c3a9 00  02 09 01  00 01  aa  bb bb  cc cc cc cc");
  const paths = view<Paths>(bytes);
  assert.equal([paths.first, paths.second, paths.third].map(toHex), ["aa", "bb bb", "cc cc cc cc"]);
  assert.equal(encode<Paths>(decode<Paths>(bytes)), bytes);
  bytes[0] = 2;
  fails(
    () => view<Paths>(bytes),
    "invalid",
    "Paths.second",
    /reads sizes\[header.kind\], and that is absent/,
  );
});

test("a field's own name is a formula whatever it holds", () => {
  interface Odd extends NoCopy<"big"> {
    "a - 1": u8;
    data: Sized<Bytes, "a - 1">;
  }
  assert.equal(toHex(encode<Odd>({ data: [7, 8] })), "02 07 08");
});

test("the value of an absent field is invalid, unless the formula does not reach it", () => {
  interface Sparse extends NoCopy<"big"> {
    has: u8;
    size?: If<"has", u8>;
    spare: Option<u8>;
    a: Bytes<"has ? size : 0">;
    b: Bytes<"has == 2 ? spare : 0">;
  }
  assert.is(measure<Sparse>(fromHex("00 0000")), 3);
  assert.is(measure<Sparse>(fromHex("02 01 0102 aa bbbb")), 7);
  fails(() => view<Sparse>(fromHex("02 00 0000")), "invalid", "Sparse.b", /reads spare, and that is absent/);
});

interface Row extends NoCopy<"big"> {
  pixels: List<u8, "$parent.width">;
  alpha?: If<"$root.flags.hasAlpha && $parent.$parent.name == 'a'", u8>;
}
interface Image extends NoCopy<"big"> {
  width: u8;
  height: u8;
  rows: List<Row, "height">;
}
interface Flags extends NoCopy<"big"> {
  hasAlpha: Flag;
  others: Bits<7>;
}
interface Album extends NoCopy<"big"> {
  flags: Flags;
  name: Str<u8>;
  image: Image;
}

test("$parent and $root read the structs around a value, in views and codecs", () => {
  const bytes = fromHex("80 01 61  02 02  01 02 ff  03 04 fe");
  const rows = [
    { pixels: [1, 2], alpha: 255 },
    { pixels: [3, 4], alpha: 254 },
  ];
  const { image } = view<Album>(bytes);
  assert.is(image.rows[1].alpha, 254);
  assert.equal(toPlain(image.rows), rows);
  assert.equal(decode<Album>(bytes).image.rows, rows);
  const flags = { hasAlpha: true, others: 0 };
  assert.equal(encode<Album>({ flags, name: "a", image: { width: 2, rows } }), bytes);
  fails(
    () => encode<Album>({ flags, name: "b", image: { width: 2, rows } }),
    "range",
    "Album.image.rows[0].alpha",
  );
  image.rows[0] = opaque({ pixels: [9, 9], alpha: 1 });
  assert.is(toHex(bytes.subarray(5, 8)), "09 09 01");
});

test("$offset, $position and $rest count from the struct, the Sized and the source", () => {
  interface Inner extends NoCopy<"big"> {
    a: u8;
    toFour: Pad<"-$position & 3">;
    b: Bytes<"6 - $offset">;
    c: Bytes<"$rest - 1">;
    d: u8;
  }
  interface Outer extends NoCopy<"big"> {
    lead: u8;
    inner: Inner;
  }
  interface Boxed extends NoCopy<"big"> {
    lead: u8;
    inner: Sized<Inner, u8>;
    tail: u8;
  }
  const bytes = fromHex("ff ff  01 02 0000 aaaaaa bb 03");
  const outer = view<Outer>(bytes, 2);
  assert.equal([toHex(outer.inner.b), toHex(outer.inner.c), outer.inner.d], ["aa aa aa", "bb", 3]);
  assert.equal(encode<Outer>(decode<Outer>(bytes, 2)), bytes.slice(2));
  const boxed = fromHex("01 08  02 000000 aaaa bb 03  04");
  assert.equal(toPlain(view<Boxed>(boxed).inner), { a: 2, b: fromHex("aaaa"), c: fromHex("bb"), d: 3 });
  assert.equal(encode<Boxed>(decode<Boxed>(boxed)), boxed);
});

test("$rest is the source's, even where the value ends before that", () => {
  interface Body extends NoCopy<"big"> {
    first: Bytes<"$rest / 4">;
    second: Bytes<"$rest - 3">;
  }
  const bytes = fromHex("01 02 03 04 05 06 07 08");
  assert.equal(decode<Body>(bytes), { first: fromHex("01 02"), second: fromHex("03 04 05") });
  assert.is(toHex(view<Body>(bytes).second), "03 04 05");
  fails(() => encode<Body>({ first: [1, 2], second: [3, 4, 5] }), "range", "Body.first");
});

test("$index gives each item a size of its own, which may be zero", () => {
  interface Table extends NoCopy<"big"> {
    count: u8;
    sizes: List<u8, "count">;
    names: List<Str<"sizes[$index]">, "count">;
  }
  const bytes = fromHex("04 02 00 01 00  6162 63");
  const table = view<Table>(bytes);
  assert.equal(table.names.toArray(), ["ab", "", "c", ""]);
  assert.equal(table.names.subarray(2).toArray(), ["c", ""]);
  assert.equal(decode<Table>(bytes).names, ["ab", "", "c", ""]);
  assert.equal(encode<Table>({ sizes: [2, 0, 1, 0], names: ["ab", "", "c", ""] }), bytes);
  fails(() => encode<Table>({ sizes: [1], names: ["ab"] }), "range", "Table.names[0]");
});

test("each item of list<T>() is an outermost value", () => {
  interface Aligned extends NoCopy<"big"> {
    text: CStr;
    pad: Pad<"$position % 2">;
  }
  const bytes = fromHex("ff  6100  00 00  626300 00");
  assert.equal(
    list<Aligned>(bytes, 1).map(({ text }) => text),
    ["a", "", "bc"],
  );
  assert.equal(
    layout<Aligned>()
      .list(bytes, 1)
      .map(({ text }) => text),
    ["a", "", "bc"],
  );
});

test("encode solves for a length that is linear in a field", () => {
  interface Packet extends NoCopy<"big"> {
    version: Const<4, Bits<4>>;
    words: Bits<4>;
    total: u16;
    wide: i64;
    options: Bytes<"words * 4 - 4">;
    name: Str<"-(wide << 1)">;
    payload: Bytes<"total - $offset">;
  }
  const value: Input<Packet> = { options: [1, 2, 3, 4], name: "ab", payload: [9] };
  assert.is(toHex(encode<Packet>(value)), "42 00 12 ff ff ff ff ff ff ff ff 01 02 03 04 61 62 09");
  fails(() => encode<Packet>({ ...value, options: [1] }), "range", "Packet.options");
  fails(() => encode<Packet>({ ...value, options: new Uint8Array(60) }), "range", "Packet.words");
  fails(
    () => encode<Packet>({ ...value, total: 20 }),
    "range",
    "Packet.payload",
    'Packet.payload has the formula "total - $offset", which gives 3, but its value needs 1',
  );
});

test("a solved varint grows, even where the length counts its own bytes", () => {
  interface Frame extends NoCopy<"big"> {
    size: Varint;
    kind: u8;
    data: Bytes<"size - $offset">;
  }
  for (const length of [0, 125, 126, 16380, 16381]) {
    const bytes = encode<Frame>({ kind: 7, data: new Uint8Array(length).fill(1) });
    const frame = view<Frame>(bytes);
    assert.equal([frame.size, frame.kind, frame.data.length], [bytes.length, 7, length]);
  }
});

test("a field is filled in even where padding or another length reads it first", () => {
  interface Early extends NoCopy<"big"> {
    total: u8;
    size: u8;
    pad: Pad<"size % 2">;
    a: Bytes<"total - size">;
    b: Bytes<"size">;
  }
  assert.is(toHex(encode<Early>({ a: [1], b: [2, 3, 4] })), "04 03 00 01 02 03 04");
  interface Ambiguous extends NoCopy<"big"> {
    x: u8;
    y: u8;
    data: Bytes<"x + y">;
  }
  assert.is(toHex(encode<Ambiguous>({ y: 1, data: [5, 5, 5] })), "02 01 05 05 05");
  fails(() => encode<Ambiguous>({ data: [5] }), "range", "Ambiguous.x", /left out/);
});

test("a length in an If is filled in, and so is its flag", () => {
  interface Sparse extends NoCopy<"big"> {
    has: Flag;
    spare: Bits<7>;
    size?: If<"has", Varint>;
    between: u8;
    data?: If<"has", Bytes<"size - 1">>;
  }
  assert.is(toHex(encode<Sparse>({ spare: 0, between: 7, data: [1, 2] })), "80 03 07 01 02");
  assert.is(toHex(encode<Sparse>({ spare: 0, between: 7 })), "00 07");
});

test("a Const or an Enum can be a length, and an Enum a prefix", () => {
  interface Fixed extends NoCopy<"big"> {
    two: Const<2, u8>;
    size: Enum<1 | 4, u8>;
    a: Bytes<"two">;
    b: Bytes<"size">;
    c: Str<Enum<1 | 2, u8>>;
  }
  assert.is(toHex(encode<Fixed>({ a: [1, 2], b: [3], c: "x" })), "02 01 01 02 03 01 78");
  fails(() => encode<Fixed>({ a: [1, 2], b: [3, 3], c: "x" }), "range", "Fixed.size");
  fails(() => view<Fixed>(fromHex("02 03 0102 030303 0178")), "invalid", "Fixed.size");
});

test("a length can come from the value of a Switch or from an Until", () => {
  interface Sizes extends NoCopy<"big"> {
    width: u8;
    size: Switch<"width", { 1: u8; 2: u16; 4: u32 }>;
    digits: List<u8, Until<"$item < 128">>;
    data: Bytes<"size.value + digits.length + digits[0] % 2">;
  }
  assert.is(measure<Sizes>(fromHex("02 0100 81 05")), 5 + 256 + 2 + 1);
});

test("a cut value has a lower bound, and no formula reads past the source", () => {
  const bytes = fromHex("80 01 61  02 02  01 02 ff  03 04 fe");
  for (let length = 0; length < bytes.length; length++) {
    const cut = bytes.slice(0, length);
    assert.ok(measure<Album>(cut) > length);
    assert.is(tryView<Album>(cut), undefined);
    fails(() => validate<Album>(cut), "bounds");
  }
});

test("a Const or an Enum that is text has a length", () => {
  interface Tagged extends NoCopy<"big"> {
    magic: Const<"ab", Str<3>>;
    code: Enum<"a" | "é", Str<2>>;
    data: Bytes<"magic.length + code.length">;
  }
  assert.is(measure<Tagged>(fromHex("616200 6100")), 8);
  assert.is(measure<Tagged>(fromHex("616200 c3a9")), 9);
});

test("the editor finds the fields that a length is linear in, however that is spelled", () => {
  interface Pair<F extends string> extends NoCopy<"big"> {
    a: u8;
    b: u8;
    data: Bytes<F>;
  }
  const data = [1, 2, 3, 4];
  assert.is(encode<Pair<"a * 3 + a">>({ b: 0, data })[0], 1);
  assert.is(encode<Pair<"a << 1 << 1">>({ b: 0, data })[0], 1);
  assert.is(encode<Pair<"(1 + 1) * a">>({ b: 0, data })[0], 2);
  assert.is(encode<Pair<"8 + ~a">>({ b: 0, data })[0], 3);
  assert.is(encode<Pair<"a - a + b">>({ b: 4, data })[0], 0);
  // @ts-expect-error A product of two fields is linear in neither.
  fails(() => encode<Pair<"8 + b * -a">>({ b: 1, data }), "range", "Pair.a");
  // @ts-expect-error Nor is a quotient.
  fails(() => encode<Pair<"(a + 1) / (b + 1)">>({ b: 0, data }), "range", "Pair.a");
});

test.run();
