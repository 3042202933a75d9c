// Installs and builds what the benchmark needs beyond the root package.
import { execFileSync, execSync, spawnSync } from "node:child_process";
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { OUTPUT, pathOf, TSPC } from "./paths.js";
import { wideSources } from "./wide-sources.js";

const TO_STDERR = ["ignore", 2, 2];
const modified = (file) => statSync(pathOf(file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

export function install(folder) {
  if (modified(`${folder}/node_modules/.package-lock.json`) >= modified(`${folder}/package-lock.json`))
    return;
  execSync("npm ci --no-audit --no-fund", { cwd: pathOf(folder), stdio: TO_STDERR });
}

export function compileContenders() {
  mkdirSync(pathOf("build"), { recursive: true });
  for (const [name, text] of Object.entries(wideSources)) writeFileSync(pathOf(`build/${name}`), `${text}\n`);
  for (const project of ["tsconfig.json", "tsconfig.accessors.json"]) {
    execFileSync(process.execPath, [TSPC, "-p", pathOf(project)], { stdio: TO_STDERR });
  }
}

/** The C scan's program and its compiler's version, or `undefined` without gcc. */
export function compileScanInC() {
  const { stdout, error } = spawnSync("gcc", ["-dumpfullversion"], { encoding: "utf8" });
  if (error) return undefined;
  mkdirSync(OUTPUT, { recursive: true });
  const program = `${OUTPUT}/scan`;
  execFileSync("gcc", ["-O2", "-o", program, pathOf("baselines/scan.c")], { stdio: TO_STDERR });
  return { program, version: stdout.trim() };
}
