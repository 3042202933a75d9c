// Each case marks with ^ where its diagnostics point, and lists their messages in order.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS, run } from "./support/compile.js";
import { root } from "./support/paths.js";
import { matchSnapshot } from "./support/snapshot.js";

const { catalogue } = createRequire(import.meta.url)("../dist/cjs/transformer/diagnostics.js");
const struct = (fields, options = '"big"') => `interface A extends NoCopy<${options}> { ${fields} }`;
const BYTES = "declare const bytes: Uint8Array;";

const UNION = `${struct("k: Const<1, u8>; v: Const<7, u8>; x: u8")} interface B extends NoCopy<"big"> { k: Const<2, u8>; y: u8 } type U = A | B;`;

const cases = [
  [struct("^ttl: number"), "unsized-number"],
  [struct("^id: bigint"), "unsized-number"],
  [
    struct(
      "^on: boolean; ^text: string; ^data: Uint8Array; ^all: u8[]; ^maybe: u8 | null; ^kind: 1 | 2; ^either: u16 | u32; ^open: [u8, u8?]",
    ),
    ...Array(8).fill("unsupported-type"),
  ],
  [struct("^sum(): u8; get ^b(): u8; ^[Symbol.iterator]: u8"), ...Array(3).fill("unsupported-member")],
  [struct("^a?: u8"), "optional-field"],
  [struct("^next: List<A, 2>"), "recursive-layout"],
  [`${struct("b: B")} interface B extends NoCopy { ^a: Option<A> }`, "recursive-layout"],
  [`${BYTES} function read<T>() { return layout<^T>(); }`, "unresolved-type"],
  [
    `interface Box<T> extends NoCopy { v: List<T, 2> } function size<U>() { return sizeOf<^Box<U>>(); }`,
    "unresolved-type",
  ],
  [
    `const open = ^view; const all = { ^decode }; [1].map(^sizeOf<u8>);`,
    ...Array(3).fill("function-as-value"),
  ],
  [`^sizeOf();`, "missing-type"],
  [struct("a: Bits<3>; ^b: Flag; c: u8"), "unfinished-bits"],
  [struct("^a: Bits<0>; ^b: SignedBits<65>; ^c: Bits<1.5>"), ...Array(3).fill("bit-width")],
  [struct("^a: Bits<9, u8>", '"little", { repr: "C" }'), "bit-width"],
  [
    `${struct('n: u8; ^a: List<Flag, 8>; ^b: Option<Pad<1>>; ^c: If<"n", Flag>')} layout<^Bits<8>>();`,
    ...Array(4).fill("misplaced-type"),
  ],
  [
    `type Maybe = Option<u8>; ${struct("^a: Option<Maybe>; ^b: Option<Big<Option<Const<1, u16>>>>")}`,
    "nested-option",
    "nested-option",
  ],
  [
    struct(
      '^a: Bytes<-1>; ^b: Str<3, "utf16">; ^c: Wrapping<f32>; ^d: Big<Bits<8>>; ^e: Enum<number, u8>; ^f: Const<"x", Bytes<1>>; ^g: Bytes<f32>; ^h: Const<0x89504e470d0a1a0a, u64>',
    ),
    ...Array(8).fill("bad-argument"),
  ],
  [
    `enum Big1 { A = 256 } ${struct('^a: Enum<Big1, u8>; ^b: Const<-1, u8>; ^c: Const<"RIFF", Str<3>>')}`,
    ...Array(3).fill("value-too-large"),
  ],
  [
    {
      "main.ts": `export ${struct("a: u8")}`,
      "other.ts": 'declare module "./main.js" { interface ^A { b: u8 } }',
    },
    "merged-interface",
  ],
  [`${struct("a: u8")} interface B { b: u8 } interface C extends A, ^B {}`, "multiple-bases"],
  [`${struct("a: u8")} interface B extends A { ^a: u16 }`, "redeclared-field"],
  [struct('a: u8; ^0: u8; ^"12": u8'), "integer-name", "integer-name"],
  [struct("^toJSON: u8; ^__proto__: u8; ^$offset: u8"), ...Array(3).fill("reserved-name")],
  [
    `interface ^A extends NoCopy<"big", { pack: 2 }> {} interface ^B extends NoCopy<"big", { repr: "C"; align: 3 }> {} interface ^C extends NoCopy<"big" | "little"> {} interface ^D extends NoCopy<"big", { repr: "C"; pakc: 1 }> {}`,
    ...Array(4).fill("bad-option"),
  ],
  [struct('a: Bytes<"^n">; n: u8; f: f32; b: Str<"^f">'), "unknown-length", "unknown-length"],
  [
    struct(
      `n: u8; a: Bytes<"n ^+">; b: Bytes<"(n + ^1">; c: Bytes<"n * ^1.5">; d: Bytes<"n ^>>> 1">; e: Bytes<"^abs(n)">; f: If<"n ^= 1", u8>; g: If<"n == ^'a", u8>; h: Pad<"n ^n">`,
    ),
    ...Array(8).fill("bad-formula"),
  ],
  [
    `interface H extends NoCopy<"big"> { len: u8 } ${struct(
      `n: u8; h: H; t: Str<2>; x: f32; raw: Bytes<2>; a: Bytes<"2 * ^size">; b: Bytes<"^z - 1">; c: Bytes<"1 + ^h.size">; d: If<"n && ^t == 1", u8>; e: Bytes<"^t + 1">; f: Sized<u8, "^x">; g: If<"^raw == 'ab'", u8>; i: If<"^t", u8>; j: Bytes<"^$item">; k: Switch<"^n", { IHDR: u8 }>; l: List<H, Until<"^$item.last">>; z: u8`,
    )}`,
    ...Array(11).fill("bad-formula"),
  ],
  [
    `interface C extends NoCopy<"big"> { a: Bytes<"^$parent.widht">; b: If<"^$parent.name == 1", u8> } ${struct("width: u8; name: CStr; c: C")} interface D extends NoCopy<"big"> { c: Bytes<"^$root.late"> } interface E extends NoCopy<"big"> { d: D; late: u8 } layout<E>();`,
    ...Array(3).fill("bad-formula"),
  ],
  [
    `${struct('a: Bytes<"$parent.n">')} interface B extends NoCopy<"big"> { a: Bytes<"$index"> } layout<^A>(); layout<^B>(); layout<List<B, 2>>();`,
    "needs-context",
    "needs-context",
  ],
  [
    `layout<^Bytes<"n">>(); layout<^Bytes<"$offset">>(); layout<Bytes<"$rest - 1">>();`,
    "misplaced-type",
    "misplaced-type",
  ],
  [
    `${BYTES} ${struct('n: u8; a: At<u8, "n">')} encode<^A>({ n: 0, a: 0 }); flip<^A>(bytes); flip<Str<Varint>>(bytes);`,
    "unsupported-operation",
    "unsupported-operation",
  ],
  [
    struct(
      '^a: Sized<u32, 2>; ^b: Varint<u32, "zigzag">; ^c: Varint<f32>; ^d: Until<"1">; ^e: If<string, u8>; ^f: Enum<"a", u8>',
    ),
    ...Array(6).fill("bad-argument"),
  ],
  [
    struct(
      '^a: Bytes<UpTo<256>>; ^b: Str<UpTo<"">>; ^c: Bytes<UpTo<"Ā">>; ^d: UpTo<0>; ^e: List<u8, UpTo<0>>; ^f: Bytes<Padded<2, -1>>; ^g: Str<Padded<3, 0>, "utf16">; ^h: Sized<u32, Padded<2, 0>>; ^i: Bytes<Padded<UpTo<0>, 0>>; ^j: Big<LittleIf<"1", u16>>',
    ),
    ...Array(10).fill("bad-argument"),
  ],
  [
    struct("^a: Bytes<UpTo<0, { optional: true; eat: true }>>; ^b: Bytes<UpTo<0, { optional: boolean }>>"),
    "bad-option",
    "bad-option",
  ],
  [
    struct('t: CStr; a: Assert<"^t">; b: Assert<"^nope">; c: Bytes<"^a + 1">'),
    ...Array(3).fill("bad-formula"),
  ],
  [struct('^a: List<Assert<"1">, 2>; ^b: At<u8, "0", "sized" | "struct">'), "misplaced-type", "bad-argument"],
  [struct('t: Str<2>; a: LittleIf<"^t", u16>; b: Bytes<Padded<"^size", 0>>'), "bad-formula", "bad-formula"],
  [`interface ^A extends NoCopy<"big", { union: true }> { a: Sized<u8, 2> }`, "bad-option"],
  [struct('n: u8; a: If<"n", Bytes>; b: If<"!n", Str>; ^c: u8'), "field-after-rest"],
  [`interface ^A extends NoCopy<"big"> { n: u8; a: Switch<"n", { 1: A }> }`, "recursive-layout"],
  [struct("data: Bytes; ^crc: u32"), "field-after-rest"],
  [
    `sizeOf<^CStr>(); alloc<^Str<u8>>(); ${struct("^a: CStr", '"big", { union: true }')}`,
    ...Array(3).fill("variable-size"),
  ],
  [
    `${BYTES} interface Empty extends NoCopy {} ${struct("^a: List<Empty, u32>; ^b: List<Str, 2>")} list<^Empty>(bytes);`,
    ...Array(3).fill("bad-item"),
  ],
  [
    `${struct("t: Const<1, u8>")} interface B extends NoCopy { t: u8 } interface C extends NoCopy { t: Const<1, u8>; c: u8 } interface D extends NoCopy<"big"> { t: Const<2, u16> } layout<^A | B>(); layout<^A | C>(); layout<^A | D>();`,
    ...Array(3).fill("untagged-union"),
  ],
  [struct("^a: List<List<u64, 100000>, 100000>"), "limit-exceeded"],
  [`interface Deep<T> extends NoCopy { ^inner: Deep<[T]> } layout<Deep<u8>>();`, "limit-exceeded"],
  [
    `${struct("a: Bits<8>; b: CStr; c: u8")} offsetOf<A>(^"z"); offsetOf<A>(^"a"); offsetOf<A>(^"c");`,
    ...Array(3).fill("unknown-path"),
  ],
  [`${BYTES} ${struct("a: u8", '"dynamic"')} \n// @ts-expect-error\nview<^A>(bytes);`, "endian-required"],
  [`${BYTES} ${struct("a: u8")} \n// @ts-expect-error\nview<^A>(bytes, 0, "big");`, "endian-refused"],
  [
    `${struct("a: u16; s: Str<2>; l: List<i8, 1>")} declare const h: A; h.a = ^70000; h["a"] = ^1.5; h.s = ^"abc"; h.l[0] = ^-129; assign(h, { a: ^-1 }); encode<A>({ a: 1, s: "", l: [^128] });`,
    ...Array(6).fill("literal-out-of-range"),
  ],
  [
    `${struct("k: Const<1, u8>; x: u8")} interface B extends NoCopy<"big"> { k: Const<2, u8>; x: u16 } encode<A | B>({ k: 1, x: ^300 }); encode<A | B>({ k: 2, x: 300 });`,
    "literal-out-of-range",
  ],
  [
    `${struct("a: u8")} function f(^{ a, ...rest }: A, b = a) {} declare const key: "h", o: { h: A }; const { [key]: ^{ ...all } } = o;`,
    "unsupported-rest",
    "unsupported-rest",
  ],
  [
    `${struct("^a: Big<u16> | Little<u16>; ^b: u16 | Wrapping<u16>; ^c: Option<u8> | u8; ^d: Unalign<u32> | u32; ^e: bool | Big<bool>; ^f: Big<List<u16, 2>> | List<u16, 2>; ^g: Big<[u16]> | [u16]")}`,
    ...Array(7).fill("mixed-union"),
  ],
  [
    `type Mixed = Big<u16> | Little<u16>; interface Box<T> extends NoCopy { ^v: T } ${struct('^a: List<Mixed, 2>; ^b: Option<Mixed>; ^c: [u8, Mixed]; ^d: Str<Mixed>; ^e: Enum<1 | 2, Mixed>; ^f: Const<1, Mixed>; ^g: Big<u16 | NonZero<u16>>; h: Box<Mixed>; ^i: ({ v: u16 } | { v: Big<u16> })["v"]')} sizeOf<^Mixed>();`,
    ...Array(10).fill("mixed-union"),
  ],
  [
    `interface Box<T> extends NoCopy { t: T } ${struct("t: Const<2, u8>")} layout<^Box<Const<1, u8>> | Box<Const<1, u16>> | A>(); layout<Box<Const<1, u8>> | Box<Const<1, u8>> | A>();`,
    "mixed-union",
  ],
  [
    struct(
      "^a: Str<4> | Str<8>; ^b: Const<1, u8> | Const<1, u16>; ^c: Enum<1 | 2, u8> | Enum<1 | 2, u16>; ^d: Option<Const<1, u8>> | Option<Const<1, u16>>; ^e: List<Const<1, u8>, 2> | List<Const<1, u16>, 2>; ^f: Big<u16> & Wrapping<u16>",
    ),
    ...Array(6).fill("unsupported-type"),
  ],
  [
    `import type { CodePointInversionList as Set, VarZeroVec } from "nocopy"; ${struct('^a: Bytes<4 | undefined>; ^b: VarZeroVec<Str, { index: 8 } | { version: "0.11" }>; ^c: Big<Set>; ^d: Set<{ version: "1.x" } | {}>; ^e: Unalign<Bits<8>>; ^f: Bits<8, Unalign<u32>>')} interface ^B extends NoCopy<"big", { repr: "C" } | { name: "B" }> {}`,
    ...Array(7).fill("bad-argument"),
  ],
  [
    `import type { CodePointInversionList as Set } from "nocopy"; ${struct("set: Set; ^after: u8")} layout<^List<Set>>(); sizeOf<^Set>();`,
    "field-after-rest",
    "bad-item",
    "variable-size",
  ],
  [
    `${BYTES} ${UNION} encode<U>(^{ x: 1 }); encodeInto<U>(^{ x: 1 }, bytes); encode<U>(^{ k: undefined, x: 1 }); encode<Big<U>>(^{ v: 7, x: 1 }); const body = { x: 1 }; encode<U>(^{ ...body }); const input: Input<U> = { x: 1 }; encode<U>(^input);`,
    ...Array(6).fill("missing-tag"),
  ],
  [
    `${UNION} interface H extends NoCopy { u: U; all: List<Option<[U]>, u8> } declare const h: H; assign(h, ^{ u: { x: 1 } }); encode<H>(^{ u: { k: 1, x: 1 }, all: [null, [{ k: 1, x: 1 }], [{ x: 1 }]] }); interface C extends NoCopy<"big"> { k: Const<3, u8>; u: U } encode<A | C>(^{ k: 3, u: { x: 1 } });`,
    ...Array(3).fill("missing-tag"),
  ],
  [
    `import { Cursor } from "nocopy/io"; import { VarZeroVecOwned } from "nocopy/collections"; ${BYTES} ${UNION} const u = layout<U>(); u.encode(^{ x: 1 }); u.encodeInto(^{ x: 1 }, bytes); new Cursor(bytes).write(u, ^{ x: 1 }); new Cursor(bytes).writeList(u, ^[{ x: 1 }]); VarZeroVecOwned.from(u, ^[{ x: 1 }]);`,
    ...Array(5).fill("missing-tag"),
  ],
  [`async function f() { const { alloc } = await import("nocopy"); ^alloc(); }`, "missing-type"],
];

/** Compiles all the cases as one program, and gives each one's marks and diagnostics. */
function compileCases() {
  const files = {};
  const marks = cases.map(([source], i) =>
    Object.entries(typeof source === "string" ? { "main.ts": source } : source).flatMap(([name, text]) => {
      files[`${i}/${name}`] = IMPORTS + text.replaceAll("^", "");
      return text.split("\n").flatMap((line, row) => {
        const parts = line.split("^").slice(0, -1);
        return parts.map((_, n) => `${i}/${name}:${row + 2}:${parts.slice(0, n + 1).join("").length + 1}`);
      });
    }),
  );
  const { diagnostics } = compile(files);
  return marks.map((positions, i) => ({
    positions,
    found: diagnostics.filter((each) => each.startsWith(`${i}/`)),
  }));
}

const results = compileCases();

cases.forEach(([, ...codes], i) => {
  test(`${codes[0]}, case ${i}`, () => {
    const { positions, found } = results[i];
    assert.equal(
      found.map((each) => each.replace(/: .*/s, "")),
      positions.map((position, n) => `${position} nocopy(${codes[n]})`),
    );
  });
});

test("the messages", () => {
  const messages = results.flatMap(({ found }) => found.map((each) => each.replace(/^\S+ /, "")));
  matchSnapshot("diagnostics.txt", `${messages.join("\n")}\n`);
});

test("every entry of the catalogue has a case, and a row in the manual", () => {
  const manual = readFileSync(join(root, "docs/diagnostics.md"), "utf8");
  // The imports test has the one that needs a library, and JavaScript has a test of its own below.
  const tested = new Set([...cases.map(([, code]) => code), "runtime-unreachable", "javascript-call"]);
  assert.equal(
    Object.keys(catalogue).filter((code) => !tested.has(code) || !manual.includes(`\`${code}\``)),
    [],
  );
});

test("a value that may have its tag is let through, and a lone struct needs none", async () => {
  const { encoded } = await run(`${IMPORTS}${UNION}
    const member: Input<A> = { k: 1, x: 5 };
    const pass = (value: Input<A>) => encode<U>(value);
    const generic = <T>(of: Layout<T>, value: Input<T>) => of.encode(value);
    const seen = view<A>(encode<A>({ x: 5 }));
    assign(view<U>(bytesOf(seen)), { x: 5 });
    export const encoded = [
      encode<U>(member), pass(member), generic(layout<U>(), member), encode<U>(seen), encode<U>({ ...member }),
      encode<U>(toPlain(seen)), encode<U>(JSON.parse('{"k":1,"x":5}')), layout<A>().encode({ x: 5 }),
    ];`);
  assert.equal(encoded, Array(8).fill(Uint8Array.of(1, 7, 5)));
});

test("a JavaScript file cannot call the compiled functions, but may use all the others", async () => {
  const { diagnostics, load } = compile(
    {
      "a.js": 'const { view, decode: read } = require("nocopy");\nview(bytes);\nread(bytes);',
      "b.js": 'const nocopy = require("nocopy");\nnocopy.layout();\nrequire("nocopy").alloc();',
      "c.mjs": 'import { encode } from "nocopy";\nencode({});',
      "main.ts": `${IMPORTS}${struct("a: u8")} export const A = layout<A>();`,
      "good.js": `const { toPlain, assign } = require("nocopy"); const { A } = require("./main.js");
        const list = (x) => x; exports.plain = list(toPlain(assign(A.view(new Uint8Array(1)), { a: 3 })));`,
    },
    { commonjs: true, compilerOptions: { allowJs: true, outDir: "out", rootDir: "." } },
  );
  assert.equal(
    diagnostics.map((each) => each.replace(/ needs a type.*/, "")),
    ["a.js:2:1 view", "a.js:3:1 decode", "b.js:2:1 layout", "b.js:3:1 alloc", "c.mjs:2:1 encode"].map(
      (each) => each.replace(/ (\w+)/, " nocopy(javascript-call): '$1'"),
    ),
  );
  assert.match(diagnostics[0], "export layout<MyLayout>() from one and call its view method here");
  assert.equal((await load("out/good.js")).plain, { a: 3 });
});

test("all of a struct's problems are reported, once, however often it is used", () => {
  const { diagnostics } = compile(
    `${IMPORTS}${struct("a: number; b?: u8; c: Bits<3>; d: u8")} layout<A>(); sizeOf<A>(); layout<[A]>();`,
  );
  assert.equal(
    diagnostics.map((each) => /nocopy\((.*?)\)/.exec(each)[1]),
    ["unsized-number", "optional-field", "unfinished-bits"],
  );
});

test("where a host drops diagnostics, the output throws them", async () => {
  const { diagnostics, load } = compile(`${IMPORTS}${struct('"a`${1}\\n": number')}`);
  const error = await load().catch((thrown) => thrown);
  assert.is(diagnostics[0], `main.ts:2:37 ${error.message}`);
  assert.match(error.message, "'A.a`${1}\\u000a' is a plain number");
});

test("without strictNullChecks, options keep their tag and a null is still refused", () => {
  const source = `${IMPORTS}${struct("a: Option<u16>; b: Option<Const<1, u8>>")} export const size = sizeOf<A>(); interface B extends NoCopy { a: u8 | null; b: Option<Option<u8>> }`;
  const options = { compilerOptions: { strict: false } };
  assert.equal(
    compile(source, options).diagnostics.map((each) => /nocopy\((.*?)\)/.exec(each)[1]),
    ["unsupported-type", "nested-option"],
  );
  assert.match(compile(source.replace(/interface B.*/, ""), options).output["main.js"], "size = 5;");
});

test("field types fit one another under exactOptionalPropertyTypes", () => {
  const source = `${IMPORTS}${struct("a: u8; b: u16; l: List<u8, 2>")} export function f(h: A): List<u8> { h.b = h.a; return h.l; }`;
  assert.equal(compile(source, { compilerOptions: { exactOptionalPropertyTypes: true } }).diagnostics, []);
});

test("generic layouts are analysed once for each set of arguments", () => {
  const fields = (type) => Array.from({ length: 20 }, (_, i) => `f${i}: ${type}`).join("; ");
  const levels = ["u8", "S0<E>", "S1<E>", "S2<E>"].map(
    (type, i) => `interface S${i}<E extends "big" | "little"> extends NoCopy<E> { ${fields(type)} }`,
  );
  assert.match(
    compile(`${IMPORTS}${levels.join(" ")} export const size = sizeOf<S3<"big">>();`).output["main.js"],
    "size = 160000",
  );
});

test("layouts that double at each level are analysed and emitted once", () => {
  const levels = Array.from(
    { length: 24 },
    (_, i) => `interface S${i + 1} extends NoCopy { a: S${i}; b: S${i} }`,
  );
  const { diagnostics, output } = compile(
    `${IMPORTS}interface S0 extends NoCopy { a: bool } ${levels.join(" ")} layout<S24>();`,
  );
  assert.equal(diagnostics, []);
  assert.ok(output["main.js"].length < 400_000, `${output["main.js"].length} characters`);
});

test("nesting past the limit is refused, in whatever order it is declared", () => {
  const levels = Array.from(
    { length: 300 },
    (_, i) => `interface S${i + 1} extends NoCopy<"big", { union: true }> { a: S${i}; b: S${i} }`,
  );
  for (const ordered of [levels, [...levels].reverse()]) {
    const { diagnostics } = compile(
      `${IMPORTS}interface S0 extends NoCopy { a: u8 } ${ordered.join(" ")} layout<S300>();`,
    );
    assert.ok(diagnostics.length > 0 && diagnostics.every((each) => each.includes("100 levels of nesting")));
  }
  assert.equal(
    compile(`${IMPORTS}interface S0 extends NoCopy { a: u8 } ${levels.slice(0, 90).join(" ")} layout<S90>();`)
      .diagnostics,
    [],
  );
});

test.run();
