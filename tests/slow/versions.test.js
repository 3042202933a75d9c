// The transformer and the declarations on each compiler that is not the one they are developed on.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { manifest, NOCOPY } from "../hosts/support/command.js";
import { NEEDS_LIBRARY, NEEDS_LIBRARY_OUTPUT } from "../hosts/support/programs.js";
import { succeeds, tsconfig } from "../hosts/support/project.js";
import { root } from "../support/paths.js";
import { compilerPackage, createProject } from "./support/tools.js";

function withBehaviourTests(typescript) {
  const config = tsconfig({ lib: undefined, types: ["node"] });
  const project = createProject({ "tsconfig.json": config }, { typescript });
  for (const name of ["uvu", "@types/node"]) project.link(name, join(root, "node_modules", name));
  cpSync(join(root, "tests/behaviour"), project.path("src"), { recursive: true });
  return project;
}

const tsc = (project, version, ...args) => project.node(join(compilerPackage(version), "bin/tsc"), ...args);

for (const version of ["4.9", "5.0", "5.9"]) {
  test(`the behaviour tests pass when compiled by TypeScript ${version}`, () => {
    const project = withBehaviourTests(version);
    // Some tests of odd JavaScript need a newer checker. Those of the types and functions may not.
    const { stdout, stderr } = project.node(NOCOPY, "build");
    assert.is(stderr, "");
    assert.equal(stdout.match(/^.*nocopy\(.*|^src\/(?:types|functions)\.test.*/gm) ?? [], []);
    const isTest = (name) => /\.test\.[jt]s$/.test(name);
    const built = readdirSync(project.path("dist")).filter(isTest);
    assert.is(built.length, readdirSync(project.path("src")).filter(isTest).length);
    for (const name of built)
      assert.match(succeeds(project.node(`dist/${name}`)), /Total: +([1-9]\d*)\s+Passed: +\1\b/, name);
  });
}

for (const [typescript, options] of [
  ["4.9", { lib: ["ES2026", "Decorators", "ES2017.Date"], module: "preserve", moduleResolution: "bundler" }],
  ["5.0", { lib: undefined, module: "node20" }],
  ["5.9", { lib: ["ES2025", "ES2026.Array"] }],
]) {
  test(`TypeScript ${typescript} takes the options of a newer one`, () => {
    const files = { ...NEEDS_LIBRARY, "tsconfig.json": tsconfig({ target: "ES2026", ...options }) };
    const project = createProject(files, { typescript });
    succeeds(project.node(NOCOPY, "build"));
    assert.is(succeeds(project.node("dist/main.js")), NEEDS_LIBRARY_OUTPUT);
    assert.is(succeeds(project.node("--import", "nocopy/register", "src/main.ts")), NEEDS_LIBRARY_OUTPUT);
  });
}

test("nocopy build knows the library that TypeScript 7's newest target implies", () => {
  const files = { "src/a.ts": "export const copy = Array.fromAsync([1]);" };
  for (const target of ["ES2026", undefined]) {
    const config = tsconfig({ target, lib: undefined, noEmit: true });
    for (const typescript of ["7.0", "7"]) {
      const project = createProject({ ...files, "tsconfig.json": config }, { typescript });
      if (typescript === "7") succeeds(tsc(project, typescript));
      succeeds(project.node(NOCOPY, "build"));
    }
  }
});

const ENTRIES = Object.keys(manifest.exports)
  .filter((path) => !["./transformer", "./package.json"].includes(path))
  .map((path) => `nocopy${path.slice(1)}`);

for (const version of ["4.9", "5.0", "5.9", "6.0", "7"]) {
  test(`the declarations check under TypeScript ${version}, with no skipLibCheck, DOM or Node`, () => {
    const entries = version === "7" ? ENTRIES : [...ENTRIES, "nocopy/transformer"];
    const source = `${entries.map((name, i) => `export type Entry${i} = typeof import("${name}");`).join("\n")}
      import nocopy from "nocopy/vite";
      export const plugin: { name: string } = nocopy({ inline: false });`;
    const options = { skipLibCheck: false, lib: ["ES2020"], noEmit: true, exactOptionalPropertyTypes: true };
    const files = { "src/a.mts": source, "src/b.cts": source, "tsconfig.json": tsconfig(options) };
    const project = createProject(files, { typescript: version });
    succeeds(tsc(project, version));
    if (Number(version) < 6)
      succeeds(tsc(project, version, "--module", "commonjs", "--moduleResolution", "node"));
  });
}

test.run();
