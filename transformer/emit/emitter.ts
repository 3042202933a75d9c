import { plus } from "../code/offsets.js";
import { block } from "../code/statements.js";
import { contains } from "../layout/graph.js";
import type { Node, ScalarNode } from "../layout/model.js";
import { isScalar } from "../layout/traits.js";
import { bytes } from "./kinds/bytes.js";
import { counted } from "./kinds/counted.js";
import { inversionList } from "./kinds/inversion-list.js";
import { list } from "./kinds/list.js";
import { option } from "./kinds/option.js";
import { ordered } from "./kinds/ordered.js";
import { pad } from "./kinds/pad.js";
import { ref } from "./kinds/ref.js";
import { scalar } from "./kinds/scalar.js";
import { hasVariableItems } from "./kinds/sizing.js";
import { overlay, struct } from "./kinds/struct.js";
import { tagged } from "./kinds/tagged.js";
import { text } from "./kinds/text.js";
import { tuple } from "./kinds/tuple.js";
import { vector } from "./kinds/vector.js";
import { layoutValue } from "./layout-code.js";
import type { Module } from "./module.js";
import { outlineValue, UNROLLED } from "./outline.js";
import { VALUE } from "./place.js";
import { staged } from "./staging.js";
import type { Emitter, Kind } from "./types.js";
import { viewClass } from "./view-class.js";
import { writeNew } from "./write.js";

const containers: { readonly [N in Exclude<Node, ScalarNode> as N["kind"]]: Kind<N> } = {
  pad,
  bytes,
  text,
  list,
  counted,
  option,
  ordered,
  struct,
  tuple,
  tagged,
  ref,
  vector,
  inversionList,
};

function kindOf(node: Node): Kind<Node> {
  if (isScalar(node)) return scalar;
  return node.kind === "struct" && node.overlay ? overlay : containers[node.kind];
}

export function createEmitter(module: Module): Emitter {
  const emit: Emitter = {
    module,
    read: (node, place) => kindOf(node).read(node, place),
    decode: (node, place) => kindOf(node).decode(node, place),
    measure: (node, place) =>
      node.size === undefined ? kindOf(node).measure(node, place) : plus(place.at, node.size),
    blame: (node, place) => block(hasVariableItems(node) && kindOf(node).blame(node, place)),
    walk: (node, place, pass) => block(kindOf(node).walk(node, place, pass)),
    flipReads: (root) => contains(root, (node) => kindOf(node).flipReads(node)),

    prepare(node, value, place, checks, unrolled) {
      // Unrolling every nested struct could double the code at each level.
      const isStaged = "fields" in node && node.weight > UNROLLED && !unrolled;
      const prepared = isStaged ? undefined : kindOf(node).prepare?.(node, value, place, checks);
      return prepared ?? staged(emit.stage(node, value, place), node.size, place, checks);
    },

    stage: (node, value, place) =>
      outlineValue(
        "stage",
        node,
        value,
        place,
        (inner) => kindOf(node).stage?.(node, VALUE, inner) ?? writeNew(node, VALUE, inner),
      ),

    viewClass: (node, backing) => viewClass(emit, node, backing),
    layout: (node) => layoutValue(emit, node),
  };
  return emit;
}
