// Jest and Vitest see no content in a DataView, and compare an iterable by what it yields.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";

const SCRIPT = join(root, "tests/slow/support/compare-collections.js");

for (const runner of ["jest", "vitest", "node"]) {
  test(`${runner} compares collections by their contents`, () => {
    const verdicts = JSON.parse(execFileSync(process.execPath, [SCRIPT, runner], { encoding: "utf8" }));
    const expected = { alike: ["vector", "owned", "surrogates", "buf", "ownedBuf"], unlike: [] };
    assert.equal(verdicts, [expected, expected]);
  });
}

test.run();
