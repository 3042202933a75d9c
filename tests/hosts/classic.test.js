// The entry as a plain transformer, in hosts that do not hand it the program that they emit.
import { createRequire } from "node:module";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";
import { header, reportFor, SOURCES, VERSIONS } from "./support/programs.js";
import { Project, succeeds, tsconfig } from "./support/project.js";

const nocopy = createRequire(import.meta.url)("nocopy/transformer");

const project = new Project({ ...SOURCES, "package.json": { type: "module" }, "tsconfig.json": tsconfig() });
project.link("nocopy", root);

function createProgram() {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
    project.path("tsconfig.json"),
    {},
    ts.sys,
  );
  return ts.createProgram(fileNames, options);
}

const first = createProgram();
const before = [nocopy(first)];

test("a transformer that outlives its program follows the one being emitted", () => {
  project.write({ "src/header.ts": header(VERSIONS[2].fields) });
  createProgram().emit(undefined, undefined, undefined, false, { before });
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[2]));
});

test("generated functions survive a later transformer that builds each block anew", () => {
  const rebuild = (context) => {
    const visit = (node) =>
      ts.isBlock(node)
        ? context.factory.createBlock(ts.visitNodes(node.statements, visit), true)
        : ts.visitEachChild(node, visit, context);
    return visit;
  };
  project.write({ "src/header.ts": header(VERSIONS[1].fields) });
  createProgram().emit(undefined, undefined, undefined, false, {
    before: [...before, rebuild],
    after: [rebuild],
  });
  assert.is(succeeds(project.node("dist/main.js")), reportFor(VERSIONS[1]));
});

test("a file with no types is refused", () => {
  const fileName = project.path("src/open.ts");
  const text = SOURCES["src/open.ts"];
  const refusal = /^nocopy\(foreign-file\): '.*open\.ts' is not part of the program/;
  assert.throws(() => ts.transpileModule(text, { fileName, transformers: { before } }), refusal);
  assert.throws(
    () => ts.transform(ts.createSourceFile(fileName, text, ts.ScriptTarget.ES2022), before),
    refusal,
  );
  assert.throws(() => nocopy(undefined), /needs a ts\.Program/);
});

test.run();
