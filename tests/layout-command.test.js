import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS } from "./support/compile.js";
import { createRandom } from "./support/random.js";

const require = createRequire(import.meta.url);
const { layoutCommand } = require("../dist/cjs/transformer/hosts/cli/layout/index.js");
const { Project } = require("../dist/cjs/transformer/project.js");

const random = createRandom(7);
const bitLayouts = ["big", "little"].flatMap((endian) =>
  ["{}", '{ bitOrder: "msb" }', '{ bitOrder: "lsb" }', '{ repr: "C" }'].flatMap((options) =>
    Array.from({ length: 4 }, () => {
      const widths = Array.from({ length: 6 }, () => random.int(1, random.pick([4, 32])));
      widths.push(8 - (widths.reduce((sum, width) => sum + width) % 8));
      return { endian, options, widths };
    }),
  ),
);

const manual = readFileSync(new URL("../docs/layout-command.md", import.meta.url), "utf8");
const blockOf = (language) => manual.split(`\`\`\`${language}\n`)[1].split("```")[0];

const sources = {
  "frame.ts": blockOf("ts"),
  "main.ts": `${IMPORTS}
    import type { CodePointInversionList, Ref, VarZeroVec } from "nocopy/collections";
    interface Script extends NoCopy<"big", { repr: "C" }> { a: u8; id: Unalign<u32>; set: CodePointInversionList }
    interface Linked extends NoCopy<"big"> { next: Ref<Entry, u16>; name: Ref<Str>; words: VarZeroVec<Str> }
    interface Header extends NoCopy<"big"> {
      version: Bits<4>; isLast: Flag; kind: Bits<3>; ttl: u8; id: Little<u32>; mac: Bytes<6>; name: Str<u8>; sum: u16;
    }
    interface Entry extends NoCopy<"little", { repr: "C" }> { kind: u8; value: u32; small: Option<u16>; last: u8 }
    interface Table extends NoCopy<"dynamic"> { count: u16; fixed: List<Entry, 1000000>; more: List<u16, "count">; rest: Bytes }
    interface Ping extends NoCopy<"big"> { tag: Const<1, u8>; id: u16 }
    interface Text extends NoCopy<"big"> { tag: Const<2, u8>; text: CStr; end: u8 }
    type Message = Ping | Text;
    interface Envelope extends NoCopy<"big"> { first: Text; message: Message; sum: u8 }
    interface Either extends NoCopy<"little", { union: true; repr: "C" }> { float: f32; bytes: Bytes<5> }
    interface Tails extends NoCopy<"little", { tails: {} }> { a: Str; n: u8; b: Bytes }
    interface Status extends NoCopy<"dynamic"> { low: Bits<3>; high: Bits<13> }
    interface Odd extends NoCopy<"big"> { "</text><script>&\\u001b": u32; 名前: u32 }
    interface Box<T> extends NoCopy<"big"> { value: T }
    type Word = Box<u16>;
    namespace V1 { export interface Twin extends NoCopy { a: u8 } }
    namespace V2 { export interface Twin extends NoCopy { a: u16 } }
    interface Chunk extends NoCopy<"big"> {
      size: u8; kind: u8; id?: If<"kind & 1", u16>; name: At<Ping, "size">;
      body: Sized<Switch<"kind", { 2: List<Chunk>; 4: Varint; default: Bytes }>, "size - 2">; pad: Pad<"size % 2">; ends: List<u8, Until<"$item">>;
    }
    interface Ended extends NoCopy<"big"> {
      name: Str<Padded<4, 0x20>>; line: Str<UpTo<"\\r\\n", { optional: true }>>; id: LittleIf<"name == 'II'", u16>;
    }
    interface Checked extends NoCopy<"big"> {
      m: u8; ok: Assert<"m > 0">; z: u8; s: Switch<"m", { 1: u16; default: undefined }>;
    }
    interface Deep0 extends NoCopy { a: u8 }
    ${Array.from({ length: 25 }, (_, i) => `interface Deep${i + 1} extends NoCopy { a: Deep${i}; b: Deep${i} }`).join("\n")}
    export const table = layout<Table>();`,
  "bits.ts": `${IMPORTS}
    ${bitLayouts.map(({ endian, options, widths }, i) => `interface B${i} extends NoCopy<"${endian}", ${options}> { ${widths.map((width, n) => `f${n}: Bits<${width}>`).join("; ")} }`).join("\n")}
    export const layouts = [${bitLayouts.map((_, i) => `layout<B${i}>()`).join()}];`,
  "wrong.ts": `${IMPORTS}
    interface Good extends NoCopy { a: u8 }
    interface Bad extends NoCopy { a: number }
    interface Box<T> extends NoCopy { value: T }
    type BadBox = Box<string>;
    type Unrelated = Good | undefined;`,
  "broken.ts": `${IMPORTS} interface Cut extends NoCopy { a: u8`,
  "none.ts": "export interface Point { x: number }",
};
const { folder, load } = compile(sources);
const program = ts.createProgram(
  Object.keys(sources).map((name) => join(folder, name)),
  { strict: true, module: ts.ModuleKind.NodeNext, types: [], lib: ["lib.es2022.d.ts"] },
);
const project = new Project(ts, program);

function layout(...args) {
  const printed = { out: "", err: "" };
  const { log, error } = console;
  console.log = (text) => (printed.out += `${text}\n`);
  console.error = (text) => (printed.err += `${text}\n`);
  try {
    const code = layoutCommand(args, (name) => ({
      project,
      file: program.getSourceFile(join(folder, name)),
    }));
    return { code, ...printed };
  } finally {
    Object.assign(console, { log, error });
  }
}

/** The table's rows, with one space between cells. */
const rowsOf = (type) =>
  layout("main.ts", type)
    .out.split("\n\n")[1]
    .split("\n")
    .slice(1)
    .map((row) => row.trim().replace(/ +/g, " "));

test("a struct is a table and an RFC-style diagram", () => {
  assert.fixture(
    layout("main.ts", "Header").out,
    `Header: at least 15 bytes

   Offset    Size  Order   Field        Type         Note
        0  4 bits  big     version      Bits<4>      bits 7:4 of 1 byte
        0   1 bit  big     isLast       Flag         bit 3 of 1 byte
        0  3 bits  big     kind         Bits<3>      bits 2:0 of 1 byte
        1       1          ttl          u8
        2       4  little  id           Little<u32>
        6       6          mac          Bytes<6>
       12  varies          name         Str<u8>
       12       1            (length)   u8
       13  varies            (content)               that many bytes
end(name)       2  big     sum          u16

           0                   1                   2                   3
           0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1
          +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
        0 |version|I|kind |      ttl      |              id               |
          +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
        4 |          id (cont.)           |                               |
          +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+                               +
        8 |                              mac                              |
          +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
       12 | name.(length) |                                               |
          +-+-+-+-+-+-+-+-+                                               +
       16 :                        name (variable)                        :
          +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
end(name) |              sum              |
          +-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+-+
          I = isLast, in byte 0
`,
  );
});

test("the manual shows real output", () => {
  assert.fixture(layout("frame.ts", "Frame").out, blockOf("text"));
});

test("padding is shown wherever it lies, and added up", () => {
  assert.match(layout("main.ts", "Entry").out, /^Entry: 16 bytes, aligned to 4, 7 bytes of padding\n/);
  assert.equal(
    rowsOf("Entry").filter((row) => row.includes("padding")),
    ["1 3 (padding)", "9 1 (padding)", "13 3 (padding)"],
  );
  assert.equal(rowsOf("Either"), ["0 4 little float f32", "0 5 bytes Bytes<5>", "5 3 (padding)"]);
});

test("a big list is one item in the table and one row in the diagram", () => {
  const { out } = layout("main.ts", "Table");
  assert.ok(out.split("\n").length < 40);
  assert.match(out, /4 ~ +fixed \(16000000 bytes\) +~\n/);
  assert.equal(rowsOf("Table").slice(-2), [
    '16000002 varies dynamic more List<u16, "count"> as many items as count says',
    "end(more) varies rest Bytes to the end",
  ]);
});

test("offsets after a variable-size part count from its end, through nested structs and unions", () => {
  const offsets = rowsOf("Envelope").map((row) => row.split(" ")[0]);
  const message = "end(first.text)+1";
  assert.equal(offsets, [
    "0",
    "0",
    "1",
    "end(first.text)",
    message,
    message,
    message,
    "end(first.text)+2",
    message,
    message,
    "end(first.text)+2",
    "end(message.(as",
    "end(message)",
  ]);
  assert.equal(
    rowsOf("Tails").map((row) => row.split(" ").slice(0, 3).join(" ")),
    ["0 1 n", "1 varies (index)", "end((index)) varies a", "end(a) varies b"],
  );
});

test("an unaligned field has no padding before it, and an inversion list shows its parts", () => {
  assert.equal(rowsOf("Script"), [
    "0 1 a u8",
    "1 4 big id Unalign<u32>",
    "5 varies set CodePointInversionList in ICU4X 2.x format",
    "5 4 little size u32",
    "9 varies little (boundaries) List<u24> to the end, in items of 3 bytes",
  ]);
});

test("a Ref is its offset and length, and a vector takes the rest", () => {
  assert.equal(rowsOf("Linked"), [
    "0 2 next Ref<Entry, u16>",
    "0 2 big offset u16",
    "2 8 name Ref<Str>",
    "2 4 big offset u32",
    "6 4 big length u32",
    "10 varies little words VarZeroVec<Str> to the end, in zerovec 0.11 format with 16-bit indices",
  ]);
});

test("each member of a union has a diagram of its own", () => {
  assert.equal(layout("main.ts", "Message").out.match(/^[^:\n]+:$/gm), ["(as Ping):", "(as Text):"]);
  assert.equal(layout("main.ts", "Either").out.match(/^[^:\n]+:$/gm), ["float:", "bytes:"]);
});

test("every bit field is drawn on the bits that writing it sets", async () => {
  const { layouts } = await load("bits.js");
  bitLayouts.forEach(({ widths }, i) => {
    const { out } = layout("bits.ts", `B${i}`);
    const keys = [...out.matchAll(/^ *(\w+) = (.*), in byte/gm)];
    const cells = [...out.matchAll(/^ *\d+ \|(.*)\|$/gm)].flatMap(([, row]) => row.split("|"));
    const drawn = widths.map(() => []);
    let at = 0;
    for (const cell of cells) {
      const label = keys.find(([, key]) => key === cell.trim())?.[2] ?? cell;
      const [, field, high = widths[field] - 1] = /f(\d)(?:\[(\d+))?/.exec(label) ?? [];
      const width = (cell.length + 1) / 2;
      const first = label.includes("cont.") ? drawn[field].findIndex((bit) => bit !== undefined) - 1 : high;
      for (let n = 0; field && n < width; n++) drawn[field][first - n] = at + n;
      at += width;
    }
    assert.is(at, layouts[i].size * 8, out);
    const written = widths.map((width, field) =>
      Array.from({ length: width }, (_, bit) => {
        const bytes = new Uint8Array(layouts[i].size);
        layouts[i].view(bytes)[`f${field}`] = 2 ** bit;
        const byte = bytes.findIndex(Boolean);
        return byte * 8 + 7 - Math.log2(bytes[byte]);
      }),
    );
    assert.equal(drawn, written, out);
  });
});

test("bit fields in an order known only at run time say which order is drawn", () => {
  assert.match(
    layout("main.ts", "Status").out,
    /shown as little-endian[^]*\|high\[4:0\]\| low \| +high\[12:5\] +\|/,
  );
  assert.match(
    layout("main.ts", "Status", "--endian", "big").out,
    /shown as big-endian[^]*\| low \| +high +\|/,
  );
});

test("--json is Layout.shape, with null for what varies", async () => {
  const { shape, minSize } = (await load()).table;
  const expected = JSON.stringify([{ name: "Table", minSize, ...shape }], (_, value) => value ?? null);
  assert.equal(JSON.parse(layout("main.ts", "Table", "--json").out), JSON.parse(expected));
});

test("names stay text, in the terminal and in SVG", () => {
  const svg = layout("main.ts", "Odd", "--svg").out;
  assert.equal([...new Set(svg.match(/<\w+/g))].sort(), ["<path", "<rect", "<svg", "<text", "<title"]);
  assert.match(svg, ">&#34;&#60;/text&#62;&#60;script&#62;&#38;\\u001b&#34;</text>");
  const { out } = layout("main.ts", "Odd");
  assert.not.ok((out + svg).includes("\x1b"));
  assert.match(out, `|${" ".repeat(29)}名前${" ".repeat(30)}|`);
});

test("millions of nested fields stay closed, or are refused", () => {
  assert.equal(rowsOf("Deep25"), [
    "0 16777216 a Deep24 too large to show here",
    "16777216 16777216 b Deep24 too large to show here",
  ]);
  assert.throws(() => layout("main.ts", "Deep25", "--json"), /more than 200000 nested fields/);
});

test("with no type it shows every layout, and says which are generic", () => {
  const { code, out, err } = layout("main.ts");
  assert.is(code, 0);
  assert.equal(out.match(/^(Word|Twin): .*/gm), ["Word: 2 bytes", "Twin: 1 byte", "Twin: 2 bytes"]);
  assert.match(err, /^nocopy: Box is generic[^\n]*\n$/);
});

test("errors in a file give exit code 1, after its sound layouts", () => {
  const { code, out, err } = layout("wrong.ts");
  assert.equal([code, out.match(/^\w+:/gm)], [1, ["Good:"]]);
  assert.equal(err.match(/nocopy\([\w-]+\)/g), ["nocopy(unsized-number)", "nocopy(unsupported-type)"]);
  assert.is(layout("wrong.ts", "Good").code, 0);
  assert.is(layout("wrong.ts", "BadBox").code, 1);
  const broken = layout("broken.ts");
  assert.equal([broken.code, broken.out], [1, ""]);
  assert.match(broken.err, "'}' expected");
});

test("where there is nothing to show, it throws one line", () => {
  assert.throws(() => layout("none.ts"), /^none\.ts declares no layout\..*$/);
  assert.throws(
    () => layout("wrong.ts", "Nope"),
    /^wrong\.ts has no layout Nope\. It has Good, Bad, Box, BadBox$/,
  );
  assert.throws(() => layout("main.ts", "Box"), /^Box is generic.*$/);
});

test("a mistake in the arguments gives exit code 2", () => {
  for (const args of [
    [],
    ["a", "b", "c"],
    ["a", "--png"],
    ["a", "--json", "--svg"],
    ["a", "--endian", "middle"],
    ["a", "--endian"],
  ]) {
    const { code, out, err } = layout(...args);
    assert.equal([code, out], [2, ""]);
    assert.match(err, /^nocopy: .*See "nocopy layout --help"\.\n$/);
  }
  assert.match(layout("--help").out, /^Usage: nocopy layout FILE \[TYPE\]/);
});

test("formulas, cases, targets and recursion are shown", () => {
  assert.equal(rowsOf("Chunk").slice(2), [
    '2 varies big id If<"kind & 1", u16> only if kind & 1',
    'end(id) 0 name At<Ping, "size"> lies at size, from the start of the source',
    "target(name) 3 (content) Ping",
    "target(name) 1 tag Const<1, u8>",
    "target(name)+1 2 big id u16",
    'end(id) varies body Sized<Switch<"kind">, "size - 2"> within as many bytes as size - 2 says',
    'end(id) varies (content) Switch<"kind"> one of these, as kind says',
    "end(id) varies (case 2) List<Chunk> to the end, in items of variable size",
    "end(id) varies (case 4) Varint a leb128 varint",
    "end(id) varies (case default) Bytes to the end",
    'end(body) varies pad Pad<"size % 2"> as many bytes as size % 2 says',
    'end(pad) varies ends List<u8, Until<"$item">> up to and including an item with $item',
  ]);
  const [{ fields }] = JSON.parse(layout("main.ts", "Chunk", "--json").out);
  const [nested, varint] = fields[4].item.members;
  assert.equal([nested.case, nested.item.type, nested.item.fields, varint.size], [2, "Chunk", null, null]);
  assert.match(layout("main.ts", "Chunk", "--svg").out, "pad (variable)");
});

test("terminators, padding and a chosen byte order are shown", () => {
  assert.equal(rowsOf("Ended"), [
    "0 4 name Str<Padded<4, 0x20>> within 4 bytes, padded with 0x20",
    '4 varies line Str<UpTo<"\\r\\n", { optional: true }>> up to "\\r\\n", which is skipped, or else to the end',
    `end(line) 2 dynamic id LittleIf<"name == 'II'", u16> little-endian if name == 'II', else big-endian`,
  ]);
});

test("an Assert and a case that stores nothing take no bytes", () => {
  assert.equal(rowsOf("Checked").slice(1), [
    '1 0 ok Assert<"m > 0"> invalid unless m > 0',
    "1 1 z u8",
    '2 varies s Switch<"m"> one of these, as m says',
    "2 2 big (case 1) u16",
    "2 0 (case default) undefined",
  ]);
});

test.run();
