// Puts work under the runtime's limit on growth, where a layout lets a value be much larger than its bytes.
// That also turns the end of the stack into an error of ours.
import { arrow, returns } from "../../code/statements.js";
import type { Code, Offset } from "../../code/tree.js";
import { childrenOf, contains, holdsCycle } from "../../layout/graph.js";
import type { Node } from "../../layout/model.js";
import { holdsAt, isFormat, needsOf } from "../../layout/needs.js";
import { runtime } from "../place.js";
import type { Place } from "../types.js";

/** Whether each item may have a size of its own, and so any may take no bytes. */
export function mayBeEmpty(item: Node): boolean {
  return item.minSize === 0 && needsOf(item).quantities.has("index");
}

function hasEmptyItems(node: Node): boolean {
  return isFormat(node) && contains(node, (each) => each.kind === "list" && mayBeEmpty(each.item));
}

/** Whether measuring a node can recurse. It steps over a `Sized` and an `At`. */
function measuresCycle(node: Node, around = new Set<Node>(), done = new Set<Node>()): boolean {
  if (around.has(node)) return true;
  if (!holdsCycle(node) || node.kind === "sized" || node.size !== undefined || done.has(node)) return false;
  done.add(node);
  const within = new Set([...around, node]);
  return childrenOf(node).some((child) => measuresCycle(child, within, done));
}

/** Whether measuring a node needs a limit, as bad input could make it take very long or overflow the stack. */
export function limitsMeasuring(node: Node): boolean {
  return hasEmptyItems(node) || measuresCycle(node);
}

/** Where a value ends that nothing around it has measured. */
export function measureAnew(node: Node, place: Place): Offset {
  const end = place.scope.emit.measure(node, place);
  return limitsMeasuring(node)
    ? runtime(place, "limitGrowth", place.data, place.path, arrow([], returns(end)))
    : end;
}

/** `work` visits all of the value, and may return. */
export function limited(node: Node, place: Place, work: Code): Code {
  return holdsAt(node) || holdsCycle(node) || hasEmptyItems(node)
    ? returns(runtime(place, "limitGrowth", place.data, place.path, arrow([], work)))
    : work;
}
