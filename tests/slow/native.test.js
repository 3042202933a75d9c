// TypeScript 7 with no other compiler gives what the classic back end gives.
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NOCOPY } from "../hosts/support/command.js";
import { reportFor, SOURCES, VERSIONS } from "../hosts/support/programs.js";
import { fails, PLUGIN, Project, succeeds, tsconfig } from "../hosts/support/project.js";
import { root } from "../support/paths.js";
import { compilerPackage, createProject, tool } from "./support/tools.js";

const ALL_PASSED = /Total: +([1-9]\d*)\s+Passed: +\1\b/;

/** The hashes of the layouts that compiled code tests for or declares. */
const identitiesIn = (code) => code.match(/(?<=(?:\$layout [!=]?=+|\bid:) ")[\w+/-]{12}(?=")/g) ?? [];

for (const [inline, classic] of [
  [true, "build/tests/behaviour"],
  [false, "build/accessors/tests/behaviour"],
]) {
  test(`the behaviour tests pass with inline: ${inline}, on the same layouts`, () => {
    const config = tsconfig({ lib: undefined, types: ["node"], plugins: [{ ...PLUGIN, inline }] });
    const project = createProject(
      { "base.json": config, "tsconfig.json": { extends: "./base.json" } },
      { typescript: "7" },
    );
    for (const name of ["uvu", "@types/node"]) project.link(name, join(root, "node_modules", name));
    cpSync(join(root, "tests/behaviour"), project.path("src"), { recursive: true });
    succeeds(project.node(NOCOPY, "build"));
    const names = readdirSync(join(root, classic)).filter((name) => name.endsWith(".test.js"));
    const counts = names.map((name) => {
      assert.match(succeeds(project.node(`dist/${name}`)), ALL_PASSED, name);
      const expected = identitiesIn(readFileSync(join(root, classic, name), "utf8"));
      assert.equal(identitiesIn(project.read(`dist/${name}`)), expected, name);
      return expected.length;
    });
    assert.ok(Math.max(...counts) > 10);
  });
}

for (const name of [
  "diagnostics",
  "source-maps",
  "docs",
  "limits",
  "storage",
  "properties/layouts",
  "properties/flat-programs",
]) {
  test(`tests/${name}.test.js passes`, () => {
    const project = new Project();
    const options = { cwd: root, env: { ...project.env, NOCOPY_BACK_END: "native" } };
    assert.match(succeeds(project.run(process.execPath, [`tests/${name}.test.js`], options)), ALL_PASSED);
  });
}

test("nocopy layout and nocopy inspect print the same", () => {
  const [native, classic] = ["7", "6.0"].map((typescript) => {
    const project = createProject({ "tsconfig.json": tsconfig() }, { typescript });
    cpSync(join(root, "samples/formats"), project.path("src"), { recursive: true });
    const picture = join(root, "tests/samples/formats/files/rgb.png");
    const commands = [
      ["layout", "src/png.ts"],
      ["layout", "src/zip.ts", "--json"],
      ["inspect", "src/png.ts", "Png", picture],
    ];
    return commands.map((args) => succeeds(project.node(NOCOPY, ...args)));
  });
  assert.match(native[2], "IHDR");
  assert.equal(native, classic);
});

test("Vite maps a file that only copies objects to the user's lines and columns", () => {
  const files = {
    ...SOURCES,
    "tsconfig.json": tsconfig(),
    "src/copy.ts": `// Ünïcode 😀
export function copy<T>(value: T): T {
  const result = { ...value }; if (!("c" in (result as object))) throw new Error(JSON.stringify(result));
  return result;
}`,
    "src/main.ts": `import { copy } from "./copy.js"; import { open } from "./open.js"; copy(open());`,
    "vite.config.mjs": `import nocopy from "nocopy/vite";
      export default { plugins: [nocopy()], build: { ssr: "src/main.ts", sourcemap: true } };`,
  };
  const project = createProject(files, { typescript: "7", linked: ["vite"] });
  succeeds(project.node(tool("vite/bin/vite.js"), "build"));
  fails(project.node("--enable-source-maps", "dist/main.js"), /Error: {"a":1,"b":2}\n.*copy\.ts:3:72\b/);
});

test("a project that has the second compiler too keeps working", () => {
  const project = createProject({ ...SOURCES, "tsconfig.json": tsconfig() }, { typescript: "7" });
  succeeds(project.link("typescript-classic", compilerPackage("6.0")).node(NOCOPY, "build"));
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
});

test("a later version whose API differs is refused by name, unless there is a second compiler", () => {
  const project = createProject({ ...SOURCES, "tsconfig.json": tsconfig() }, { typescript: "7" });
  rmSync(project.path("node_modules/typescript"));
  project.write({
    "node_modules/typescript/package.json": {
      name: "typescript",
      version: "8.0.0",
      exports: { "./*": "./api.js" },
    },
    "node_modules/typescript/api.js": "exports.API = class {};",
  });
  fails(project.node(NOCOPY, "build"), /cannot use the API of typescript 8\.0\.0: it has no createSnapshot/);
  succeeds(project.link("typescript-classic", compilerPackage("6.0")).node(NOCOPY, "build"));
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[0]));
});

test.run();
