// Sends each node to the traits of its kind.
import type { Description, LeafTraits, Traits } from "./description.js";
import { collectionTraits } from "./kinds/collections.js";
import { compositeTraits } from "./kinds/composites.js";
import { formatTraits } from "./kinds/formats.js";
import { scalarTraits } from "./kinds/scalars.js";
import { sequenceTraits } from "./kinds/sequences.js";
import type { Literal, Node, ScalarNode, TextNode } from "./model.js";

export type Leaf = ScalarNode | TextNode;

const traits: { readonly [N in Node as N["kind"]]: N extends Leaf ? LeafTraits<N> : Traits<N> } = {
  ...scalarTraits,
  ...sequenceTraits,
  ...compositeTraits,
  ...collectionTraits,
  ...formatTraits,
};

export function isScalar(node: Node): node is ScalarNode {
  return node.kind in scalarTraits;
}

export function describe(node: Node): Description {
  return (traits[node.kind] as Traits<Node>).describe(node);
}

/** Makes a struct, or the structs in a container, take the byte order around it. */
export function withoutOwnOrder(node: Node): Node {
  return (traits[node.kind] as Traits<Node>).withoutOwnOrder(node, withoutOwnOrder);
}

/** Completes "it takes …". */
export function expectation(node: Leaf): string {
  return (traits[node.kind] as LeafTraits<Leaf>).expectation(node);
}

export function canHold(node: Leaf, value: Literal): boolean {
  return (traits[node.kind] as LeafTraits<Leaf>).canHold(node, value);
}
