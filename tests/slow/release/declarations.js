// Every field type and option, each with values in the form that `decode` gives.
const bytes = (...values) => Uint8Array.from(values);

export const DECLARATIONS = `
enum Colour { Red = 1, Green = 2, Blue = 700 }
interface Integers<E extends Endian> extends NoCopy<E> {
  a: u8; b: i8; c: u16; d: i16; e: u24; f: i24; g: u32; h: i32; i: u48; j: i48; k: u64; l: i64; m: u128; n: i128;
}
interface Others<E extends Endian> extends NoCopy<E> {
  half: f16; single: f32; double: f64; on: bool; letter: char; wide: char32; big: Big<u32>; little: Little<i16>;
  wraps: Wrapping<u16>; some: NonZero<u32>; colour: Enum<Colour, u16>; magic: Const<0xcafe, u16>;
  word: Const<"\\0asm", Str<4>>; gap: Pad<3>; pair: [u8, u32]; raw: Bytes<2>; maybe: Option<u16>; none: Option<u32>;
}
interface Texts<E extends Endian> extends NoCopy<E> {
  utf8: Str<7>; ascii: Str<3, "ascii">; latin1: Str<3, "latin1">; utf16: Str<8, "utf16">; size: u16; sized: Str<"size">;
  prefixed: Str<u32, "utf16">; ended: CStr; wideEnded: CStr<"utf16">; rest: Str<undefined, "latin1">;
}
interface Lengths<E extends Endian> extends NoCopy<E> {
  count: u8; size: u64; items: List<u16, "count">; raw: Bytes<"size">; little: Bytes<Little<u24>>;
  names: List<Str<u8>, Big<u16>>; grid: List<List<i16, 2>, 2>; maybe: Option<CStr>; none: Option<CStr>; rest: List<u32>;
}
interface Run<E extends Endian, O extends LayoutOptions> extends NoCopy<E, O> {
  version: Const<5, Bits<3>>; on: Flag; signed: SignedBits<7>; colour: Enum<Colour, Bits<10>>; long: Bits<32>;
  wraps: Wrapping<Bits<3>>; after: u16;
}
interface Mixed<E extends Endian, O extends LayoutOptions> extends NoCopy<E, O> {
  a: u8; b: f64; c: u16; d: u24; e: u128; f: [u8, u32]; g: Option<u32>; h: List<u16, 3>; i: char; j: char32; k: bool;
}
interface Units<E extends Endian> extends NoCopy<E, { repr: "C" }> {
  a: u8; b: Bits<12, u16>; c: SignedBits<20>; d: Flag; e: Flag<u32>; f: Bits<30, u64>; g: Bits<7, u8>; h: u16;
}
interface Sparse extends NoCopy<"big"> { id: u8; gap: Pad<100>; raw: Option<Bytes<100>> }
interface Flexible extends NoCopy<"little", { repr: "C" }> { id: u64; count: u8; items: List<u16, "count"> }
interface Base extends NoCopy<"big", { repr: "C"; name: "Renamed" }> { a: u32; b: u8 }
interface Derived extends Base { c: u8; d: u16 }
interface Point<E extends Endian> extends NoCopy<E> { x: u16; y: i24 }
interface Nested<E extends Endian> extends NoCopy<E> {
  big: Point<"big">; little: Point<"little">; follows: Point<"dynamic">; base: Base; many: List<Point<"dynamic">, 2>;
}
interface Overlay extends NoCopy<"big", { union: true }> { byte: u8; word: u32; raw: Bytes<3> }
interface COverlay extends NoCopy<"little", { union: true; repr: "C" }> { word: u32; raw: Bytes<5> }
interface HoldsOverlay extends NoCopy<"little", { repr: "C" }> { kind: u8; value: COverlay }
interface Ping extends NoCopy<"big"> { kind: Const<1, u16>; at: u32 }
interface Say extends NoCopy<"big"> { kind: Const<2, u16>; text: Str<u8> }
interface Tails<F extends Format> extends NoCopy<"little", { tails: F }> {
  title: Str; id: u16; numbers: List<u16>; tags: VarZeroVec<Str, F>; raw: Bytes;
}
interface Indexed<F extends Format> extends NoCopy<"big"> { id: u16; items: VarZeroVec<List<u16>, F> }
interface Entry extends NoCopy<"little"> { rank: u32; name: Str }
interface Links<E extends Endian> extends NoCopy<E, { repr: "C" }> {
  a: Ref<u32, u8>; b: Ref<Str>; c: Ref<List<u16>, u16>; d: Ref<Bytes, u64>; e: Big<Ref<Str>>; f: Ref<Chain>;
}
interface Chain extends NoCopy<"native", { repr: "C" }> { isLast: bool; next: Ref<Chain> }
interface Person extends NoCopy<"dynamic", { repr: "C" }> { age: u8; height: f64; initial: char32 }`;

const ORDERS = ['"big"', '"little"', '"native"', '"dynamic"'];
const inEachOrder = (type, value) => ORDERS.map((order) => [type.replace("%", order), value]);

export const FORMATS = [
  {},
  { version: "0.10" },
  { index: 32 },
  ...[16, 32].map((index) => ({ version: "0.10", index })),
  ...[8, 16, 32].map((index) => ({ version: "0.11", index })),
];

const C_OPTIONS = ["", "pack: 1", "pack: 2", "pack: 4", "align: 32", "pack: 2; align: 8"];
const point = { x: 0x102, y: -0x30405 };

/** `[type, ...values]`. No number reads the same in both byte orders. */
export const CASES = [
  ...inEachOrder("Integers<%>", {
    ...{ a: 0xf1, b: -2, c: 0xf102, d: -0x102, e: 0xf10203, f: -0x10203, g: 0xf1020304, h: -0x1020304 },
    ...{ i: 0xf10203040506, j: -0x10203040506, k: 0xf102030405060708n, l: -0x102030405060708n },
    ...{ m: 0xf102030405060708090a0b0c0d0e0f10n, n: -0x102030405060708090a0b0c0d0e0f10n },
  }),
  ...inEachOrder("Others<%>", {
    ...{ half: -1.5, single: 0.15625, double: Math.PI, on: true, letter: "😀", wide: "€", big: 0x1020304 },
    ...{ little: -2, wraps: 0xfffe, some: 9, colour: 700, magic: 0xcafe, word: "\0asm", pair: [1, 2] },
    ...{ raw: bytes(3, 4), maybe: 5, none: null },
  }),
  ...inEachOrder("Texts<%>", {
    ...{ utf8: "é€", ascii: "abc", latin1: "ÿ", utf16: "a😀", size: 4, sized: "😀", prefixed: "返事" },
    ...{ ended: "naïve", wideEnded: "Ā!", rest: "café" },
  }),
  ...inEachOrder("Lengths<%>", {
    ...{ count: 2, size: 3n, items: [1, 2], raw: bytes(3, 4, 5), little: bytes(6), names: ["", "seven"] },
    ...{ grid: [1, 2].map((row) => [row, -9]), maybe: "yes", none: null, rest: [8, 9] },
  }),
  ...["", 'bitOrder: "msb"', 'bitOrder: "lsb"'].flatMap((option) =>
    inEachOrder(`Run<%, { ${option} }>`, {
      ...{ version: 5, on: true, signed: -37, colour: 700, long: 0xf1020304, wraps: 6, after: 1 },
    }),
  ),
  ...["", 'repr: "packed"', ...C_OPTIONS.map((option) => `repr: "C"; ${option}`)].flatMap((options) =>
    inEachOrder(`Mixed<%, { ${options} }>`, {
      ...{ a: 1, b: 2.5, c: 3, d: 4, e: 5n, f: [6, 7], g: 8, h: [9, 10, 11], i: "é", j: "😀", k: true },
    }),
  ),
  ...['"big"', '"little"', '"native"'].map((order) => [
    `Units<${order}>`,
    { a: 1, b: 0xabc, c: -0x12345, d: true, e: true, f: 0x2345678a, g: 0x51, h: 2 },
  ]),
  ["Flexible", { id: 1n, count: 2, items: [3, 4] }, { id: 1n, count: 0, items: [] }],
  ["Sparse", { id: 1, raw: null }],
  ["Derived", { a: 1, b: 2, c: 3, d: 4 }],
  ...inEachOrder("Nested<%>", {
    ...{ big: point, little: point, follows: point, base: { a: 1, b: 2 }, many: [point, point] },
  }),
  ["Overlay", bytes(1, 2, 3, 4)],
  ["HoldsOverlay", { kind: 1, value: bytes(1, 2, 3, 4, 5, 0, 0, 0) }],
  ["Ping | Say", { kind: 1, at: 2 }, { kind: 2, text: "hi" }],
  [
    "List<Ping | Say>",
    [
      { kind: 2, text: "hi" },
      { kind: 1, at: 2 },
    ],
  ],
  ...FORMATS.map((format) => [
    `Indexed<${JSON.stringify(format)}>`,
    { id: 1, items: [[2, 3], [], [4]] },
    { id: 1, items: [] },
  ]),
  // Tails of version 0.10 have no 16-bit index.
  ...FORMATS.filter(({ version, index }) => version !== "0.10" || index !== 16).map((format) => [
    `Tails<${JSON.stringify(format)}>`,
    { title: "é", id: 1, numbers: [2, 3], tags: ["a", "", "bc"], raw: bytes(4) },
    { title: "", id: 1, numbers: [], tags: [], raw: bytes() },
  ]),
  ["Chain", { isLast: true, next: { offset: 8 } }],
  ["VarZeroVec<VarZeroVec<Str, { index: 8 }>>", [["a", "bc"], [], [""]]],
  ...inEachOrder("Links<%>", {
    ...{ a: { offset: 4 }, b: { offset: 8, length: 1 }, c: { offset: 12, length: 2 } },
    ...{ d: { offset: 2 ** 40, length: 3 }, e: { offset: 16, length: 4 }, f: { offset: 64 } },
  }),
  ["u32", 0x1020304],
  ["f16", Infinity, -0, 2 ** -24, NaN],
  ["f64", -Infinity, -0, Number.MIN_VALUE, NaN],
  ["Option<u8>", 0, null],
  ["Option<Str>", "", "a", null],
  ["[u16, CStr, bool]", [1, "a", false]],
  ["Str", "", "\ufeffa\0é😀"],
  ["Bytes", bytes(), bytes(0, 255)],
  ["List<u16>", [], [1, 0x203]],
  ["Entry", { rank: 1, name: "a" }, { rank: 2, name: "" }],
  ["Person", { age: 36, height: 1.7, initial: "A" }],
];
