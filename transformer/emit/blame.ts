// Measuring says only that a value is cut short. On the way to the error, this finds the list item that is.
import { contains } from "../layout/graph.js";
import type { Node } from "../layout/model.js";
import { enter, type Kind, type Site } from "./site.js";

/** Whether this is or holds a list whose items vary in size. */
export function hasVariableItems(node: Node): boolean {
  return contains(node, (each) => each.kind === "list" && each.item.size === undefined);
}

export function blameItem(type: Node, outer: Site, kindOf: (node: Node) => Kind<Node>): string {
  if (!hasVariableItems(type)) return "";
  const [node, site] = enter(type, outer);
  return kindOf(node).blame?.(node, site) ?? "";
}
