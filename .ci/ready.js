// Installs and builds whatever is missing or out of date, so `npm start` and `npm test` work on a fresh clone.
// Prints to stderr only: the sample's standard output is data.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function run(command) {
  if (spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] }).status !== 0) process.exit(1);
}

function newest(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  const children = stats.isDirectory() ? readdirSync(path).filter((name) => name !== "node_modules") : [];
  return Math.max(stats.mtimeMs, ...children.map((name) => newest(`${path}/${name}`)));
}

const isStale = (stamp, inputs) => inputs.some((input) => newest(input) > newest(stamp));

if (isStale("node_modules/.package-lock.json", ["package-lock.json"])) {
  run("npm ci --include=dev --no-audit --no-fund");
}
if (isStale("dist/.built", ["runtime", "transformer", "tsconfig.json"])) run("node .ci/build.js");
if (isStale("build/.built", ["dist/.built", "samples", "tests/behaviour", "tspc.config.json"])) {
  rmSync("build", { recursive: true, force: true });
  for (const project of ["tspc.config.json", "tests/behaviour/tsconfig.accessors.json"]) {
    run(`node node_modules/ts-patch/bin/tspc.js -p ${project}`);
  }
  writeFileSync("build/.built", "");
}
