// No output is stale under --incremental, --watch or --build, and none is written without need.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SOURCES } from "../hosts/support/programs.js";
import { fails, succeeds, tsconfig, until } from "../hosts/support/project.js";
import { editElsewhere, followsEdits, untilWatching } from "./support/edits.js";
import { nocopyBuild, tspc } from "./support/tools.js";

/** Edits the layout three times and then something else, with `build` after each. */
async function staysFresh(project, build, { file, out = "dist" } = {}) {
  await followsEdits(
    project,
    async () => {
      await build();
      return succeeds(project.node(`${out}/main.js`));
    },
    file,
  );
  const before = project.stamp(`${out}/report.js`);
  editElsewhere(project, file);
  await build();
  assert.is(project.stamp(`${out}/report.js`), before, "emitted with no change of layout");
}

/** Each call waits for the watcher's next report. */
async function watching(job, use) {
  let seen = 0;
  const reports = () => job.output.match(/Found 0 errors/g)?.length ?? 0;
  const build = async () => {
    await until(
      () => reports() > seen,
      () => job.output,
    );
    await untilWatching();
    seen = reports();
  };
  await use(build).finally(job.stop);
}

for (const [host, options] of [
  [tspc("5.0"), { isolatedModules: true }],
  [tspc("5.9"), { verbatimModuleSyntax: true, declaration: true }],
  [tspc("6.0"), { isolatedModules: true }],
  [nocopyBuild("4.9"), { isolatedModules: true }],
  [nocopyBuild("7"), { isolatedModules: true }],
]) {
  test(`${host.name}: --incremental`, async () => {
    const project = host.create({ ...SOURCES, "tsconfig.json": tsconfig(options) });
    await staysFresh(project, () => succeeds(host.run(project, "--incremental")));
  });

  test(`${host.name}: --watch`, async () => {
    const project = host.create({ ...SOURCES, "tsconfig.json": tsconfig(options) });
    await watching(host.start(project, "--watch"), (build) => staysFresh(project, build));
  });
}

/** The layout is in `base`, `middle` passes it on, and `app` uses it. */
function solution(appReferences) {
  const config = (names) =>
    tsconfig(
      { composite: true, isolatedModules: true },
      { include: ["src"], references: names.map((name) => ({ path: `../${name}` })) },
    );
  const { "src/header.ts": layout, ...users } = SOURCES;
  return {
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    "base/tsconfig.json": config([]),
    "base/src/header.ts": layout,
    "middle/tsconfig.json": config(["base"]),
    "middle/src/index.ts": `export type { Header } from "../../base/src/header.js";`,
    "app/tsconfig.json": config(appReferences),
    ...Object.fromEntries(Object.entries(users).map(([name, text]) => [`app/${name}`, text])),
    "app/src/inner.ts": `export type { Header } from "../../middle/src/index.js";`,
  };
}

const IN_SOLUTION = { file: "base/src/header.ts", out: "app/dist" };

for (const [host, references] of [
  [tspc("5.0"), ["middle", "base"]],
  [tspc("6.0"), ["middle", "base"]],
  [nocopyBuild("4.9"), ["middle"]],
  [nocopyBuild("7"), ["middle"]],
]) {
  test(`${host.name}: --build, referencing ${references.join(" and ")}`, async () => {
    const project = host.create(solution(references));
    await staysFresh(project, () => succeeds(host.run(project, "--build")), IN_SOLUTION);
  });

  test(`${host.name}: --build --watch`, async () => {
    const project = host.create(solution(references));
    await watching(host.start(project, "--build", "--watch"), (build) =>
      staysFresh(project, build, IN_SOLUTION),
    );
  });
}

for (const host of [tspc("5.0"), tspc("6.0")]) {
  test(`${host.name}: --build refuses a layout from an indirect reference, every time`, () => {
    const project = host.create(solution(["middle"]));
    const refusal =
      /nocopy\(indirect-reference\): 'app\/tsconfig.json' .* Add 'base\/tsconfig.json' to its "references"/;
    fails(host.run(project, "--build"), refusal);
    fails(host.run(project, "--build"), refusal);
  });
}

test("--build accepts an indirect reference that no layout depends on", () => {
  const host = tspc("6.0");
  const project = host.create({
    ...solution(["middle"]),
    "base/src/header.ts": "export interface Header { name: string }",
    "app/src/header.ts": SOURCES["src/header.ts"],
    "app/src/inner.ts": SOURCES["src/inner.ts"],
    "app/src/other.ts": `export type { Header } from "../../middle/src/index.js";`,
  });
  succeeds(host.run(project, "--build"));
});

test("nocopy build builds the projects of a config that only lists them", () => {
  const host = nocopyBuild("6.0");
  const project = host.create(solution(["middle"]));
  succeeds(host.run(project));
  assert.ok(project.has("app/dist/main.js"));
});

test.run();
