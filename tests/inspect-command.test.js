import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NOCOPY } from "./hosts/support/command.js";
import { compile, IMPORTS } from "./support/compile.js";

const manual = readFileSync(new URL("../docs/inspect-command.md", import.meta.url), "utf8").replaceAll(
  "\r\n",
  "\n",
);
const blockOf = (language) => manual.split(`\`\`\`${language}\n`)[1].split("```")[0];

const { folder } = compile({
  "log.ts": blockOf("ts"),
  "main.ts": `${IMPORTS}
    interface Ping extends NoCopy<"big"> { tag: Const<1, u8>; id: u64 }
    interface Stop extends NoCopy<"big"> { tag: Const<2, u8> }
    interface Tails extends NoCopy<"little", { tails: {} }> { a: Str; b: Bytes }
    interface All extends NoCopy<"dynamic"> {
      has: Flag; kind: Bits<7>; skipped?: If<"has", u8>; to: Varint; name: At<Str<3>, "to">; gap: Pad<"$offset % 4">;
      message: Ping | Stop; pair: [u16, Option<f32>]; words: List<u16, Until<"$item == 0">>; "odd\\u001b": Str<u8>; tails: Sized<Tails, u8>;
    }
    interface Ended extends NoCopy<"big"> { name: Str<Padded<3, 0x20>>; id: LittleIf<"name == 'I'", u16>; chain: Sized<Chain, UpTo<0xff>> }
    interface Magic extends NoCopy<"big"> { magic: Const<0xcafe, u16>; version: Const<20, u8> }
    interface Chain extends NoCopy<"big"> { more: u8; next?: If<"more", Chain> }
    interface Child extends NoCopy<"big"> { data: Bytes<"$parent.size"> }
    interface Typo extends NoCopy<"big"> { size: u8; data: Bytes<"szie - 1"> }`,
});

function inspect(file, type, hex, ...flags) {
  if (hex !== undefined) writeFileSync(join(folder, "data.bin"), Buffer.from(hex.replaceAll(" ", ""), "hex"));
  const args = [NOCOPY, "inspect", file, type, hex === undefined ? "none.bin" : "data.bin", ...flags];
  return spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 26 });
}

const flatten = (branch, path = "") =>
  branch.children?.flatMap((child) => flatten(child, `${path}/${child.name}`)) ?? [
    [path, branch.offset, branch.size, branch.value],
  ];

const ALL = "05 18 0000  01 ffffffffffffffff  0102 01 7fc00000  0003 0000  03 1b5b41  05 0200 6869 ff";

test("a damaged file shows what is whole, then the error, as the manual says", () => {
  const { status, stdout, stderr } = inspect("log.ts", "Log", /the bytes `(.*?)`/.exec(manual)[1]);
  assert.equal([status, stdout + stderr], [1, blockOf("text")]);
});

test("JSON has the offset, size and value of every part", () => {
  const { status, stdout } = inspect("main.ts", "All", `${ALL} 99`, "--json", "--endian", "big");
  const { root, unread, error } = JSON.parse(stdout);
  assert.equal([status, unread, error, root.size], [0, 1, null, 34]);
  assert.equal(flatten(root), [
    ["/has", 0, 1, false],
    ["/kind", 0, 1, 5],
    ["/skipped", 1, 0, undefined],
    ["/to", 1, 1, 24],
    ["/name", 24, 3, "\x03\x1b["],
    ["/gap", 2, 2, undefined],
    ["/message/tag", 4, 1, 1],
    ["/message/id", 5, 8, "18446744073709551615"],
    ["/pair/0", 13, 2, 258],
    ["/pair/1", 15, 5, "NaN"],
    ["/words", 20, 4, [3, 0]],
    ["/odd\x1b", 24, 4, "\x1b[A"],
    ["/tails/a", 31, 2, "hi"],
    ["/tails/b", 33, 1, [255]],
  ]);
  assert.equal(
    [root.children[1].bits, root.children[2].absent, root.children[6].type],
    [{ position: 1, width: 7 }, true, "Ping"],
  );
});

test("names and values cannot steer the terminal", () => {
  const { status, stdout } = inspect("main.ts", "All", ALL, "--endian", "big");
  assert.equal([status, stdout.includes("\x1b")], [0, false]);
  assert.match(stdout, '"odd\\u001b": Str<u8> = "\\u001b[A"');
});

test("JSON is whole even where the data is not", () => {
  const cut = inspect("log.ts", "Log", "02 05 68 69", "--json");
  const { root, error } = JSON.parse(cut.stdout);
  assert.equal([cut.status, error.code, error.path, error.offset], [1, "bounds", "List<Entry>[0].body", 2]);
  assert.equal(
    root.children[0].children[2].children,
    [],
    "a value that is cut is not shown as if it were whole",
  );
  assert.is(JSON.parse(inspect("log.ts", "Point", "", "--json").stdout).error.path, "Point.x");
});

test("a value is shown without its terminator or padding, and has their bytes", () => {
  const { root } = JSON.parse(inspect("main.ts", "Ended", "49 20 20 01 00 00 07 ff", "--json").stdout);
  assert.equal(
    root.children.map(({ name, size, value, children }) => [name, size, value ?? children[0].value]),
    [
      ["name", 3, "I"],
      ["id", 2, 1],
      ["chain", 3, 0],
    ],
  );
  assert.is(
    JSON.parse(inspect("main.ts", "Ended", "49 20 20 01 00 00", "--json").stdout).error.path,
    "Ended.chain",
  );
});

test("nesting is followed to the limit, and no further", () => {
  assert.is(inspect("main.ts", "Chain", `${"01".repeat(999)}00`).status, 0);
  const { status, stderr } = inspect("main.ts", "Chain", "01".repeat(5000));
  assert.equal([status, /nested more than 1000 levels/.test(stderr), stderr.length < 400], [1, true, true]);
});

test("a mistake in the declaration or the arguments is named", () => {
  const outcomes = [
    [["Typo", "00"], 1, /main\.ts\(\d+,\d+\).*bad-formula.*no field szie/],
    [["Child", "00"], 1, /needs-context/],
    [["Nothing", "00"], 1, /has no layout Nothing\. It has Ping/],
    [["Chain", undefined], 1, /Cannot find 'none.bin'/],
    [["All", "00"], 2, /give --endian/],
    [["Chain", "00", "extra"], 2, /takes a TypeScript file/],
  ];
  for (const [args, code, message] of outcomes) {
    const { status, stderr } = inspect("main.ts", ...args);
    assert.is(status, code, stderr);
    assert.match(stderr, message);
  }
});

test("a magic number is shown in hexadecimal", () => {
  assert.match(inspect("main.ts", "Magic", "cafe 14").stdout, / = 0xcafe\n.* = 20\n/);
});

test.run();
