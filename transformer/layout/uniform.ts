// Items whose size is computed, but from nothing of their own, all have the same size.
import { termsIn } from "./formula/terms.js";
import { childrenOf, holdsCycle } from "./graph.js";
import type { Node } from "./model.js";
import { describe } from "./traits.js";

/** `depth` is how many structs of the item lie around the node. */
function isDecidedOutside(node: Node, depth: number): boolean {
  if (node.size !== undefined) return true;
  if (node.kind === "struct")
    return !node.tails && node.fields.every(({ type }) => isDecidedOutside(type, depth + 1));
  if (node.kind === "ordered") return isDecidedOutside(node.content, depth);
  const { formula } = describe(node);
  if (!formula || node.kind === "until") return false;
  const readsItem = termsIn(formula.term).some((term) =>
    term.op === "path" ? term.origin === "root" || (term.origin as number) < depth : term.op === "variable",
  );
  if (readsItem || node.kind === "sized" || node.kind === "pad") return !readsItem;
  const parts = node.kind === "counted" ? childrenOf(node.content) : childrenOf(node);
  return parts.every(
    (part) => isDecidedOutside(part, depth) && (node.kind !== "counted" || part.size !== undefined),
  );
}

export function hasUniformSize(item: Node): boolean {
  return !holdsCycle(item) && isDecidedOutside(item, 0);
}
