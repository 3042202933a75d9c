// What kinds share in finding where a value ends.
import { contains } from "../../layout/graph.js";
import type { Node } from "../../layout/model.js";
import type { Sizing } from "../types.js";

/** Whether this is or holds a list whose items vary in size. */
export function hasVariableItems(node: Node): boolean {
  return contains(node, (each) => each.kind === "list" && each.item.size === undefined);
}

/** For a kind that has a fixed size, or else runs to the end of whatever holds it. */
export const fixedOrRest: Sizing<Node> = {
  measure: (_, place) => place.end,
  blame: () => undefined,
  flipReads: () => false,
};
