// `nocopy build` on TypeScript 7, against that compiler's own tsc.
import { readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";
import { NOCOPY } from "./support/command.js";
import { fails, Project, succeeds, tsconfig, until } from "./support/project.js";

const TSC = "node_modules/typescript/bin/tsc";

function create(files) {
  return new Project({ "package.json": { type: "module" }, ...files })
    .link("nocopy", root)
    .link("typescript", join(root, "node_modules/typescript-7"));
}

function outputsIn(project, folder) {
  const names = readdirSync(project.path(folder)).sort();
  return Object.fromEntries(names.map((name) => [name, project.read(`${folder}/${name}`)]));
}

function buildsAsTsc(files, options) {
  const project = create({ ...files, "tsconfig.json": tsconfig(options) });
  succeeds(project.node(TSC));
  const expected = outputsIn(project, "dist");
  rmSync(project.path("dist"), { recursive: true });
  succeeds(project.node(NOCOPY, "build"));
  assert.equal(outputsIn(project, "dist"), expected);
}

test("declarations, maps, JSON and the encoding are as from tsc", () => {
  const files = {
    "src/main.ts": `import data from "./data.json" with { type: "json" };
      export { Shape } from "./shape.js"; export const é = "😀" + data.a;`,
    "src/shape.ts": "export interface Shape {}",
    "src/data.json": { a: 1 },
  };
  const maps = { declaration: true, declarationMap: true, inlineSourceMap: true };
  buildsAsTsc(files, { ...maps, emitBOM: true, newLine: "crlf", resolveJsonModule: true });
});

test("an import that only gives an enum its values is dropped", () => {
  buildsAsTsc({
    "src/main.ts": `import { Theirs } from "./theirs.js"; export enum Ours { A = Theirs.A }`,
    "src/theirs.d.ts": "export declare enum Theirs { A = 3 }",
  });
});

test("a const enum is inlined, however it is spelled", () => {
  buildsAsTsc({
    "src/main.ts": `import { Kind } from "./kind.js"; export const kind = Kind.A;`,
    "src/kind.d.ts": "export declare const /* inlined */ enum Kind { A = 1 }",
  });
});

test("a syntax error in the config fails the build", () => {
  const project = create({ "tsconfig.json": `{ "files": ["a.ts"] "include": [] }`, "a.ts": "" });
  fails(project.node(NOCOPY, "build"), /^tsconfig.json\(1,21\): error TS1005: ',' expected/);
});

test("--watch follows files that come and go, and outlives a broken config", async () => {
  const config = tsconfig({}, { files: ["src/main.ts"] });
  const project = create({ "tsconfig.json": config, "src/main.ts": `export { a } from "./a.js";` });
  const job = project.start(NOCOPY, "build", "--watch");
  const after = async (change, report) => {
    job.output = "";
    change();
    await until(
      () => report.test(job.output),
      () => job.output,
    );
  };
  const rename = (from, to) => () => renameSync(project.path(from), project.path(to));
  try {
    await after(() => {}, /Found 1 error/);
    await after(() => project.write({ "src/a.ts": "export const a = 1;" }), /Found 0 errors/);
    await after(rename("src/a.ts", "src/b.ts"), /Found 1 error/);
    await after(rename("src/b.ts", "src/a.ts"), /Found 0 errors/);
    // A file that goes and soon comes back looks just edited, so an edit of an unread file has to count too.
    await after(() => project.write({ "src/main.ts": `export { a } from "./c.js";` }), /Found 1 error/);
    await after(() => project.write({ "src/a.ts": "export const a = 2;" }), /Found 1 error/);
    await after(() => project.write({ "src/c.ts": "export const a = 3;" }), /Found 0 errors/);
    await after(() => project.write({ "tsconfig.json": `{ "files": ["src/main.ts"] ` }), /Found [1-9]/);
    await after(() => project.write({ "tsconfig.json": config }), /Found 0 errors/);
  } finally {
    await job.stop();
  }
});

test.run();
