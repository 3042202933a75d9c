// Runs each test file in a process of its own. uvu exits 0 when a hook throws or nothing ran, so its totals are
// checked too. Usage: node tests/run.js [--slow] [part of a file's name ...]
import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, sep } from "node:path";
import { root } from "./support/paths.js";

const args = process.argv.slice(2);
const isSlowRun = args.includes("--slow");
const filters = args.filter((arg) => arg !== "--slow");

function testsIn(folder) {
  return readdirSync(join(root, folder), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll(sep, "/")}`)
    .filter((name) => name.endsWith(".test.js") && !name.includes("node_modules"));
}

const files = [...testsIn("tests"), ...testsIn("build")]
  .filter((name) => name.startsWith("tests/slow/") === isSlowRun)
  .filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)));
const totals = { passed: 0, failed: 0, skipped: 0 };
// Several times what the slowest file takes, so that one that hangs fails by name.
const LIMIT = { timeout: 15 * 60_000, killSignal: "SIGKILL" };

async function runFile(file) {
  const started = Date.now();
  const options = { cwd: root, env: { ...process.env, NO_COLOR: "1" }, maxBuffer: 2 ** 28, ...LIMIT };
  const [error, output] = await new Promise((resolve) => {
    execFile(process.execPath, [file], options, (failure, stdout, stderr) =>
      resolve([failure, stdout + stderr]),
    );
  });
  const [total, passed, skipped] = ["Total", "Passed", "Skipped"].map((label) =>
    Number(new RegExp(`^ *${label}: +(\\d+)`, "m").exec(output)?.[1] ?? 0),
  );
  const isGood = !error && passed === total && total + skipped > 0 && !(skipped > 0 && process.env.CI);
  totals.passed += passed;
  totals.skipped += skipped;
  if (!isGood) totals.failed += Math.max(1, total - passed);
  console.log(
    `${isGood ? "ok  " : "FAIL"} ${file} (${passed}/${total}, ${((Date.now() - started) / 1000).toFixed(1)} s)`,
  );
  const shown = isGood ? output.match(/skipped, as .*/g)?.join("\n") : output;
  if (shown) console.log(shown);
  if (error?.killed) console.log(`${file} did not end, and was stopped`);
}

const queue = files.values();
await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    for (const file of queue) await runFile(file);
  }),
);
console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;
