import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";
import { manifest, NOCOPY } from "./support/command.js";
import { BAD_FIELDS, header, LAYOUT_ERROR, reportFor, SOURCES, VERSIONS } from "./support/programs.js";
import { fails, PLUGIN, Project, succeeds, tsconfig } from "./support/project.js";

function create(files) {
  return new Project({ "package.json": { type: "module" }, ...files })
    .link("nocopy", root)
    .link("typescript", join(root, "node_modules/typescript"));
}

test("--version and --help", () => {
  const project = create();
  assert.is(succeeds(project.node(NOCOPY, "--version")), manifest.version);
  for (const args of [["--help"], ["build", "-h"]])
    assert.match(succeeds(project.node(NOCOPY, ...args)), /^Usage: nocopy.*\binit\b.*\bbuild\b.*\blayout\b/s);
  assert.is(project.node(NOCOPY).status, 2);
});

test("a mistake gets one line and its exit code", () => {
  const project = create({ "app/tsconfig.json": { extends: "./absent" }, "app/a.ts": "" });
  for (const [args, status, message] of [
    [["frob\nnicate"], 2, /Unknown command 'frob nicate'/],
    [["init", "--frob"], 2, /Unknown option '--frob'/],
    [["build", "-p"], 2, /'-p' needs a path/],
    [["build", "-p", "app", "--frob"], 2, /Unknown compiler option '--frob'/],
    [["build", "-p", "app", "main.ts"], 2, /takes no file names, but got '.*main.ts'/],
    [["layout", "absent.ts"], 1, /Cannot find 'absent.ts'/],
    [["layout", "app"], 1, /'app' is not a TypeScript file/],
    [["layout", "app/a.ts"], 1, /File '.\/absent' not found/],
    [["build"], 1, /There is no tsconfig.json/],
    [["build", "-p", "absent"], 1, /Cannot find '.*absent'/],
  ]) {
    const result = project.node(NOCOPY, ...args);
    assert.is(result.status, status, result.output);
    assert.match(result.stderr, /^nocopy: [^\n]*\n$/);
    assert.match(result.stderr, message);
  }
});

test("build takes -p, tsc's options and the entry's, and warns of transformers that it cannot run", () => {
  const plugins = [{ ...PLUGIN, inline: false }, { transform: "other" }];
  const project = create({ ...SOURCES, "tsconfig.app.json": tsconfig({ plugins }) });
  const result = project.node(NOCOPY, "build", "-p", "tsconfig.app.json", "--outDir", "out");
  succeeds(result);
  assert.match(result.stderr, /^nocopy: warning: tsconfig.app.json also names the transformer 'other'/);
  assert.is(succeeds(project.node("out/main.js")), reportFor(VERSIONS[0]));
  assert.match(project.read("out/report.js"), "local.b");
});

test("build --noEmit reports a layout error once, at its field, with no plugin entry", () => {
  const config = tsconfig({ plugins: undefined });
  const project = create({ ...SOURCES, "src/header.ts": header(BAD_FIELDS), "tsconfig.json": config });
  const result = project.node(NOCOPY, "build", "--noEmit");
  fails(result, LAYOUT_ERROR);
  assert.match(result.stdout, /^src\/header\.ts\(2,49\): error TS\d+: [^\n]*\n$/);
  assert.is(result.status, 1);
  assert.not(project.has("dist"));
});

test("layout reads a file through its tsconfig", () => {
  const project = create({
    "tsconfig.json": tsconfig({ paths: { "#sizes": ["./src/sizes.ts"] } }),
    "src/sizes.ts": `export type { u32 as Wide } from "nocopy";`,
    "tools/header.ts": header("a: Wide; b: u8", `import type { Wide } from "#sizes";`),
  });
  assert.match(succeeds(project.node(NOCOPY, "layout", "tools/header.ts", "Header")), /^Header\b.* 5 bytes/);
});

test.run();
