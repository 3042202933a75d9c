// The storage of a `Const` or an `Enum` is read from syntax. However that is reached, it is right or refused.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS, run } from "./support/compile.js";

const DECLARATIONS = `${IMPORTS}
enum Kind { A = 1, B = 2 }
interface W32 { kind: Enum<Kind, u32>; word: u32 }
interface W64 { kind: Enum<Kind, u64>; word: u64 }
type Words<N> = N extends 64 ? W64 : W32;
interface ByWidth { 32: W32; 64: W64 }
type Pair = [W32, W64];
interface Box<T> extends NoCopy<"big"> { v: T }
interface Derived extends Box<Enum<Kind, u16>> { other: u8 }
type Holder<T> = { v: T };
type Each<T> = { [K in keyof T]: Little<T[K]> };
interface Remapped extends Each<W32> {}
`;

// A field's type, in terms of N, and the bytes of `Kind.B` for each N.
const FIELDS = [
  [`Words<N>["kind"]`, { 32: "00000002", 64: "0000000000000002" }],
  [`ByWidth[N]["kind"]`, { 32: "00000002", 64: "0000000000000002" }],
  [`Pair[N]["kind"]`, { 0: "00000002", 1: "0000000000000002" }],
  [`[Enum<Kind, u8>, Enum<Kind, u16>][N]`, { 0: "02", 1: "0002" }],
  [`{ 1: Const<2, u8>; 2: Const<2, u16> }[N]`, { 1: "02", 2: "0002" }],
  [`Enum<Kind, ByWidth[N]["word"]>`, { 32: "00000002", 64: "0000000000000002" }],
  [`Enum<Kind, N extends 1 | 2 ? u8 : N extends 3 ? u24 : u32>`, { 2: "02", 3: "000002", 4: "00000002" }],
  [`N extends 1 ? Enum<Kind, u8> : Const<2, Little<u16>>`, { 1: "02", 2: "0200" }],
  [`(N extends 1 ? Box<Enum<Kind, u8>> : Holder<Enum<Kind, u16>>)["v"]`, { 1: "02", 2: "0002" }],
  [`Each<Words<N>>["kind"]`, { 32: "02000000", 64: "0200000000000000" }],
  [`Remapped["kind"]`, { 0: "02000000" }],
  [`{ [K in keyof W32]: Option<W32[K]> }["kind"]`, { 0: "0100000002" }],
  [`{ [K in keyof W32]: Enum<Kind, u8> }["kind"]`, { 0: "02" }],
  [`Readonly<Omit<W64, "word">>["kind"]`, { 0: "0000000000000002" }],
  [`(W32 & { more: 1 })["kind"]`, { 0: "00000002" }],
  [`Derived["v"]`, { 0: "0002" }],
  [`Holder<Holder<Enum<Kind, u24>>>["v"]["v"]`, { 0: "000002" }],
];

const hex = (bytes) => Buffer.from(bytes).toString("hex");

test("storage is followed through keys, tuples, bases, mapped types and tests of a literal", async () => {
  const cases = FIELDS.map(([field, answers], i) => {
    const widths = Object.keys(answers);
    const encoded = widths.map((n) => `${n}: encode<S${i}<${n}>>({ field: 2 })`);
    return `interface S${i}<N extends ${widths.join(" | ")}> extends NoCopy<"big"> { field: ${field} }
      all.push({ ${encoded.join(", ")} });`;
  });
  const { all } = await run(`${DECLARATIONS} export const all: object[] = []; ${cases.join("\n")}`);
  FIELDS.forEach(([field, answers], i) => {
    const actual = Object.entries(all[i]).map(([n, bytes]) => [n, hex(bytes)]);
    assert.equal({ field, ...Object.fromEntries(actual) }, { field, ...answers });
  });
});

test("storage that has no single spelling is refused", () => {
  const types = [
    `(W32 | W64)["kind"]`,
    `(W32 & W64)["kind"]`,
    `Words<32 | 64>["kind"]`,
    `Readonly<W32 | W64>["kind"]`,
    `{ [K in keyof W32 as "kind"]: Enum<Kind, u8> }["kind"]`,
    `Chosen<string>["v"]`,
  ];
  const { diagnostics } = compile(`${DECLARATIONS}
    type Chosen<T> = T extends string ? Holder<Enum<Kind, u8>> : Holder<Enum<Kind, u16>>;
    ${types.map((type) => `sizeOf<${type}>();`).join("\n")}`);
  assert.equal(
    diagnostics.map((each) => /nocopy\((.*?)\)/.exec(each)?.[1]),
    types.map(() => "unsupported-type"),
  );
});

test("a type that is defined by itself is an error, not a crash", () => {
  const { diagnostics } = compile(`${IMPORTS} type Loop = Loop["a"]["b"]; sizeOf<Loop>();
    interface A extends B { a: 1 } interface B extends A {} sizeOf<B["a"]>();`);
  assert.is(diagnostics.filter((each) => each.includes("nocopy(unsupported-type)")).length, 2);
});

test("arguments that only the syntax tells apart give different layouts, in either order", async () => {
  for (const order of [
    ["u8", "u16"],
    ["u16", "u8"],
  ]) {
    const { sizes } = await run(`${DECLARATIONS}
      interface Inner<T extends { v: unknown }> extends NoCopy { v: T["v"] }
      export const sizes = { ${order.map((type) => `${type}: sizeOf<Inner<Holder<Enum<Kind, ${type}>>>>()`)} };`);
    assert.equal(sizes, { u8: 1, u16: 2 });
  }
});

test("an option without its null is its content, and is refused where the checker cannot tell", async () => {
  const source = `${IMPORTS} interface A extends NoCopy { v: Option<u16> } const a = alloc<A>();
    const v = a.v!;
    export const sizes = [sizeOf<A["v"]>(), sizeOf<NonNullable<A["v"]>>(), sizeOf<Exclude<A["v"], null>>(), sizeOf<typeof v>()];`;
  assert.equal((await run(source)).sizes, [3, 2, 2, 2]);
  const { diagnostics } = compile(source, { compilerOptions: { strict: false } });
  assert.equal(
    diagnostics.map((each) => each.endsWith("or turn on strictNullChecks.")),
    [true, true, true],
  );
});

test("Unalign and inversion lists keep their layouts through a library's declarations", async () => {
  const library = compile(
    `${IMPORTS} import type { CodePointInversionList } from "nocopy";
    export interface Head extends NoCopy<"big", { repr: "C" }> { a: u8; b: Unalign<Const<2, u16>>; c: Unalign<u32> }
    export interface Script extends NoCopy<"big"> { head: Head; set: CodePointInversionList<{ version: "1.x" }> }
    export const Scripts = layout<Script>();
    export const read = (bytes: Uint8Array) => [view<Script>(bytes).set, view<Script>(bytes).head.c] as const;`,
    { compilerOptions: { declaration: true } },
  );
  assert.equal(library.diagnostics, []);
  const { bytes, found } = await run({
    "library.js": library.output["main.js"],
    "library.d.ts": library.output["main.d.ts"],
    "main.ts": `${IMPORTS} import { read, Scripts, type Script } from "./library.js";
      export const bytes = encode<Script>({ head: { a: 1, c: 3 }, set: [65, 66] });
      export const found = [read(bytes)[0].has("A"), read(bytes)[1], Scripts === layout<Script>()];`,
  });
  assert.equal([hex(bytes), found], ["01000200000003010000004100000042000000", [true, 3, true]]);
});

test.run();
