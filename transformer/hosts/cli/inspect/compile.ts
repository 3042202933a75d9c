// Generates the code that tours a layout, and loads it into this process.
import { createRequire } from "node:module";
import { compileFunction } from "node:vm";
import { declare, returns } from "../../../code/statements.js";
import { ts } from "../../../compiler.js";
import { createEmitter } from "../../../emit/emitter.js";
import { INSPECTOR } from "../../../emit/formats/tour.js";
import { Module } from "../../../emit/module.js";
import { inspect } from "../../../emit/operations/inspect.js";
import type { Node } from "../../../layout/model.js";
import { Converter } from "../../../rewrite/convert.js";
import type { Inspector } from "./inspector.js";

type Tour = (source: Uint8Array, endian: string | undefined) => number;

/** Gives a function that reports each value in the source to an inspector. */
export function compileTour(layout: Node): (inspector: Inspector) => Tour {
  const module = new Module(() => false);
  const tour = inspect(createEmitter(module), layout);
  const code = [
    module.constants,
    declare(
      "var",
      module.variables.map((each) => [each]),
    ),
    module.declarations,
    returns(tour),
  ];
  const empty = ts.createSourceFile("inspect.js", "", ts.ScriptTarget.Latest);
  const { transformed } = ts.transform(empty, [
    (context) => (file) => context.factory.updateSourceFile(file, new Converter(context).statements(code)),
  ]);
  const text = ts.createPrinter().printFile(transformed[0]);
  const load = compileFunction(text, [module.runtimeName!.name, INSPECTOR.name]) as (
    runtime: unknown,
    inspector: Inspector,
  ) => Tour;
  const runtime: unknown = createRequire(__filename)("../../../../runtime/index.js");
  return (inspector) => load(runtime, inspector);
}
