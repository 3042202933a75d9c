// Runs the compiled behaviour tests on the engines that engines/package.json pins.
import { execSync, spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";
import { assertAllPassed, behaviourTests } from "./engines/behaviour-tests.js";

const folder = join(root, "tests/slow/engines");
const ENGINES = {
  node: { args: [], version: /^v24\./ },
  bun: { args: ["run", "--no-install"], version: /^1\./ },
  deno: { args: ["run", "--allow-read", "--allow-env", "--no-lock", "--no-remote"], version: /^deno 2\./ },
};

const timeOf = (path) => statSync(join(folder, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
if (timeOf("package-lock.json") > timeOf("node_modules/.package-lock.json")) {
  execSync("npm ci --include=dev --no-audit --no-fund", { cwd: folder, stdio: ["ignore", 2, 2] });
}

function run(engine, args) {
  const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  const options = { cwd: root, env, encoding: "utf8", timeout: 300_000, shell: process.platform === "win32" };
  const { status, stdout, stderr, error } = spawnSync(
    join(folder, "node_modules/.bin", engine),
    args,
    options,
  );
  assert.is(status, 0, error?.message ?? stdout + stderr);
  return stdout;
}

test("the engines are the ones meant, and there are tests to run on them", () => {
  for (const [engine, { version }] of Object.entries(ENGINES))
    assert.match(run(engine, ["--version"]), version);
  assert.ok(behaviourTests.length > 0);
});

for (const [engine, { args }] of Object.entries(ENGINES)) {
  for (const file of behaviourTests)
    test(`${engine}: ${file}`, () => assertAllPassed(run(engine, [...args, join(root, file)])));
}

test.run();
