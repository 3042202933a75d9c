// Jest and Vitest see no content in a DataView, and compare an iterable by what it yields.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";

const SCRIPT = join(root, "tests/slow/support/compare.js");

for (const runner of ["jest", "vitest", "node"]) {
  const verdicts = JSON.parse(execFileSync(process.execPath, [SCRIPT, runner], { encoding: "utf8" }));

  test(`${runner} takes nothing with other contents for equal`, () => {
    assert.equal(
      verdicts.map(({ unlike }) => unlike),
      [[], []],
    );
  });

  test(`${runner} takes the same bytes for equal, and the same fields once they are plain`, () => {
    for (const { unequalTwins, plainCopies } of verdicts) {
      assert.equal(unequalTwins, ["ref", "emptyRef"]);
      assert.equal(plainCopies, { alike: true, unlike: false });
    }
    assert.is(verdicts[0].elsewhere, runner !== "node");
  });
}

test.run();
