// The transformer's own modules, which the package does not export.
import { createRequire } from "node:module";
import ts from "typescript";

const require = createRequire(import.meta.url);

/** The exports of these files of `transformer/`, together. */
export function internals(...files) {
  return Object.assign({}, ...files.map((file) => require(`../../dist/cjs/transformer/${file}.js`)));
}

const { Converter, useCompiler } = internals("compiler", "rewrite/convert");
useCompiler(ts);
const converter = new Converter(ts.nullTransformationContext);
const file = ts.createSourceFile("output.js", "", ts.ScriptTarget.Latest);
const print = (node) => ts.createPrinter().printNode(ts.EmitHint.Unspecified, node, file);

export const printExpression = (value) => print(converter.expression(value));
export const printBlock = (code) => converter.statements(code).map(print).join("\n");
