// `node --watch` with nocopy/register.
import { test } from "uvu";
import { BAD_FIELDS, header, SOURCES, VERSIONS } from "../hosts/support/programs.js";
import { tsconfig, until } from "../hosts/support/project.js";
import { needing } from "../support/paths.js";
import {
  reaches,
  untilWatching,
  watchesEditDuringBuild,
  watchesEditDuringFirstBuild,
  watchesEdits,
} from "./support/edits.js";
import { createProject, NODE_24 } from "./support/tools.js";

const ARGS = ["--watch", "--import", "nocopy/register", "src/main.ts"];
const lastReport = (job) => job.output.match(/\d+ \d+ \d+ \d+$/gm)?.at(-1);

function projectOf(type, files = {}) {
  return createProject({ ...SOURCES, "package.json": { type }, "tsconfig.json": tsconfig(), ...files });
}

// As on a busy machine, the watcher reads none of the program's messages for a while.
const PAUSE_WATCHER = `if (process.send) {
  process.kill(process.ppid, "SIGSTOP");
  const resume = "sleep 3; kill -CONT " + process.ppid;
  require("node:child_process").spawn("sh", ["-c", resume], { stdio: "ignore" }).unref();
}`;

for (const [label, node] of [
  ["this Node", process.execPath],
  ["Node 24", NODE_24],
]) {
  for (const type of ["module", "commonjs"]) {
    test(`a ${type} program restarts when a layout changes, on ${label}`, async () => {
      const project = projectOf(type);
      const job = project.startOn(node, ...ARGS);
      await watchesEdits(project, job, lastReport).finally(job.stop);
    });
  }

  test(`an edit that is saved during a compile counts, on ${label}`, async () => {
    await watchesEditDuringFirstBuild(projectOf("module"), ARGS, lastReport, node);
    await watchesEditDuringBuild(projectOf("commonjs"), ARGS, lastReport, node);
  });

  const withSignals = needing(test, "SIGSTOP", process.platform !== "win32");
  withSignals(`a watcher that fell behind still sees an error mended, on ${label}`, async () => {
    const project = projectOf("module", { "src/header.ts": header(BAD_FIELDS), "pause.cjs": PAUSE_WATCHER });
    const job = project.startOn(node, "--require", "./pause.cjs", ...ARGS);
    try {
      await until(
        () => job.output.includes("Failed running"),
        () => job.output,
      );
      await untilWatching();
      project.write({ "src/header.ts": header(VERSIONS[1].fields) });
      await reaches(VERSIONS[1], job, lastReport);
    } finally {
      await job.stop();
    }
  });
}

test.run();
