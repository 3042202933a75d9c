// A tsconfig.json that was written for a newer TypeScript than the one that runs nocopy.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";
import { NOCOPY } from "./support/command.js";
import { NEEDS_LIBRARY, NEEDS_LIBRARY_OUTPUT } from "./support/programs.js";
import { fails, Project, succeeds, tsconfig } from "./support/project.js";

const NO_LIBRARY = /nocopy\(no-standard-library\)/;

function create(options, files) {
  const own = { "package.json": { type: "module" }, "tsconfig.json": tsconfig(options) };
  return new Project({ ...NEEDS_LIBRARY, ...own, ...files })
    .link("nocopy", root)
    .link("typescript", join(root, "node_modules/typescript"));
}

const register = (project) => project.node("--import", "nocopy/register", "src/main.ts");

function builds(project, ...args) {
  succeeds(project.node(NOCOPY, "build", ...args));
  assert.is(succeeds(project.node("dist/main.js")), NEEDS_LIBRARY_OUTPUT);
}

test("a newer lib and target, inherited, serve register, layout and build", () => {
  const project = create(undefined, {
    "base.json": tsconfig({ target: "ES2026", lib: ["ES2026", "ESNext.ModuleSource"] }),
    "tsconfig.json": { extends: "./base.json" },
  });
  assert.is(succeeds(register(project)), NEEDS_LIBRARY_OUTPUT);
  assert.match(succeeds(project.node(NOCOPY, "layout", "src/main.ts", "Outer")), /^Outer\b.* 3 bytes/);
  builds(project);
});

test("a newer target still lowers the syntax that only ESNext has", () => {
  const project = create(
    { target: "ES2026", lib: ["ES2026"] },
    { "src/using.ts": "export function run() { using nothing = null; }" },
  );
  builds(project);
  assert.not.match(project.read("dist/using.js"), "using nothing");
});

test("on the command line", () => builds(create(), "--target", "es2026", "--lib", "es2026,es2026.array"));

test("in a referenced project", () => {
  const project = create(undefined, {
    "tsconfig.app.json": tsconfig({ composite: true, target: "ES2026", lib: ["ES2026"] }),
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
  });
  builds(project);
  assert.is(succeeds(register(project)), NEEDS_LIBRARY_OUTPUT);
});

test("in a reference comment", () => {
  builds(create({ lib: [] }, { "src/library.d.ts": `/// <reference lib="es2026" />` }));
});

test("hosts that report no type errors know the whole library, whatever lib says", () => {
  for (const lib of [[], ["ES5"]]) assert.is(succeeds(register(create({ lib }))), NEEDS_LIBRARY_OUTPUT);
});

test("a value that is near to none is refused", () => {
  fails(register(create({ lib: ["ES2O26"] })), /tsconfig\.json\(\d+,\d+\): error TS6046: .*'--lib'/);
  fails(register(create({ target: "newest" })), /error TS6046: .*'--target'/);
});

test("a program with no standard library is refused, and its output throws until it has one", () => {
  const project = create({ lib: undefined, noLib: true, incremental: true, isolatedModules: true });
  fails(register(project), NO_LIBRARY);
  fails(project.node(NOCOPY, "layout", "src/main.ts"), NO_LIBRARY);
  fails(project.node(NOCOPY, "build"), NO_LIBRARY);
  fails(project.node("dist/main.js"), NO_LIBRARY);
  builds(project.write({ "tsconfig.json": tsconfig({ incremental: true, isolatedModules: true }) }));
});

test.run();
