import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readElf } from "../../build/samples/elf/elf.js";
import { sectionTable } from "../../build/samples/elf/table.js";
import { data, hasData, needing } from "../support/paths.js";
import { runSample, runScript } from "./run.js";

const KINDS = [32, 64].flatMap((bits) => ["little", "big"].map((endian) => ({ bits, endian })));

/** A file with the null section, a named one and the names, built without nocopy. */
function build({
  bits = 64,
  endian = "little",
  name = Buffer.from(".text"),
  spare = 0,
  header = {},
  first = {},
  text = {},
} = {}) {
  const word = bits / 8;
  const pack = (...fields) =>
    Buffer.concat(
      fields.map(([size, value]) => {
        const bytes = Buffer.from(
          BigInt(value)
            .toString(16)
            .padStart(size * 2, "0"),
          "hex",
        );
        return endian === "big" ? bytes : bytes.reverse();
      }),
    );
  const section = ({ name = 0, type = 0, address = 0, offset = 0, size = 0, link = 0, info = 0 }) =>
    pack(
      [4, name],
      [4, type],
      [word, 0],
      [word, address],
      [word, offset],
      [word, size],
      [4, link],
      [4, info],
      [word * 2 + spare, 0],
    );
  const names = Buffer.concat([Buffer.from("\0.names\0"), name, Buffer.of(0)]);
  const start = 40 + 3 * word;
  const {
    at = start + names.length,
    segments = 0,
    stride = section({}).length,
    count = 3,
    namesIndex = 2,
  } = header;
  return Buffer.concat([
    Buffer.from([0x7f, 0x45, 0x4c, 0x46, word / 4, endian === "big" ? 2 : 1, 1, ...Array(9).fill(0)]),
    pack([2, 2], [2, 62], [4, 1], [word, 0x1000], [word, 0], [word, at], [4, 0], [2, start], [2, 0]),
    pack([2, segments], [2, stride], [2, count], [2, namesIndex]),
    names,
    section(first),
    section({ name: 8, type: 1, address: 2n ** BigInt(bits) - 1n, ...text }),
    section({ name: 1, type: 3, offset: start, size: names.length }),
  ]);
}

const namesIn = (file) => readElf(file).sections.map(({ name }) => name);

needing(
  test,
  "the test data",
  hasData,
)("--json equals readelf's answer on real files", () => {
  const names = readdirSync(join(data, "elf")).filter((name) => name.endsWith(".elf"));
  assert.ok(names.length >= 4);
  for (const name of names) {
    const file = join(data, "elf", name);
    const expected = JSON.parse(readFileSync(file.replace(/elf$/, "json"), "utf8"));
    assert.equal(JSON.parse(runSample("elf", ["--json", file]).stdout), expected, name);
  }
});

test("counts too large for the header come from section 0", () => {
  for (const kind of KINDS) {
    const header = { segments: 0xffff, count: 0, namesIndex: 0xffff };
    const { phnum, shnum, shstrndx, sections } = readElf(
      build({ ...kind, header, first: { size: 3, link: 2, info: 70000 } }),
    );
    assert.equal([phnum, shnum, shstrndx, sections[1].name], [70000, 3, 2, ".text"]);
    assert.is(sections[1].addr, kind.bits === 32 ? 2 ** 32 - 1 : 2n ** 64n - 1n);
  }
});

test("longer section headers, no names and no sections are all legal", () => {
  assert.equal(namesIn(build({ spare: 8 })), ["", ".text", ".names"]);
  assert.equal(namesIn(build({ header: { namesIndex: 0 } })), ["", "", ""]);
  assert.equal(namesIn(build({ header: { at: 0, count: 0, namesIndex: 0 } })), []);
});

test("a name may hold any bytes, and cannot steer the terminal", () => {
  assert.is(namesIn(build({ name: Buffer.from("données") }))[1], "données");
  assert.is(namesIn(build({ name: Buffer.of(0x64, 0xe9) }))[1], "dé");
  assert.match(sectionTable(readElf(build({ name: Buffer.from("\x1b[2J") }))), " \\u{1b}[2J ");
});

test("a file cut anywhere is refused", () => {
  for (const kind of KINDS) {
    const file = build(kind);
    for (let size = 4; size < file.length; size++) {
      assert.throws(() => readElf(file.subarray(0, size)), new RegExp(`cut short: .* of ${size}$`));
    }
  }
});

test("a damaged or foreign file is refused with the cause", () => {
  const cases = [
    [Buffer.alloc(0), /is empty/],
    [Buffer.from("#!/bin/sh\n"), /is not ELF/],
    [build().fill(3, 4, 5), /class.* 3/],
    [build().fill(0, 5, 6), /encoding.* 0/],
    [build({ header: { at: 2n ** 64n - 1n } }), /section table ends at byte 18446744073709551807 of 270/],
    [build({ header: { count: 0 }, first: { size: 2n ** 60n } }), /section table ends at byte/],
    [build({ header: { stride: 0 } }), /needs 64 bytes, but the file gives it 0/],
    [build({ header: { namesIndex: 3 } }), /in section 3, but there are only 3/],
    [build({ text: { name: 99 } }), /name at 99 runs past the 14 bytes/],
  ];
  for (const [file, cause] of cases) assert.throws(() => readElf(file), cause);
});

test("npm run elf prints a table, or one line and a failure", () => {
  const folder = mkdtempSync(join(tmpdir(), "nocopy-elf-"));
  try {
    writeFileSync(join(folder, "a.out"), build({ bits: 32, endian: "big" }));
    const { stdout } = runScript("elf", ["a.out"], folder);
    assert.match(stdout, /^32-bit big-endian executable for machine 62, entry 0x1000\n/);
    assert.match(stdout, /\n 1 +\.text +PROGBITS +0xffffffff +0 +0\n/);
    writeFileSync(join(folder, "empty"), "");
    assert.equal(runSample("elf", ["empty"], { cwd: folder }), {
      status: 1,
      stdout: "",
      stderr: "elf: empty: the file is empty\n",
    });
    assert.is(runSample("elf", []).status, 2);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test.run();
