// How far outside its own bytes a value reads. A stream has to have those bytes at hand too.
import { readsRest } from "./formula/terms.js";
import { contains, nodesIn } from "./graph.js";
import { hasOptionalTerminator } from "./kinds/delimited.js";
import type { Node } from "./model.js";
import { holdsAt, needsOf } from "./needs.js";
import { describe } from "./traits.js";

function dependsOnEnd(node: Node): boolean {
  const { formula } = describe(node);
  return node.takesRest || hasOptionalTerminator(node) || (formula !== undefined && readsRest(formula));
}

/** The runtime's `~reach`. */
export function reachOf(node: Node): "source" | "rest" | "terminator" | undefined {
  if (contains(node, (each) => each.kind === "at" && each.from === "source")) return "source";
  if (holdsAt(node)) return "rest";
  if (!needsOf(node).quantities.has("limit")) return undefined;
  return [...nodesIn(node, ({ kind }) => kind !== "sized")].some(dependsOnEnd) ? "rest" : "terminator";
}
