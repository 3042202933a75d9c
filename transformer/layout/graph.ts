// Walks over the nodes of a layout. Nodes may be shared, and a struct may hold itself, so each is visited once.
import type { Node } from "./model.js";
import { describe } from "./traits.js";

/** The nodes whose bytes lie within this one's, and the target of an `At`. */
export function childrenOf(node: Node): readonly Node[] {
  const description = describe(node);
  switch (description.form) {
    case "single":
    case "padding":
      return [];
    case "fields":
      return description.of.fields.map((field) => field.type);
    case "items":
    case "encoded":
      return description.item ? [description.item] : [];
    case "union":
      return description.members;
    case "optional":
      return [description.content];
    case "wrapper":
    case "holder":
      return description.prefix ? [description.prefix, description.content] : [description.content];
  }
}

/** The node and all within it, outermost first, but for what lies in a node that `enters` refuses. */
export function* nodesIn(root: Node, enters: (node: Node) => boolean = () => true): Generator<Node> {
  const nodes = new Set([root]);
  for (const node of nodes) {
    yield node;
    if (enters(node)) for (const child of childrenOf(node)) nodes.add(child);
  }
}

/** Whether `test` holds for the node or any within it. */
export function contains(root: Node, test: (node: Node) => boolean): boolean {
  for (const node of nodesIn(root)) if (test(node)) return true;
  return false;
}

/** What the references within a node point at. Each is a function, as it is analysed only when first asked for. */
export function targetsIn(root: Node): (() => Node)[] {
  return [...nodesIn(root)].flatMap((node) => {
    const description = describe(node);
    return (description.form === "encoded" && description.target) || [];
  });
}

/** A number that `combine` works out from those of a node's children. It is infinite where a node holds itself. */
export function fold(combine: (children: number[]) => number): (node: Node) => number {
  const known = new WeakMap<Node, number>();
  const valueOf = (node: Node): number => {
    if (!known.has(node)) {
      // This is what a walk finds that comes back to the node.
      known.set(node, Infinity);
      known.set(node, combine(childrenOf(node).map(valueOf)));
    }
    return known.get(node)!;
  };
  return valueOf;
}

const zeroUnlessCyclic = fold((children) => Math.max(0, ...children));

export function holdsCycle(node: Node): boolean {
  return zeroUnlessCyclic(node) === Infinity;
}

const recursive = new WeakMap<Node, boolean>();

/** Whether a node lies on a cycle, and does not merely hold one. */
export function holdsItself(node: Node): boolean {
  if (!holdsCycle(node)) return false;
  if (!recursive.has(node))
    recursive.set(
      node,
      childrenOf(node).some((child) => contains(child, (each) => each === node)),
    );
  return recursive.get(node)!;
}
