// What the editor makes of the types for whole formats, with no plugin.
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS } from "./support/compile.js";

const DECLARATIONS = `${IMPORTS}
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  type Optional<T> = { [K in keyof T]-?: {} extends Pick<T, K> ? K : never }[keyof T];
  enum Kind { A = 1, B = 2 }
  interface Point extends NoCopy<"big"> { x: u8 }
  interface Length<F extends string> extends NoCopy<"big"> { n: u8; len: u8; data: Bytes<F> }
  interface All extends NoCopy<"big"> {
    kind: Open<Kind, u8>;
    has: Flag;
    bits: Bits<7>;
    size: Varint;
    long: Varint<u64, "quic">;
    a?: If<"has", Point>;
    b: If<"bits", Enum<Kind, u8>>;
    c: Sized<Switch<"kind", { [Kind.A]: Point; 7: Const<3, u8>; default: Bytes }>, "size - 1">;
    d: List<Option<u16>, Until<"$index == 3">>;
    e: At<Str<2>, "size">;
    f: Sized<[u8, Point], 4>;
    gap: Pad<"long % 2">;
  }
  interface Box extends NoCopy<"big"> { size: u8; boxes: Sized<List<Box>, "size"> }
  interface Link extends NoCopy<"big"> { to: u8; next: At<Link, "to">; name: Sized<CStr, 8> }
  interface Page extends NoCopy<"big"> { n: u8; note?: If<"n", u8>; next: At<Page, "n"> }
  interface Many extends NoCopy<"big"> { t: u16; x?: If<"t", u8>; s: Switch<"t", { 0: Many; ${Array.from({ length: 400 }, (_, i) => `${i + 1}: Length<"n + ${i}">`).join("; ")} }> }
  interface Nested extends NoCopy<"big"> { t: u8; n: u8; m: u8; a: Switch<"t & 1", { 0: Str<"n">; 1: u8 }>; b: If<"t", Sized<u8, "m * 2">> }
`;

const SAME = [
  ["Plain<All>['kind']", "number"],
  ["Plain<All>['size']", "number"],
  ["Plain<All>['long']", "bigint"],
  ["Plain<All>['a']", "{ x: number } | undefined"],
  ["Plain<All>['b']", "Kind | undefined"],
  [
    "Plain<All>['c']",
    '{ case: Kind.A; value: { x: number } } | { case: 7; value: 3 } | { case: "default"; value: Uint8Array }',
  ],
  ["Plain<All>['d']", "(number | null)[]"],
  ["Plain<All>['e']", "string"],
  ["Plain<All>['f']", "[number, { x: number }]"],
  ["keyof Plain<All>", '"kind" | "has" | "bits" | "size" | "long" | "a" | "b" | "c" | "d" | "e" | "f"'],
  ["Optional<Plain<All>>", '"a" | "b"'],
  ["Optional<Input<All>>", '"kind" | "has" | "size" | "a" | "b"'],
  ["Optional<Input<Nested>>", '"n" | "m" | "b"'],
  ["Plain<Box>['boxes'][0]['boxes'][0]['size']", "number"],
  ["Plain<Page>['next']['next']['note']", "number | undefined"],
  ["Extract<Plain<Many>['s']['case'], 0 | 400>", "0 | 400"],
  ["Plain<Bits<53>>", "number"],
  ["Plain<SignedBits<54>>", "bigint"],
  ['Plain<Open<"a", Str<1>>>', "string"],
  ["Layout<All>['size']", "undefined"],
  ["Layout<Box>['size']", "undefined"],
  ["Layout<Link>['size']", "number"],
  ["Layout<Open<Kind, u8>>['size']", "number"],
  ...Object.entries({
    n: '"n"',
    "len - 8": '"len"',
    "4 * n - 20": '"n"',
    "(n + 1) * 8": '"n"',
    "n << 2": '"n"',
    "len - $offset": '"len"',
    "len - n * 4": '"len" | "n"',
    "len - (n ? 4 : 0)": '"len"',
    "len - n % 2": '"len"',
    "n * len": "never",
    "n / 2": "never",
    "n + n % 2": "never",
    "n & 3": "never",
    "min(n, 4)": "never",
    "n ? len : 0": "never",
    "$rest - 1": "never",
  }).map(([formula, optional]) => [`Optional<Input<Length<"${formula}">>>`, optional]),
];

const USES = `
  export function read(all: All, box: Box, link: Link) {
    const x: number = all.c.case === Kind.A ? all.c.value.x : (all.a?.x ?? 0);
    // @ts-expect-error the case is not narrowed
    all.c.value.x;
    // @ts-expect-error it may be absent
    all.a.x;
    all.kind = 200;
    return [x, all.kind === Kind.B, box.boxes[0].boxes.length, link.next.next.name, (all.e satisfies string)];
  }
  export const again = (box: Box, plain: Plain<Box>): Input<Box>[] => [box, plain, { boxes: [{ boxes: [] }] }];
  export const next = <N extends number>(bits: Bits<N>): number => bits + 1;
  // @ts-expect-error the value is of another case
  export const wrong: Input<All>["c"] = { case: Kind.A, value: [1] };
`;

const source =
  DECLARATIONS + SAME.map(([a, b], i) => `export const same${i}: Same<${a}, ${b}> = true;\n`).join("") + USES;

for (const exactOptionalPropertyTypes of [false, true]) {
  test(`Plain, Input and Size are exact${exactOptionalPropertyTypes ? ", under exactOptionalPropertyTypes too" : ""}`, () => {
    const { diagnostics } = compile(source, { compilerOptions: { exactOptionalPropertyTypes } });
    const lines = source.split("\n");
    assert.equal(
      diagnostics.map((each) => `${lines[each.split(":")[1] - 1]} ${each}`),
      [],
    );
  });
}

test("without strictNullChecks the layouts are the same", async () => {
  const uses = `${DECLARATIONS} export const shapes = JSON.stringify([layout<All>().shape, layout<Nested>().shape]);`;
  const [strict, loose] = [true, false].map((each) => compile(uses, { compilerOptions: { strict: each } }));
  assert.equal(loose.diagnostics, []);
  assert.is((await loose.load()).shapes, (await strict.load()).shapes);
});

test("every method and property of a Layout has a comment for the editor", () => {
  const { program } = compile(IMPORTS);
  const file = program.getSourceFiles().find(({ fileName }) => fileName.endsWith("runtime/layout.d.ts"));
  const { members } = file.statements.find(
    (each) => ts.isInterfaceDeclaration(each) && each.name.text === "Layout",
  );
  assert.ok(members.length > 30);
  assert.equal(
    members.filter((each) => !each.jsDoc).map((each) => each.name.getText()),
    ['"~endian"'],
  );
});

test.run();
