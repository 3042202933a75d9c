// A function such as `decode<T>` is generated whole, but most methods of `layout<T>()` are the runtime's.
// The two must give the same values and the same errors, and leave the same bytes.
import { deepStrictEqual as equal, ok } from "node:assert";
import { NoCopyError, toPlain } from "nocopy";
import { test } from "uvu";
import { IMPORTS, run } from "../support/compile.js";
import { createRandom, seeds } from "../support/random.js";

const DECLARATIONS = `
interface Header extends NoCopy<"big"> { tag: Const<1, u8>; low: Bits<3>; high: Bits<5>; size: u16 }
interface Either extends NoCopy<"dynamic"> { low: Bits<3>; high: Bits<13>; on: bool; id: u32 }
interface Named extends NoCopy<"little"> { tag: Const<2, u8>; name: Str<u8>; id: u16 }
interface Table extends NoCopy<"dynamic"> { count: u16; names: List<Str<u8>, "count">; last: u8 }
interface Wide extends NoCopy<"little"> { tag: Const<3, u8>; cells: List<u8, 40> }
interface Bitty extends NoCopy<"dynamic"> { low: Bits<4>; wide: SignedBits<60>; code: Open<1 | 2, u8> }
interface Counted extends NoCopy<"dynamic"> { words: u8; data: Bytes<"words * 2 - 2">; gap: Pad<"-$offset & 3">; id: u16 }
interface Chunk extends NoCopy<"big"> {
  hasId: Flag; kind: Bits<7>; size: Varint; id?: If<"hasId", u16>;
  body: Sized<Switch<"kind", { 1: Header; 2: Str; default: Bytes }>, "size">;
}
interface Row extends NoCopy<"little"> { cells: List<u8, "$parent.width + $index"> }
interface Grid extends NoCopy<"little"> { width: u8; rows: List<Row, 2>; gap: Pad<"$position & 1"> }
interface Tree extends NoCopy<"little"> { label: Enum<"a" | "bc", Str<u8>>; children: List<Tree, Varint> }
interface Trailed extends NoCopy<"big"> { body: Bytes<"$rest - 2">; sum: u16 }
interface Pointer extends NoCopy<"dynamic"> { offset: u8; own: At<u16, "1", "struct">; far: At<Str<u8>, "offset">; id: u16 }`;

const header = { tag: 1, low: 2, high: 3, size: 4 };
const named = { tag: 2, name: "ab", id: 5 };
/** Each type with a value, the traits that say which functions it has, and its bytes if it cannot be encoded. */
const TYPES = [
  ["Header", header, "fixed list"],
  ["Either", { low: 1, high: 2, on: true, id: 3 }, "fixed list"],
  ["Wide", { tag: 3, cells: Array(40).fill(1) }, "fixed list"],
  ["u16", 258, "fixed list"],
  ["Bytes<4>", [1, 2, 3, 4], "fixed list"],
  ["[u8, bool]", [1, true], "fixed list"],
  ["Option<u16>", 7, "fixed list"],
  ["Named", named, "list"],
  ["Table", { names: ["a", "bc"], last: 1 }, "list"],
  ["Header | Named", named, "list"],
  ["CStr", "abc", "list"],
  ["Str", "abc", ""],
  ["List<u16>", [1, 2], ""],
  ["Bitty", { low: 1, wide: -2n, code: 9 }, "fixed list"],
  ["Sized<u16, 3>", 258, "fixed list format"],
  ["Open<'ab', Str<2>>", "cd", "fixed list"],
  ["Pointer", { offset: 1, own: 2, far: "a", id: 3 }, "fixed list at", [1, 1, 97]],
  ["Varint", 300, "list"],
  ["Varint<i64, 'zigzag'>", -300n, "list"],
  ["Str<Varint<u16, 'quic'>>", "abc", "list"],
  ["Const<'abc', CStr>", "abc", "list"],
  ["Sized<List<u16>, u8>", [1, 2], "list format"],
  ["List<u16, Until<'$item == 0'>>", [1, 2, 0], "list format"],
  ["Counted", { data: [1, 2], id: 3 }, "list format"],
  ["Chunk", { id: 7, body: { case: 1, value: header } }, "list format"],
  ["Big<Grid>", { width: 1, rows: [{ cells: [1] }, { cells: [2, 3] }] }, "list format"],
  ["Tree", { label: "a", children: [{ label: "bc", children: [] }] }, "list format"],
  ["Trailed", { body: [1, 2, 3], sum: 6 }, "list format"],
];

const PARAMETERS = {
  view: "source offset endian",
  tryView: "source offset endian",
  viewExact: "source endian",
  viewSuffix: "source endian",
  list: "source offset count endian",
  alloc: "endian",
  decode: "source offset endian",
  encode: "value endian",
  encodeInto: "value source offset endian",
  validate: "source offset endian",
  measure: "source offset endian",
  flip: "source offset endian",
};

function methodsFor(traits) {
  const needs = { viewSuffix: "fixed", alloc: "fixed", list: "list" };
  // The compiler refuses these functions, where the methods can only throw.
  const refused = traits.includes("at")
    ? ["encode", "encodeInto", "flip"]
    : traits.includes("format")
      ? ["flip"]
      : [];
  return Object.keys(PARAMETERS).filter(
    (method) => traits.includes(needs[method] ?? "") && !refused.includes(method),
  );
}

// Spread arguments get past the compiler's own checks, and leave the kind of source open.
const cases = TYPES.map(([type, , traits]) => {
  const functions = methodsFor(traits).map(
    (method) => `${method}: (...args: any[]) => ${method}<${type}>(...args)`,
  );
  return `{ layout: layout<${type}>(), functions: { ${functions.join(", ")} } }`;
});
const compiled = run(
  `// @ts-nocheck\n${IMPORTS}${DECLARATIONS}\nexport const cases = [${cases.join(",\n")}];`,
);

function outcome(action) {
  try {
    return { value: toPlain(action()) };
  } catch (error) {
    if (!(error instanceof NoCopyError)) throw error;
    return { code: error.code, path: error.path, message: error.message };
  }
}

/** Calls a function on a copy of the bytes. A list is also written to. */
function attempt(call, method, { content, asSource, ...given }) {
  const bytes = Uint8Array.from(content);
  const args = PARAMETERS[method]
    .split(" ")
    .map((name) => (name === "source" ? asSource(bytes) : given[name]));
  const result = outcome(() => call(...args));
  const written = method === "list" && outcome(() => (call(...args)[0] = given.value));
  return { result, written, bytes };
}

for (const seed of seeds(2)) {
  test(`a layout's methods do what the functions do, seed ${seed}`, async () => {
    const random = createRandom(seed);
    for (const [i, { layout, functions }] of (await compiled).cases.entries()) {
      let successes = 0;
      const [type, value, , bytes] = TYPES[i];
      for (let round = 0; round < 60; round++) {
        const order = layout.endianRule === "fixed" ? undefined : random.pick(["big", "little", "swapped"]);
        const content = Array(random.int(1, 2))
          .fill(bytes ?? [...layout.encode(value, order)])
          .flat();
        if (random.chance(0.3)) content.length = random.int(0, content.length);
        if (random.chance(0.3) && content.length > 0)
          content[random.int(0, content.length - 1)] = random.int(0, 255);
        const given = {
          content,
          asSource: random.pick([
            (bytes) => bytes,
            ({ buffer }) => new DataView(buffer),
            ({ buffer }) => buffer,
          ]),
          offset: random.chance(0.7) ? random.pick([0, undefined]) : random.pick([1, 99, -1, 0.5, null, "0"]),
          count: random.pick([undefined, 1, 2, -1]),
          endian: random.chance(0.9) ? order : random.pick([undefined, null, "big", "middle"]),
          value: random.chance(0.7)
            ? value
            : random.pick([null, -1, "\0 long text", {}, { ...named, name: "abc" }]),
        };
        for (const [method, call] of Object.entries(functions)) {
          const expected = attempt(call, method, given);
          equal(
            { type, method, given, ...attempt(layout[method], method, given) },
            { type, method, given, ...expected },
          );
          if ("value" in expected.result) successes++;
        }
      }
      ok(successes > 80, `only ${successes} calls succeeded for ${type}`);
    }
  });
}

test.run();
