// A formula that looks into a nested value may have to walk it again. In a recursive layout, so may the formulas of
// that value, and the time would double with each level.
import { firstName, pathsIn } from "./formula/terms.js";
import { contains, holdsCycle, holdsItself } from "./graph.js";
import type { Node } from "./model.js";
import { holdsAt } from "./needs.js";
import { isAtFixedOffset, unordered } from "./queries.js";
import { pathsReadBy } from "./watched.js";

function walksAgain(node: Node): boolean {
  if (node.kind === "struct") {
    const read = new Set(node.fields.flatMap((field) => pathsReadBy(node, field)).map(firstName));
    return node.fields.some(({ name, type }) => read.has(name) && holdsCycle(type));
  }
  if (node.kind !== "until" || !holdsCycle(node)) return false;
  const item = unordered(node.content.item);
  const leading = item.kind === "struct" ? item.fields.filter(isAtFixedOffset).map(({ name }) => name) : [];
  const paths = pathsIn(node.formula.term).filter(
    ({ origin, steps }) => origin === "item" && steps.length > 0,
  );
  return paths.some((path) => !leading.includes(firstName(path)));
}

const known = new WeakMap<Node, boolean>();

/** Whether the segments of a struct's values are to be remembered. Through an `At`, two may start at one offset. */
export function isWalkedAgain(node: Node): boolean {
  if (!known.has(node)) known.set(node, holdsItself(node) && !holdsAt(node) && contains(node, walksAgain));
  return known.get(node)!;
}
