// Adds a kind of node to the model and nothing else. The type checker must then ask for all the rest.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { root } from "../support/paths.js";

const folder = join(root, "transformer");
const config = ts.getParsedCommandLineOfConfigFile(join(folder, "tsconfig.json"), { noEmit: true }, ts.sys);
const nameOf = (file) => relative(folder, file).replaceAll("\\", "/");
const parsed = new Map();

/** The files with type errors once `union` has a new member. */
function filesAskedFor(union) {
  const host = ts.createCompilerHost(config.options);
  const { getSourceFile } = host;
  host.getSourceFile = (file, version) => {
    if (nameOf(file) !== "layout/model.ts")
      return parsed.get(file) ?? parsed.set(file, getSourceFile(file, version)).get(file);
    const model = readFileSync(file, "utf8").replace(new RegExp(`type ${union} =[\\s|]*`), "$&NewNode | ");
    return ts.createSourceFile(
      file,
      `${model}export interface NewNode extends Metrics { readonly kind: "new" }`,
      version,
    );
  };
  const program = ts.createProgram(config.fileNames, config.options, host);
  return [...new Set(program.getSemanticDiagnostics().map(({ file }) => nameOf(file.fileName)))].sort();
}

test("a new scalar is asked for in its traits, its field type and its code", () => {
  assert.equal(filesAskedFor("ScalarNode"), [
    "analyze/scalar-types.ts",
    "emit/scalars.ts",
    "layout/kinds/scalars.ts",
  ]);
});

test("a new container likewise", () => {
  assert.equal(filesAskedFor("Node"), ["analyze/container-types.ts", "emit/emitter.ts", "layout/traits.ts"]);
});

test.run();
