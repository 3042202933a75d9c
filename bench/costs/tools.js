// What nocopy adds to the builds of a large project of which little uses it, in CPU time.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { figure } from "../runner/format.js";
import { pathOf, TSPC } from "../runner/paths.js";
import { install } from "../runner/prepare.js";
import { median } from "../runner/ratios.js";
import { writeRealProject } from "./real-project.js";

const NOCOPY = "node_modules/nocopy/dist/cjs/transformer/hosts/cli/main.js";
const vite = (name) => [pathOf("node_modules/vite/bin/vite.js"), "build", "-c", `vite.${name}.js`];

/** Each command, and the output that shows that nocopy ran. */
const COMMANDS = {
  tsc: [["node_modules/typescript/bin/tsc"]],
  native: [[NOCOPY, "build"], "dist/ports.js"],
  vite: [vite("plain")],
  plugin: [vite("nocopy"), "bundle/main.js"],
  edited: [vite("edited"), "bundle/main.js"],
  tspc: [[TSPC, "-p", "tsconfig.json"]],
  classic: [[TSPC, "-p", "tsconfig.plugin.json"], "dist/ports.js"],
};

/** Of the whole machine, since a process's own account leaves out the compiler that it starts and does not wait for. */
function busySeconds() {
  return cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0) / 1000;
}

function cpuSeconds(cwd, [args, output]) {
  const env = { ...process.env, TSP_COMPILER_TS_PATH: pathOf("../node_modules/typescript") };
  const before = busySeconds();
  execFileSync(process.execPath, args, { cwd, env, stdio: ["ignore", 2, 2] });
  const seconds = busySeconds() - before;
  if (output && !readFileSync(join(cwd, output), "utf8").includes(".getUint16("))
    throw new Error(`'${args.join(" ")}' did not transform ${output}`);
  return seconds;
}

export function measureTools(rounds) {
  install(".");
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "nocopy-bench-")));
  try {
    const size = writeRealProject(folder);
    const round = () =>
      Object.fromEntries(
        Object.entries(COMMANDS).map(([name, command]) => [name, cpuSeconds(folder, command)]),
      );
    // The first creates the output files, and fills the caches of ts-patch and of the disk.
    if (rounds > 1) round();
    return linesOf(size, Array.from({ length: rounds }, round));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function linesOf(size, rounds) {
  const line = (label, base, valueOf, show, limit) => {
    const values = rounds.map(valueOf);
    const value = median(values);
    const range = `${show(Math.min(...values))} to ${show(Math.max(...values))}`;
    return {
      title: `${label}, ${size}`,
      measured: `${show(value)} (${range}); without nocopy ${figure(median(rounds.map((each) => each[base])))} s`,
      target: `at most ${show(limit)}`,
      isMet: value <= limit,
      headline: [label, show(value), show(limit)],
    };
  };
  const [times, seconds, percent] = [
    (n) => `${n.toFixed(2)} ×`,
    (n) => `${n.toFixed(1)} s`,
    (n) => `${(n * 100).toFixed(0)}%`,
  ];
  return [
    line("`nocopy build` against TypeScript 7's `tsc`", "tsc", (t) => t.native / t.tsc, times, 1.5),
    line("CPU time added to `vite build`", "vite", (t) => t.plugin - t.vite, seconds, 1.5),
    {
      ...line(
        "The same, behind a plugin that edits every file",
        "vite",
        (t) => t.edited - t.vite,
        seconds,
        1.5,
      ),
      headline: undefined,
    },
    line("CPU time added to `tspc`", "tspc", (t) => t.classic / t.tspc - 1, percent, 0.1),
  ];
}
