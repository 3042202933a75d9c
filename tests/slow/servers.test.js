// Vite's development server and Vitest, which never load a file that holds only types.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BAD_FIELDS, header, LAYOUT_ERROR, reportFor, SOURCES, VERSIONS } from "../hosts/support/programs.js";
import { fails, succeeds, tsconfig, until } from "../hosts/support/project.js";
import { editElsewhere, followsEdits, watchesEdits, watchesEditDuringBuild } from "./support/edits.js";
import { createProject, NODE_24, recipe, tool } from "./support/tools.js";

const VITEST = tool("vitest/vitest.mjs");

// The test lies outside the config's `include`, as tests often do.
const FILES = {
  ...SOURCES,
  ...recipe("vite.config.mjs"),
  "tsconfig.json": tsconfig({ plugins: undefined }),
  "test/report.test.ts": `import { writeFileSync } from "node:fs";
    import { expect, test } from "vitest";
    import { sizeOf, type u32 } from "nocopy";
    import { report } from "../src/report.js";
    test("report", () => {
      expect(sizeOf<u32>()).toBe(4);
      writeFileSync("report.txt", report());
    });`,
  "serve.mjs": `import { createServer } from "vite";
    const log = { name: "log", transform: (_, id) => console.log("transformed", id), watchChange: (id) => console.log("changed", id) };
    const server = await createServer({ server: { middlewareMode: true, ws: false }, plugins: [log] });
    for (;;) {
      const text = await server.ssrLoadModule("/src/report.ts").then(({ report }) => report(), () => "");
      console.log("loaded", text);
      await new Promise((resolve) => setTimeout(resolve, 200));
    }`,
};

const create = () => createProject(FILES, { typescript: "7", linked: ["vite", "vitest"] });
const reportOf = (project) => project.has("report.txt") && project.read("report.txt");
const lastLoaded = (job) => [...job.output.matchAll(/^loaded (.*)\n/gm)].at(-1)?.[1];

test("Vitest runs tests, and fails on a layout error", () => {
  const project = create();
  succeeds(project.node(VITEST, "run"));
  assert.is(reportOf(project), reportFor(VERSIONS[0]));
  fails(project.write({ "src/header.ts": header(BAD_FIELDS) }).node(VITEST, "run"), LAYOUT_ERROR);
});

test("Vitest runs a test again when a layout changes", async () => {
  const project = create();
  const job = project.start(VITEST, "--watch");
  await watchesEdits(project, job, () => reportOf(project)).finally(job.stop);
});

for (const [name, node, folder, flags] of [
  ["Vitest 4's fsModuleCache", process.execPath, "vitest", ["--experimental.fsModuleCache"]],
  ["Vitest 5's module cache", NODE_24, "vitest-5", []],
]) {
  test(`${name} stays fresh, between runs and in a watch that starts from it`, async () => {
    const project = createProject(FILES, { typescript: "7", linked: ["vite"] }).link("vitest", tool(folder));
    const args = [tool(`${folder}/vitest.mjs`), ...flags];
    project.env.DEBUG = "vitest:cache:fs";
    let last;
    await followsEdits(
      project,
      () => (succeeds((last = project.run(node, [...args, "run"]))), reportOf(project)),
    );
    assert.match(last.output, /\[read\].*bytes\.ts/, "a file without layouts still comes from the cache");
    project.write({ "src/header.ts": header(VERSIONS[0].fields) });
    const job = project.startOn(node, ...args, "--watch");
    await watchesEdits(project, job, () => reportOf(project)).finally(job.stop);
  });
}

test("Vitest follows an edit that is saved while a file compiles", async () => {
  const project = create();
  await watchesEditDuringBuild(project, [VITEST, "--watch"], () => reportOf(project));
});

test("Vite's server follows an edit that is saved while a file compiles", () =>
  watchesEditDuringBuild(create(), ["serve.mjs"], lastLoaded));

test("Vite's server follows a save that is announced only while the file is empty", () => {
  const project = create().write({
    "save.mjs": `import { writeFileSync } from "node:fs";
      import { resolve } from "node:path";
      import { setTimeout as delay } from "node:timers/promises";
      import { createServer } from "vite";
      const server = await createServer({ logLevel: "silent", server: { middlewareMode: true, ws: false, watch: null } });
      const report = async () => (await server.ssrLoadModule("/src/report.ts")).report();
      const before = await report();
      writeFileSync("src/header.ts", "");
      server.watcher.emit("change", resolve("src/header.ts"));
      await delay(20);
      writeFileSync("src/header.ts", ${JSON.stringify(header(VERSIONS[1].fields))});
      for (let tries = 0; tries < 200 && (await report()) === before; tries++) await delay(50);
      console.log(await report());
      await server.close();`,
  });
  assert.is(succeeds(project.node("save.mjs")), reportFor(VERSIONS[1]));
});

test("Vite's server stays fresh, and transforms nothing without need", async () => {
  const project = create();
  const job = project.start("serve.mjs");
  try {
    await watchesEdits(project, job, lastLoaded);
    project.write({ "src/header.ts": header(VERSIONS.at(-1).fields) });
    // Vite transforms once more what it loaded during the edit, so wait for a load with nothing before it.
    await until(
      () => job.output.endsWith(`loaded ${reportFor(VERSIONS.at(-1))}\n`.repeat(2)),
      () => job.output,
    );
    assert.match(job.output, /transformed .*report\.ts/);
    job.output = "";
    editElsewhere(project);
    await until(
      () => /changed .*header\.ts(.*loaded){3}/s.test(job.output),
      () => job.output,
    );
    assert.not.match(job.output, "transformed");
  } finally {
    await job.stop();
  }
});

test.run();
