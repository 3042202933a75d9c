import { alloc, bytesOf, decode, encode, layout, list, sizeOf, view } from "nocopy";
import type {
  Big,
  Bits,
  bool,
  Bytes,
  char,
  char32,
  Const,
  Enum,
  f16,
  f32,
  f64,
  Flag,
  i8,
  i24,
  i32,
  i48,
  i64,
  i128,
  Layout,
  List,
  NoCopy,
  NonZero,
  Option,
  Pad,
  SignedBits,
  Str,
  u8,
  u16,
  u24,
  u32,
  u48,
  u64,
  u128,
  Wrapping,
} from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

function roundTrips(of: Layout<any>, value: unknown, bigEndian: string) {
  assert.is(toHex(of.encode(value, "big")), bigEndian);
  assert.is(toHex(of.encode(value, "little").reverse()), bigEndian);
  for (const source of [fromHex(bigEndian), dataViewOf(fromHex(bigEndian))]) {
    assert.ok(Object.is(of.decode(source, 0, "big"), value), `${of.name} ${String(value)}`);
  }
}

test("integers hold their whole range and nothing more", () => {
  const cases: [Layout<any>, number | bigint, number | bigint][] = [
    [layout<i8>(), -128, 127],
    [layout<u24>(), 0, 2 ** 24 - 1],
    [layout<i24>(), -(2 ** 23), 2 ** 23 - 1],
    [layout<u32>(), 0, 2 ** 32 - 1],
    [layout<i32>(), -(2 ** 31), 2 ** 31 - 1],
    [layout<u48>(), 0, 2 ** 48 - 1],
    [layout<i48>(), -(2 ** 47), 2 ** 47 - 1],
    [layout<u64>(), 0n, 2n ** 64n - 1n],
    [layout<i64>(), -(2n ** 63n), 2n ** 63n - 1n],
    [layout<u128>(), 0n, 2n ** 128n - 1n],
    [layout<i128>(), -(2n ** 127n), 2n ** 127n - 1n],
  ];
  for (const [of, min, max] of cases) {
    const tail = (byte: string) => ` ${byte}`.repeat(of.size! - 1);
    roundTrips(of, min, (min < 0 ? "80" : "00") + tail("00"));
    roundTrips(of, max, (min < 0 ? "7f" : "ff") + tail("ff"));
    const [one, wrongType] = typeof min === "bigint" ? [1n, 1] : [1, 1n];
    for (const bad of [
      opaque(min) - opaque(one),
      opaque(max) + one,
      wrongType,
      1.5,
      NaN,
      "1",
      null,
      undefined,
      true,
      {},
    ]) {
      fails(() => of.encode(bad), "range", of.name);
    }
  }
  roundTrips(layout<u64>(), 2n ** 53n + 1n, "00 20 00 00 00 00 00 01");
});

test("wrapping fields wrap integers, and still refuse anything else", () => {
  interface Counters extends NoCopy<"big"> {
    a: Wrapping<i8>;
    b: Wrapping<u48>;
    c: Wrapping<u64>;
    d: Wrapping<Bits<4>>;
    e: Bits<4>;
  }
  const h = alloc<Counters>();
  h.a = 200;
  h.b = -1;
  h.c = -2n;
  h.d = 2 ** 40 + 17;
  assert.equal([h.a, h.b, h.c, h.d, h.e], [-56, 2 ** 48 - 1, 2n ** 64n - 2n, 1, 0]);
  for (const bad of [0.5, NaN, Infinity, -Infinity, "1", 1n, null])
    fails(() => (h.a = opaque(bad)), "range", "Counters.a");
});

test("floats keep special values, and refuse to overflow", () => {
  roundTrips(layout<f32>(), -0, "80 00 00 00");
  roundTrips(layout<f32>(), Infinity, "7f 80 00 00");
  roundTrips(layout<f64>(), 0.1, "3f b9 99 99 99 99 99 9a");
  assert.is(decode<f32>(encode<f32>(0.1)), Math.fround(0.1));
  assert.ok(Number.isNaN(decode<f32>(encode<f32>(NaN))));
  assert.is(decode<f32>(encode<f32>(3.4028235e38)), Math.fround(3.4028235e38));
  fails(() => encode<f32>(opaque(3.5e38)), "range");
  fails(() => encode<f64>(opaque("1")), "range");
  assert.equal(list<f32>(fromHex("ff 3f 80 00 00 c0 00 00 00"), 1, 2, "big").toArray(), [1, -2]);
});

test("every half float round-trips, and others round to nearest even", () => {
  const Half = layout<f16>();
  const halves = list<f16>(Uint16Array.from({ length: 65536 }, (_, bits) => bits));
  const bitsOf = (value: number) => decode<u16>(Half.encode(value));
  for (let bits = 0; bits < 65536; bits++) {
    if ((bits & 0x7fff) > 0x7c00) assert.ok(Number.isNaN(halves[bits]));
    else if (bitsOf(halves[bits]) !== bits) assert.unreachable(`0x${bits.toString(16)}`);
  }
  for (let bits = 0; bits < 0x7bff; bits++) {
    const middle = (halves[bits] + halves[bits + 1]) / 2;
    const rounded = [middle * (1 - 2 ** -50), middle, middle * (1 + 2 ** -50)].map(bitsOf).join();
    if (rounded !== [bits, bits + (bits & 1), bits + 1].join())
      assert.unreachable(`after 0x${bits.toString(16)}`);
  }
  assert.equal([halves[0x3c00], halves[1], halves[0x7bff], halves[0xfc00]], [1, 2 ** -24, 65504, -Infinity]);
  fails(() => Half.encode(65520), "range");
});

test("a 32-bit bit field stays positive across five bytes, and leaves its neighbours alone", () => {
  interface Wide extends NoCopy<"big"> {
    head: Bits<3>;
    word: Bits<32>;
    signed: SignedBits<32>;
    tail: Bits<5>;
  }
  const bytes = fromHex("bf ff ff ff f0 00 00 00 15");
  const local = view<Wide>(dataViewOf(bytes));
  assert.equal([local.head, local.word, local.signed, local.tail], [5, 2 ** 32 - 1, -(2 ** 31), 21]);
  local.word = 0;
  view<Wide>(bytes).signed = -1;
  assert.is(toHex(bytes), "a0 00 00 00 1f ff ff ff f5");
});

test("bit order follows byte order unless it is set", () => {
  interface Run<E extends "big" | "little", O extends { bitOrder?: "msb" | "lsb" }> extends NoCopy<E, O> {
    a: Bits<4>;
    b: Bits<11>;
    c: Flag;
  }
  const value = { a: 0xa, b: 0x123, c: true };
  assert.is(toHex(encode<Run<"big", object>>(value)), "a2 47");
  assert.is(toHex(encode<Run<"little", object>>(value)), "3a 92");
  assert.is(toHex(encode<Run<"big", { bitOrder: "lsb" }>>(value)), "92 3a");
  assert.is(toHex(encode<Run<"little", { bitOrder: "msb" }>>(value)), "47 a2");
  fails(() => encode<Run<"big", object>>({ ...value, a: opaque(16) }), "range", "Run.a");
});

test("bool, char and NonZero refuse bytes that are no value", () => {
  fails(() => decode<bool>(fromHex("02")), "invalid");
  fails(() => encode<bool>(opaque(1)), "range");
  assert.is(toHex(encode<char>("😀")), "00 f6 01");
  assert.is(toHex(encode<Big<char>>("😀")), "01 f6 00");
  roundTrips(layout<char32>(), "\uffff", "00 00 ff ff");
  for (const bytes of ["00 d8 00", "ff df 00", "00 00 11"])
    fails(() => decode<char>(fromHex(bytes)), "invalid");
  for (const text of ["", "ab", "\ud800", "a\n"]) fails(() => encode<char>(text), "range");
  fails(() => decode<NonZero<u64>>(new Uint8Array(8)), "invalid");
  fails(() => encode<NonZero<u8>>(opaque(0)), "range");
});

enum Colour {
  Red = 1,
  Green,
  Blue = 9,
}

test("an enum holds its members only", () => {
  type Stored = Enum<Colour, Bits<4>>;
  interface Paint extends NoCopy<"little"> {
    main: Stored;
    small: Enum<-1 | 0, SignedBits<4>>;
    wide: Enum<Colour, Big<u64>>;
    all: List<Option<Enum<Colour, u8>>, 2>;
  }
  const bytes = encode<Paint>({ main: Colour.Blue, small: -1, wide: Colour.Green, all: [null, Colour.Red] });
  assert.is(toHex(bytes), "f9 00 00 00 00 00 00 00 02 00 00 01 01");
  const paint = view<Paint>(bytes);
  assert.equal(
    [paint.main, paint.small, paint.wide, paint.all[1]],
    [Colour.Blue, -1, Colour.Green, Colour.Red],
  );
  fails(() => (paint.main = opaque(3)), "range", "Paint.main", /one of 1, 2, 9/);
  fails(() => (paint.main = opaque(1.5)), "range");
  bytes[0] = 3;
  fails(() => paint.main, "invalid", "Paint.main");
});

test("constants are checked and filled in, through aliases and generics", () => {
  type Tag<V extends number, S> = Const<V, S>;
  interface Box<T> extends NoCopy<"big"> {
    value: T;
  }
  interface Chunk<N extends number> extends NoCopy<"big"> {
    id: Const<"\0asm", Str<N>>;
    version: Tag<1, u16>;
    again: Box<Tag<1, u8>>["value"];
    wide: Const<5n, u64>;
  }
  assert.is(toHex(encode<Chunk<5>>({})), "00 61 73 6d 00 00 01 01 00 00 00 00 00 00 00 05");
  assert.equal(decode<Chunk<4>>(bytesOf(alloc<Chunk<4>>())), { id: "\0asm", version: 1, again: 1, wide: 5n });
  assert.equal(
    [
      sizeOf<Box<Const<1, u8>>>(),
      sizeOf<Box<Const<1, u32>>>(),
      sizeOf<Box<[Const<1, u16>]>>(),
      sizeOf<Box<[Const<1, u8>]>>(),
    ],
    [1, 4, 2, 1],
  );
  fails(
    () => view<Chunk<4>>(new Uint8Array(15)).id,
    "invalid",
    "Chunk.id",
    /the bytes \[0x00, 0x00, 0x00, 0x00\]/,
  );
  fails(() => encode<Chunk<4>>({ version: opaque(2) }), "range", "Chunk.version");
});

test("storage may come from a type parameter's property, and a constant may be long", () => {
  interface Sized<Class extends { word: number }> extends NoCopy {
    kind: Enum<1 | 2, Class["word"]>;
    mark: Const<"a", Str<4096>>;
  }
  assert.is(encode<Sized<{ word: u16 }>>({ kind: 1 }).length, 4098);
});

test("Big reaches the structs in a tuple, and a char takes a byte order that changes nothing", () => {
  interface Low extends NoCopy<"little"> {
    a: u16;
  }
  assert.is(toHex(encode<Big<[Low, u16]>>([{ a: 1 }, 2])), "00 01 00 02");
  assert.is(toHex(encode<char>("A", "big")), "41 00 00");
});

test("an absent option is all zeroes", () => {
  assert.equal([sizeOf<NonNullable<Option<u16>>>(), sizeOf<Exclude<Big<Option<u16>>, null>>()], [2, 2]);
  assert.is(toHex(encode<Option<Big<u16>>>(0x1234)), "01 12 34");
  assert.is(toHex(encode<Option<u16>>(null)), "00 00 00");
  for (const bytes of ["02 00 00", "00 00 01"]) fails(() => decode<Option<u16>>(fromHex(bytes)), "invalid");
  fails(() => encode<Option<u16>>(opaque(undefined)), "range");
});

test("padding is skipped and zeroed", () => {
  interface Padded extends NoCopy<"big"> {
    a: u8;
    gap: Pad<3>;
    pair: [u8, u16];
  }
  interface Holder extends NoCopy<"big"> {
    padded: Padded;
  }
  const bytes = fromHex("01 ff ff ff 02 00 03");
  const holder = view<Holder>(bytes);
  assert.equal(decode<Padded>(bytes), { a: 1, pair: [2, 3] });
  holder.padded.pair[0] = 9;
  holder.padded = view<Padded>(bytes);
  assert.is(toHex(bytes), "01 00 00 00 09 00 03");
  fails(() => (holder.padded.pair = opaque([1])), "range", "Padded.pair");
  assert.is(toHex(encode<[...[u8, u16], Big<u16>]>([1, 2, 3], "little")), "01 02 00 00 03");
});

test("an overlay decodes to its bytes, and encodes from them or from one member", () => {
  interface Word extends NoCopy<"big", { union: true }> {
    whole: u32;
    first: u8;
    halves: List<u16, 2>;
  }
  const word = view<Word>(fromHex("01 02 03 04"));
  assert.equal([word.whole, word.first, word.halves[1]], [0x1020304, 1, 0x304]);
  assert.equal(decode<Word>(fromHex("01 02 03 04")), fromHex("01 02 03 04"));
  assert.equal(
    [encode<Word>({ first: 7 }), encode<Word>(word), encode<Word>(fromHex("09 09 09 09"))].map(toHex),
    ["07 00 00 00", "01 02 03 04", "09 09 09 09"],
  );
  for (const bad of [{}, { first: 1, whole: 1 }, { other: 1 }, new Uint8Array(3)])
    fails(() => encode<Word>(opaque(bad)), "range");
});

test("fields may have awkward names", () => {
  interface Odd extends NoCopy<"big"> {
    constructor: u8;
    length: u8;
    'a"b\\\n': u8;
    "a.b": u8;
    toString: u8;
    then: u8;
    $hole0: u8;
    Number: Wrapping<u8>;
    größe: Bytes<1>;
  }
  const fields = {
    constructor: 1,
    length: 2,
    'a"b\\\n': 3,
    "a.b": 4,
    toString: 5,
    then: 6,
    $hole0: 7,
    Number: 8,
    größe: Uint8Array.of(9),
  };
  const bytes = encode<Odd>(fields);
  const local = view<Odd>(bytes);
  const far: Odd = opaque(view<Odd>(dataViewOf(bytes)));
  assert.equal(
    [
      local.constructor,
      local.length,
      local['a"b\\\n'],
      far["a.b"],
      far.$hole0,
      far.Number,
      opaque(far).constructor,
    ],
    [1, 2, 3, 4, 7, 8, 1],
  );
  assert.is(JSON.stringify(far), JSON.stringify({ ...fields, größe: [9] }));
  assert.equal(Object.entries(decode<Odd>(bytes)), Object.entries(fields));
  assert.is(layout<Odd>().offsetOf("a.b"), 3);
});

test.run();
