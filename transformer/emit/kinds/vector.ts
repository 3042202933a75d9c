import { invoke } from "../../code/expressions.js";
import type { Expr } from "../../code/tree.js";
import type { VectorNode } from "../../layout/model.js";
import { runtime } from "../place.js";
import { staged } from "../staging.js";
import { formatLiteral } from "../tails.js";
import type { Kind, Place } from "../types.js";
import { fixedOrRest } from "./sizing.js";

function callHelper(helper: string, node: VectorNode, place: Place, subject: Expr): Expr {
  return runtime(
    place,
    helper,
    place.scope.emit.layout(node.item),
    subject,
    formatLiteral(node.format),
    place.path,
  );
}

/** Parsing validates every item. */
function parse(node: VectorNode, place: Place): Expr {
  return callHelper("varZeroVec", node, place, runtime(place, "span", place.data, place.at, place.end));
}

/** A VarZeroVec is little-endian whatever holds it, so flipping leaves it alone. */
export const vector: Kind<VectorNode> = {
  ...fixedOrRest,
  read: parse,
  decode: (node, place) => invoke(parse(node, place), "$plain"),
  prepare: (node, value, place, checks) =>
    staged(callHelper("encodeVarZeroVec", node, place, value), undefined, place, checks),
  walk: (node, place, pass) => pass === "validate" && parse(node, place),
};
