// nocopy/loader under Rspack and Rsbuild, and nocopy/webpack under Rspack.
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  BAD_FIELDS,
  header,
  LAYOUT_ERROR,
  OVERRUN_FRAME,
  reportFor,
  SOURCES,
  VERSIONS,
} from "../hosts/support/programs.js";
import { fails, succeeds, tsconfig } from "../hosts/support/project.js";
import { followsEdits, watchesEditDuringBuild, watchesEdits } from "./support/edits.js";
import { PLATFORM_IMPORTS, PLATFORM_SOURCES, platformFor } from "./support/platforms.js";
import { quietProject, recipeWith, template, withoutExtensions } from "./support/templates.js";
import { NODE_24, recipe, tool } from "./support/tools.js";

const RSPACK = [
  tool("@rspack/cli/bin/rspack.js"),
  "build",
  "--mode",
  "development",
  "--devtool",
  "source-map",
];
const CONFIG = "rspack.config.mjs";
const FIRST = reportFor(VERSIONS[0]);

const create = (files) =>
  quietProject(
    { ...SOURCES, "tsconfig.json": tsconfig({ plugins: undefined }), ...files },
    { typescript: "7" },
  );
const reportOf = (project) => project.has("dist/main.js") && project.node("dist/main.js").stdout.trim();

for (const [name, files, args] of [
  ["the loader", recipe(CONFIG), RSPACK],
  ["the webpack plugin", recipe("webpack.config.cjs"), [...RSPACK, "--config", "webpack.config.cjs"]],
]) {
  test(`${name} builds, maps to the user's line, and fails on a layout error`, () => {
    const project = create(files);
    succeeds(project.node(...args));
    assert.is(reportOf(project), FIRST);
    assert.not.match(project.read("dist/main.js"), "local.b");
    fails(project.node("--enable-source-maps", "dist/main.js", "overrun"), OVERRUN_FRAME);
    fails(project.write({ "src/header.ts": header(BAD_FIELDS) }).node(...args), LAYOUT_ERROR);
  });
}

test("watch mode stays fresh", async () => {
  const project = create(recipe(CONFIG));
  const job = project.start(...RSPACK, "--watch");
  await watchesEdits(project, job, () => reportOf(project)).finally(job.stop);
});

test("watch mode follows an edit that is saved during a build", async () => {
  const project = create(recipe(CONFIG));
  await watchesEditDuringBuild(project, [...RSPACK, "--watch"], () => reportOf(project));
});

const CACHED = recipeWith(CONFIG, `cache: { type: "persistent" }, stats: { modules: true }`);

function builtModules(project) {
  const { modules } = JSON.parse(succeeds(project.node(...RSPACK, "--json")));
  return modules.filter(({ built, name }) => built && name.startsWith("./src/")).map(({ name }) => name);
}

test("the cache on disk stays fresh, and keeps files that the layout cannot reach", async () => {
  const project = create(CACHED);
  let built;
  await followsEdits(project, () => ((built = builtModules(project)), reportOf(project)));
  assert.equal(built.sort(), ["./src/main.ts", "./src/open.ts", "./src/report.ts"]);
});

test("the cache on disk follows an installed library, by the lock file", () => {
  const library = (version) => ({
    "package-lock.json": version,
    "node_modules/wire/index.d.ts": header(version.fields),
  });
  const project = create({ ...CACHED, "src/header.ts": `export type { Header } from "wire";` });
  for (const version of VERSIONS.slice(0, 2)) {
    succeeds(project.write(library(version)).node(...RSPACK));
    assert.is(reportOf(project), reportFor(version));
  }
});

test("the cache on disk follows a new entry that passes a view to an old file", () => {
  const entry = (text) =>
    `import { copy } from "./copy.js"; ${text} console.log(JSON.stringify(copy(pair)));`;
  const project = create({
    ...recipeWith(CONFIG, `cache: { type: "persistent" }, entry: () => process.env.ENTRY`),
    "src/copy.ts": "export const copy = (pair: { lo: number; hi: number }) => ({ ...pair });",
    "src/old.ts": entry("const pair = { lo: 0, hi: 0 };"),
  });
  const run = (name) => {
    project.env.ENTRY = name;
    succeeds(project.node(...RSPACK));
    return reportOf(project);
  };
  assert.is(run("./src/old.ts"), '{"lo":0,"hi":0}');
  project.write({
    "src/pages/new.ts": entry(`import { view, type NoCopy, type u8 } from "nocopy";
      interface Pair extends NoCopy<"big"> { lo: u8; hi: u8 }
      const pair = view<Pair>(new Uint8Array([1, 2]));`).replace("./copy", "../copy"),
  });
  assert.is(run("./src/pages/new.ts"), '{"lo":1,"hi":2}');
});

test("each source is read a few times, however many there are", () => {
  const names = Array.from({ length: 40 }, (_, i) => `part${i}`);
  const part = `import { open } from "./open.js"; export const b = open().b;`;
  const project = create({
    ...recipe(CONFIG),
    ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, part])),
    "src/main.ts": `${names.map((name) => `import { b as ${name} } from "./${name}.js";`).join("\n")}
      console.log(${names.join(" + ")});`,
    "count.cjs": `const fs = require("node:fs"), { readFileSync } = fs;
      fs.readFileSync = (path, ...rest) => {
        if (/(?:header\\.ts|tsconfig\\.json)$/.test(path)) console.log("read a file");
        return readFileSync(path, ...rest);
      };`,
  });
  const reads = succeeds(project.node("--require", "./count.cjs", ...RSPACK)).match(/read a file/g) ?? [];
  assert.ok(reads.length < 10, `${reads.length} reads`);
  assert.is(reportOf(project), "80");
});

test("each config's conditions choose the layouts, and the loader takes options", () => {
  const project = create({
    ...PLATFORM_SOURCES,
    "package.json": { type: "module", imports: PLATFORM_IMPORTS },
    "recipe.mjs": recipe(CONFIG)[CONFIG],
    [CONFIG]: `import recipe from "./recipe.mjs";
      const config = (name, more) =>
        ({ ...recipe, entry: "./src/print-platform.ts", output: { filename: name + ".cjs" }, ...more });
      const resolve = { ...recipe.resolve, conditionNames: ["custom", "..."] };
      const options = { inline: false, transpile: true };
      const module = { rules: [{ ...recipe.module.rules[0], options }] };
      export default [
        config("browser"), config("node", { target: "node" }), config("custom", { resolve }),
        config("options", { entry: "./src/main.ts", module }),
      ];`,
  });
  succeeds(project.node(...RSPACK));
  for (const name of ["browser", "node", "custom"])
    assert.is(succeeds(project.node(`dist/${name}.cjs`)), platformFor(name));
  assert.is(succeeds(project.node("dist/options.cjs")), FIRST);
  assert.match(project.read("dist/options.cjs"), "local.b");
});

const RULE = /\{ test: .*"nocopy\/loader" \}/.exec(recipe(CONFIG)[CONFIG])[0];

function fromTemplate(name, edit) {
  const files = template(process.execPath, [
    tool(`${name}/bin.js`),
    "--dir",
    "app",
    "--template",
    "vanilla-ts",
    "--no-git",
  ]);
  const entry = { "src/index.ts": `import "./index.css"; import "./main";` };
  const linked = ["@rspack/cli", "@rspack/core", "@rsbuild/core"];
  return quietProject({ ...files, ...withoutExtensions(SOURCES), ...entry, ...edit(files) }, { linked });
}

test("Rspack's template builds with the rule added", () => {
  const project = fromTemplate("create-rspack", (files) => ({
    "rspack.config.ts": String(files["rspack.config.ts"]).replace("rules: [", `rules: [${RULE},`),
    "src/index.ts": `import "./main";`,
  }));
  succeeds(project.run(NODE_24, RSPACK.slice(0, 2)));
  assert.is(reportOf(project), FIRST);
});

test("Rsbuild's template builds with the recipe", () => {
  const project = fromTemplate("create-rsbuild", () => recipe("rsbuild.config.mjs"));
  succeeds(project.node(tool("@rsbuild/core/bin/rsbuild.js"), "build", "--config", "rsbuild.config.mjs"));
  const [, script] = /<script [^>]*src="(.*?)"/.exec(project.read("dist/index.html"));
  assert.is(succeeds(project.node(`dist${script}`)), FIRST);
});

test.run();
