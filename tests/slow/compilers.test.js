// A single build on each compiler: its output, its source maps and its errors.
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
import { createProject, nocopyBuild, recipe, tspc, tspc4, ttsc } from "./support/tools.js";

const CLASSIC = { plugins: [{ transform: "nocopy/transformer" }] };
const BROKEN = { ...SOURCES, "src/header.ts": header(BAD_FIELDS) };
const AT_FIELD = /^src\/header\.ts\(2,49\): error TS\d+: nocopy\(unsized-number\)[^\n]*\n$/;

function runsInlined(project) {
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
  assert.not.match(project.read("dist/report.js"), "local.b");
}

const hosts = [tspc("5.0"), tspc("5.9"), tspc("6.0"), tspc4, ttsc, ...["4.9", "7.0", "7"].map(nocopyBuild)];
for (const host of hosts) {
  test(`${host.name} builds the recipe, with maps to the user's line`, () => {
    const project = host.create({ ...SOURCES, ...recipe("tsconfig.json") });
    succeeds(host.run(project, "--sourceMap", "--lib", "es2022"));
    runsInlined(project);
    fails(project.node("--enable-source-maps", "dist/main.js", "overrun"), OVERRUN_FRAME);
  });
}

for (const [host, options, label] of [
  ...hosts.map((host) => [host, {}, host.name]),
  [tspc("6.0"), CLASSIC, "ts-patch 3 without transformProgram"],
]) {
  test(`${label} loses no layout error`, () => {
    const project = host.create({ ...BROKEN, "tsconfig.json": tsconfig(options) });
    for (const flag of ["--noEmit", "--noEmitOnError"]) {
      fails(host.run(project, flag), AT_FIELD);
      assert.not(project.has("dist"), flag);
    }
    fails(host.run(project), AT_FIELD);
    fails(project.node("dist/main.js"), LAYOUT_ERROR);
  });
}

for (const host of [tspc("5.0"), tspc("6.0"), nocopyBuild("4.9"), nocopyBuild("7")]) {
  test(`${host.name} repeats an error in incremental builds until it is mended`, () => {
    const config = tsconfig({ incremental: true, noEmitOnError: true });
    const project = host.create({ ...BROKEN, "tsconfig.json": config });
    fails(host.run(project), AT_FIELD);
    fails(host.run(project), AT_FIELD);
    assert.not(project.has("dist/main.js"));
    succeeds(host.run(project.write(SOURCES)));
    runsInlined(project);
  });
}

for (const host of [tspc("6.0"), ttsc]) {
  test(`${host.name} takes the classic entry for CommonJS, and refuses it for rebuilds`, () => {
    const config = tsconfig({ ...CLASSIC, module: "CommonJS" });
    const project = host.create({ ...SOURCES, "package.json": {}, "tsconfig.json": config });
    succeeds(host.run(project));
    runsInlined(project);
    for (const mode of ["incremental", "incremental", "watch"])
      fails(
        host.run(project, `--${mode}`),
        new RegExp(`nocopy\\(unsafe-rebuild\\): With '${mode}'.*nocopy build`),
      );
  });
}

test("a config that names the plugin twice transforms once", () => {
  const host = tspc("6.0");
  const plugins = [...tsconfig().compilerOptions.plugins, ...CLASSIC.plugins];
  const project = host.create({ ...SOURCES, "tsconfig.json": tsconfig() });
  succeeds(host.run(project));
  const once = project.read("dist/report.js");
  succeeds(host.run(project.write({ "tsconfig.json": tsconfig({ plugins, incremental: true }) })));
  assert.is(project.read("dist/report.js"), once);
});

for (const typescript of ["4.9", "6.0"]) {
  test(`the API's recipe runs on TypeScript ${typescript}`, () => {
    const files = { ...SOURCES, ...recipe("compile.mjs"), "tsconfig.json": tsconfig({ plugins: undefined }) };
    const project = createProject(files, { typescript });
    succeeds(project.node("compile.mjs"));
    runsInlined(project);
    fails(project.write(BROKEN).node("compile.mjs"), LAYOUT_ERROR);
  });
}

test.run();
