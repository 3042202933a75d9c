import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = resolve(fileURLToPath(new URL("../..", import.meta.url)));

/** Real files and their right answers, kept outside the repository. */
export const data = process.env.NOCOPY_TEST_DATA ?? join(root, "../shared/data");

export const hasData = existsSync(data);

export function hasCommand(name) {
  return spawnSync(name, ["--version"], { stdio: "ignore" }).status === 0;
}

/** `test`, or one that skips visibly if `what` is missing. In CI nothing may be missing. */
export function needing(test, what, isPresent) {
  if (isPresent) return test;
  if (process.env.CI) throw new Error(`${what} is missing, and CI may skip no test`);
  return (name) => {
    console.log(`skipped, as ${what} is missing: ${name}`);
    test.skip(name, () => {});
  };
}
