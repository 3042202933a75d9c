import type { Node } from "../layout/model.js";
import { blameItem } from "./blame.js";
import { bytes } from "./kinds/bytes.js";
import { counted } from "./kinds/counted.js";
import { inversionList } from "./kinds/inversion-list.js";
import { list } from "./kinds/list.js";
import { option } from "./kinds/option.js";
import { ordered } from "./kinds/ordered.js";
import { pad } from "./kinds/pad.js";
import { ref } from "./kinds/ref.js";
import { scalar } from "./kinds/scalar.js";
import { overlay, struct } from "./kinds/struct.js";
import { tagged } from "./kinds/tagged.js";
import { text } from "./kinds/text.js";
import { tuple } from "./kinds/tuple.js";
import { vector } from "./kinds/vector.js";
import { layoutValue } from "./layout-value.js";
import type { Module } from "./module.js";
import { outlineValue, UNROLLED } from "./outline.js";
import type { Emitter, Kind } from "./site.js";
import { staged } from "./staging.js";
import { plus } from "./text.js";
import { viewClass } from "./view-class.js";
import { writeNew } from "./write.js";

const kinds: { [Name in Node["kind"]]: Kind<Extract<Node, { kind: Name }>> } = {
  integer: scalar,
  bits: scalar,
  float: scalar,
  bool: scalar,
  char: scalar,
  enum: scalar,
  const: scalar,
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
  return node.kind === "struct" && node.overlay ? overlay : kinds[node.kind];
}

export function createEmitter(module: Module): Emitter {
  const emit: Emitter = {
    module,
    read: (node, site) => kindOf(node).read(node, site),
    decode: (node, site) => kindOf(node).decode?.(node, site) ?? emit.read(node, site),
    measure: (node, site) =>
      node.size === undefined ? kindOf(node).measure!(node, site) : plus(site.at, node.size),
    blame: (node, site) => blameItem(node, site, kindOf),
    walk: (node, site, pass) => kindOf(node).walk?.(node, site, pass) ?? "",

    prepare(node, value, site, checks, unrolled) {
      // Unrolling every nested struct could double the code at each level.
      const isStaged = "fields" in node && node.weight > UNROLLED && !unrolled;
      const prepared = isStaged ? undefined : kindOf(node).prepare?.(node, value, site, checks);
      return prepared ?? staged(emit.stage(node, value, site), node.size, site, checks);
    },

    stage: (node, value, site) =>
      outlineValue(
        "stage",
        node,
        value,
        site,
        (inner) => kindOf(node).stage?.(node, inner) ?? writeNew(node, "value", inner),
      ),

    viewClass: (node, backing) => viewClass(emit, node, backing),
    layout: (node) => layoutValue(emit, node),
  };
  return emit;
}
