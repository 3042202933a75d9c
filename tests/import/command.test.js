import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run } from "../support/compile.js";
import { root } from "../support/paths.js";
import { folderOf } from "./support.js";

const NOCOPY = join(root, "dist/cjs/transformer/hosts/cli/main.js");
const manual = readFileSync(join(root, "docs/import-command.md"), "utf8").replaceAll("\r\n", "\n");
const blockOf = (language) => manual.split(`\`\`\`${language}\n`)[1].split("```")[0];
const SOURCE = blockOf("yaml");

function nocopy(folder, ...args) {
  return spawnSync(process.execPath, [NOCOPY, "import", ...args], { cwd: folder, encoding: "utf8" });
}

test("the manual's example, to standard output and to a file", () => {
  const folder = folderOf({ "archive.ksy": SOURCE });
  const { status, stdout, stderr } = nocopy(folder, "archive.ksy");
  assert.equal([status, stdout, stderr], [0, blockOf("ts"), ""]);
  assert.is(nocopy(folder, "archive.ksy", "-o", "src/archive.ts").stdout, "");
  assert.is(readFileSync(join(folder, "src/archive.ts"), "utf8"), stdout);
});

test("a BOM, UTF-16 and CRLF make no difference", () => {
  const source = `${SOURCE}doc: |\n  Größe\n  in two lines\n`;
  const crlf = source.replaceAll("\n", "\r\n");
  const utf16 = () => Buffer.from(`\uFEFF${crlf}`, "utf16le");
  const [first, ...others] = [source, `\uFEFF${source}`, crlf, utf16(), utf16().swap16()].map(
    (content) => nocopy(folderOf({ "archive.ksy": content }), "archive.ksy").stdout,
  );
  assert.match(first, " * Größe\n * in two lines\n");
  for (const other of others) assert.is(other, first);
});

test("a file in a code page is refused at its first such line, as a constant could be misread", () => {
  const content = Buffer.from("meta: { id: a }\nseq: [{ id: b, contents: é }]", "latin1");
  const { status, stderr } = nocopy(folderOf({ "a.ksy": content }), "a.ksy");
  assert.is(status, 1);
  assert.match(stderr, /^a\.ksy:2 - error: .*save the file as UTF-8/);
});

test("a refusal gives the name and the line, exits with 1, and writes nothing", () => {
  const folder = folderOf({
    "a.ksy": "meta: { id: a }\nseq:\n  - id: body\n    size: 4\n    process: zlib\n",
  });
  const { status, stdout, stderr } = nocopy(folder, "a.ksy", "-o", "a.ts");
  assert.equal([status, stdout, stderr, existsSync(join(folder, "a.ts"))], [1, "", blockOf("text"), false]);
  writeFileSync(join(folder, "a.ts"), "mine");
  nocopy(folder, "a.ksy", "-o", "a.ts");
  assert.is(readFileSync(join(folder, "a.ts"), "utf8"), "mine");
});

test("a warning does not fail the command, and cannot steer a terminal", () => {
  const folder = folderOf({
    "a.ksy": 'meta: { id: a }\ninstances:\n  b: { pos: 0, size: 1, process: "\\e[2J" }\n',
  });
  const { status, stderr } = nocopy(folder, "a.ksy");
  assert.is(status, 0);
  assert.match(stderr, "a.ksy:3 - warning: the instance 'a.b' is left out: it needs 'process: \\u{1b}[2J'");
});

test("imports are found beside the file and with -I, and may form a cycle", () => {
  const folder = folderOf({
    "a.ksy": "meta: { id: a, imports: [/common/b] }\nseq: [{ id: b, type: b }]",
    "lib/common/b.ksy":
      "meta: { id: b, imports: [../../a] }\nseq: [{ id: n, type: u1 }, { id: a, type: a, if: n > 0 }]",
  });
  assert.match(
    nocopy(folder, "a.ksy").stderr,
    /^a\.ksy:1 - error: the import '\/common\/b' is not found: .* -I/,
  );
  writeFileSync(join(folder, "lib/common/c.ksy"), "meta: { id: c, imports: [/common/b] }");
  assert.match(nocopy(folder, "lib/common/c.ksy").stderr, /it is in .*lib, so pass that with -I/);
  assert.match(nocopy(folder, "a.ksy", "-I", "none", "-I", "lib").stdout, 'a?: If<"n > 0", A>;');
});

test("--erasable suits erasableSyntaxOnly", async () => {
  const { stdout } = nocopy(folderOf({ "archive.ksy": SOURCE }), "archive.ksy", "--erasable");
  const main = `import { view } from "nocopy"; import { Kind, type Archive } from "./archive.js";
    const [{ body }] = view<Archive>(Uint8Array.of(65, 82, 1, 0, 1, 2, 0, 104, 105)).entries;
    export const text = body.case === Kind.Text && body.value.text;`;
  const files = { "archive.ts": stdout, "main.ts": main };
  assert.is((await run(files, { compilerOptions: { erasableSyntaxOnly: true } })).text, "hi");
});

test("mistakes in the arguments", () => {
  const folder = folderOf({ "a.ksy": SOURCE, "empty.ksy": "", "large.ksy": "#".repeat(2 ** 21 + 1) });
  const outcomes = [
    [[], 2, "Expected one .ksy file, but got 0. See 'nocopy import --help'."],
    [["a.ksy", "--watch"], 2, "--watch"],
    [["none.ksy"], 1, "none.ksy does not exist"],
    [["."], 1, ". is not a file"],
    [["empty.ksy"], 1, "has no meta.id"],
    [["large.ksy"], 1, "the limit is 2097152"],
    [["a.ksy", "-o", "./a.ksy"], 1, "name another output"],
  ];
  for (const [args, code, message] of outcomes) {
    const { status, stderr } = nocopy(folder, ...args);
    assert.is(status, code);
    assert.match(stderr, message);
  }
  assert.is(readFileSync(join(folder, "a.ksy"), "utf8"), SOURCE);
  assert.match(nocopy(folder, "--help").stdout, "Usage: nocopy import");
});

test("no other command loads the YAML library", () => {
  const spy = `process.on("exit", () => console.log(Object.keys(require.cache).some((path) => /node_modules.yaml/.test(path))));`;
  const folder = folderOf({ "spy.cjs": spy });
  const loads = (command) =>
    spawnSync(process.execPath, ["-r", "./spy.cjs", NOCOPY, command, "--help"], {
      cwd: folder,
      encoding: "utf8",
    })
      .stdout.trim()
      .endsWith("true");
  assert.equal(["import", "build", "layout", "inspect", "init"].map(loads), [
    true,
    false,
    false,
    false,
    false,
  ]);
});

test.run();
