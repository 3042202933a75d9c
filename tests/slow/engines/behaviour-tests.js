import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { root } from "../../support/paths.js";

/** The compiled behaviour tests, with inlining on and off, as paths from the root. */
export const behaviourTests = ["build/tests/behaviour", "build/accessors/tests/behaviour"].flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith(".test.js"))
    .map((name) => `${folder}/${name}`),
);

/** uvu can exit 0 when nothing ran, so its totals are what counts. */
export function assertAllPassed(output) {
  const [total, passed, skipped] = ["Total", "Passed", "Skipped"].map((label) =>
    Number(new RegExp(`${label}: +(\\d+)`).exec(output)?.[1]),
  );
  assert.ok(total > 0 && passed === total && skipped === 0, output);
}
