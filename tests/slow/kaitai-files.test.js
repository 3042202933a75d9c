// Imported descriptions read what real tools write just as Kaitai's own parsers do.
import { deepStrictEqual as equal, ok, throws } from "node:assert";
import { execSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "uvu";
import { data, needing } from "../support/paths.js";
import { compare, Difference } from "./kaitai/compare.js";
import { compileModules, importDescription } from "./kaitai/imported.js";
import { kaitaiReader } from "./kaitai/oracle.js";
import { INPUTS, SAMPLES } from "./kaitai/samples.js";

const gallery = join(data, "kaitai/gallery");

// Not all of these tools have a --version.
const isInstalled = (tool) => spawnSync("sh", ["-c", `command -v ${tool}`]).status === 0;

function writtenBy(command) {
  const folder = mkdtempSync(join(tmpdir(), "nocopy-kaitai-"));
  try {
    for (const [name, text] of Object.entries(INPUTS)) writeFileSync(join(folder, name), text);
    execSync(command, { cwd: folder, stdio: "pipe" });
    return new Uint8Array(readFileSync(join(folder, "out")));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

for (const [tool, description, least, command] of SAMPLES) {
  const isReady = existsSync(gallery) && isInstalled(tool);
  needing(
    test,
    `${tool} or Kaitai's gallery`,
    isReady,
  )(`${description} reads: ${command}`, async () => {
    const path = join(gallery, `${description}.ksy`);
    const { refusal, text, isLeftOut } = importDescription(path, [gallery]);
    equal(refusal, undefined);
    const [{ diagnostics, layout }] = await compileModules([text]);
    equal(diagnostics, []);

    const bytes = writtenBy(command);
    const read = await kaitaiReader(path, { folders: [gallery], isLeftOut, steps: 1e6 });
    const { value, error } = read(bytes);
    equal(error, undefined);
    for (const ours of [layout.decode(bytes), layout.view(bytes)]) {
      const count = compare(value, ours);
      ok(count >= least, `only ${count} values were compared`);
    }
  });
}

test("the comparison finds any difference", () => {
  const theirs = { size: 1, magic: Uint8Array.of(65), items: [{ id: 2 }], absent: undefined };
  const ours = { size: 1n, magic: "A", items: [{ case: 7, value: { id: 2 } }], _own: 0 };
  equal(compare(theirs, ours), 3);
  const changes = [
    ...[2, "1", true, undefined].map((size) => ({ size })),
    ...["B", "AA", Uint8Array.of(66)].map((magic) => ({ magic })),
    ...[[], [{ id: 3 }], [{}], [{ id: 2 }, { id: 2 }], { id: 2 }].map((items) => ({ items })),
    { absent: 0 },
    { added: 0 },
  ];
  for (const change of changes) throws(() => compare(theirs, { ...ours, ...change }), Difference);
});

test.run();
