import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../support/paths.js";

export const mainOf = (sample) => join(root, "build/samples", sample, "main.js");

/** Runs a built sample to its end. */
export function runSample(sample, args, options) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [mainOf(sample), ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Runs one of the package's scripts as a user who stands in `cwd`. The tests have built it already. */
export function runScript(script, args, cwd) {
  const npm = ["--prefix", root, "--silent", "--ignore-scripts", "run", script, "--", ...args];
  return spawnSync("npm", npm, { cwd, encoding: "utf8", shell: process.platform === "win32" });
}
