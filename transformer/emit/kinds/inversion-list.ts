import { invoke, name, object } from "../../code/expressions.js";
import { plus } from "../../code/offsets.js";
import type { Expr } from "../../code/tree.js";
import type { InversionListNode } from "../../layout/model.js";
import { runtime } from "../place.js";
import { staged } from "../staging.js";
import type { Kind, Place } from "../types.js";
import { fixedOrRest } from "./sizing.js";

function callHelper(helper: string, { version }: InversionListNode, place: Place, subject: Expr): Expr {
  return runtime(place, helper, subject, object({ version }), place.path);
}

/** Parsing validates every boundary, and the stored size. */
function parse(node: InversionListNode, place: Place): Expr {
  return callHelper("inversionList", node, place, runtime(place, "span", place.data, place.at, place.end));
}

/** An inversion list is little-endian whatever holds it, so flipping leaves it alone. */
export const inversionList: Kind<InversionListNode> = {
  ...fixedOrRest,
  read: parse,
  decode: (node, place) => invoke(parse(node, place), "$plain"),
  prepare: (node, value, place, checks) =>
    staged(callHelper("encodeInversionList", node, place, value), undefined, place, checks),
  measure: (node, place) => invoke(name("Math"), "max", place.end, plus(place.at, node.minSize)),
  walk: (node, place, pass) => pass === "validate" && parse(node, place),
};
