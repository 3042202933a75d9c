// The code behind the command `nocopy inspect`. What it reports to is in `hosts/cli/inspect/inspector.ts`.
import { name } from "../../code/expressions.js";
import { arrow, returns } from "../../code/statements.js";
import type { Name } from "../../code/tree.js";
import type { Node } from "../../layout/model.js";
import { tourPart } from "../formats/tour.js";
import { openSource } from "../open.js";
import { declareFunction } from "../outline.js";
import { runtime } from "../place.js";
import type { Emitter } from "../types.js";

/** A function of a source and a byte order, which tours the value at its start and gives where that ends. */
export function inspect(emit: Emitter, node: Node): Name {
  const [source, endian] = [name("source"), name("endian")];
  return declareFunction(emit, "inspectWhole", node, "view", [source, endian], (scope) => {
    const { code, place } = openSource(node, "view", { source, endian }, scope);
    const tour = tourPart(node.name, node, { ...place, isInFormat: true }, "inspect");
    return [code, returns(runtime(place, "limitGrowth", place.data, place.path, arrow([], returns(tour))))];
  });
}
