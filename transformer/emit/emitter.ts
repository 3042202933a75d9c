import { invoke } from "../code/expressions.js";
import { plus } from "../code/offsets.js";
import { block, returns } from "../code/statements.js";
import { contains } from "../layout/graph.js";
import type { Node, ScalarNode } from "../layout/model.js";
import { hasFormulas, isFormat } from "../layout/needs.js";
import { isScalar } from "../layout/traits.js";
import { rooted } from "./context.js";
import { encodeOutermost, putPrepared, rewrite } from "./formats/output.js";
import { isRestTraced, isToured, tourOver, tracedRest } from "./formats/tour.js";
import { bytes } from "./kinds/bytes.js";
import { conditional } from "./kinds/conditional.js";
import { counted } from "./kinds/counted.js";
import { padded, terminated } from "./kinds/delimited.js";
import { elsewhere } from "./kinds/elsewhere.js";
import { inversionList } from "./kinds/inversion-list.js";
import { list } from "./kinds/list.js";
import { littleIf } from "./kinds/little-if.js";
import { option } from "./kinds/option.js";
import { ordered } from "./kinds/ordered.js";
import { pad } from "./kinds/pad.js";
import { ref } from "./kinds/ref.js";
import { restricted } from "./kinds/restricted.js";
import { scalar } from "./kinds/scalar.js";
import { sized } from "./kinds/sized.js";
import { hasVariableItems } from "./kinds/sizing.js";
import { overlay, struct } from "./kinds/struct.js";
import { switched } from "./kinds/switched.js";
import { tagged } from "./kinds/tagged.js";
import { text } from "./kinds/text.js";
import { tuple } from "./kinds/tuple.js";
import { until } from "./kinds/until.js";
import { varint } from "./kinds/varint.js";
import { vector } from "./kinds/vector.js";
import { layoutValue } from "./layout-code.js";
import type { Module } from "./module.js";
import { outlineValue, UNROLLED } from "./outline.js";
import { endOf, enter, VALUE } from "./place.js";
import { staged } from "./staging.js";
import { securingLoans, stashed, stashWhole } from "./stashing.js";
import type { Emitter, Kind } from "./types.js";
import { viewClass } from "./view-class.js";
import { overwrite, writeNew } from "./write.js";

const containers: { readonly [N in Exclude<Node, ScalarNode> as N["kind"]]: Kind<N> } = {
  pad,
  bytes,
  text,
  list,
  counted,
  until,
  sized,
  if: conditional,
  switch: switched,
  at: elsewhere,
  varint,
  restricted,
  option,
  ordered,
  littleIf,
  struct,
  tuple,
  tagged,
  ref,
  vector,
  inversionList,
};

function kindOf(node: Node): Kind<Node> {
  if (isScalar(node)) return scalar;
  if (node.kind === "sized" && node.terminator) return terminated;
  if (node.kind === "sized" && node.padding) return padded;
  return node.kind === "struct" && node.overlay ? overlay : containers[node.kind];
}

/** Whether a node is written by the runtime's `Output`. Vectors have formulas only in items that they encode apart. */
function isPut(node: Node): boolean {
  return hasFormulas(node) && kindOf(node).put !== undefined;
}

export function createEmitter(module: Module): Emitter {
  const emit: Emitter = {
    module,
    read: (node, place) => kindOf(node).read(node, rooted(node, place)),
    decode: (node, place) => kindOf(node).decode(node, rooted(node, place)),
    measure: (node, place) =>
      node.size === undefined ? kindOf(node).measure(node, rooted(node, place)) : plus(place.at, node.size),

    blame(node, place) {
      const goesInside =
        node.size === undefined && (place.isInFormat || isFormat(node) || hasVariableItems(node));
      return block(goesInside && kindOf(node).blame(node, rooted(node, place)));
    },

    walk: (node, place, pass) => block(kindOf(node).walk(node, rooted(node, place), pass)),
    flipReads: (root) => !isFormat(root) && contains(root, (node) => kindOf(node).flipReads(node)),

    prepare(node, value, place, checks, unrolled) {
      const kind = kindOf(node);
      if (!kind.prepare || (isFormat(node) && isPut(node)))
        return staged(emit.stage(node, value, place), node.size, place, checks);
      // Unrolling every nested struct could double the code at each level.
      const isLarge = "fields" in node && node.weight > (place.isRare ? 1 : UNROLLED) && !unrolled;
      if (isLarge) return stashed(stashWhole(node, value, place), node.size, place, checks);
      return securingLoans(place, (inner) => kind.prepare!(node, value, inner, checks));
    },

    stage: (node, value, place) =>
      outlineValue("stage", node, value, place, (inner) => {
        if (isFormat(node) && isPut(node)) return returns(encodeOutermost(node, VALUE, inner));
        return kindOf(node).stage?.(node, VALUE, inner) ?? writeNew(node, VALUE, inner);
      }),

    put: (node, value, place, output) => [
      isPut(node)
        ? kindOf(node).put!(node, value, place, output)
        : putPrepared(node, value, place, output)[0],
      isRestTraced(node) && invoke(output, "expectRest", place.at),
    ],

    write(type, value, outer) {
      const [node, place] = enter(type, rooted(type, outer));
      const own = kindOf(node).write?.(node, value, place);
      if (own) return own;
      return isPut(node) ? rewrite(node, value, place, endOf(node, place)) : overwrite(node, value, place);
    },

    tour(node, outer, tour) {
      const place = rooted(node, outer);
      const end =
        (isToured(node, tour) ? kindOf(node).tour?.(node, place, tour) : undefined) ??
        tourOver(node, place, tour);
      return tour === "check" && isRestTraced(node) ? tracedRest(end, place) : end;
    },

    viewClass: (node, backing) => viewClass(emit, node, backing),
    layout: (node) => layoutValue(emit, node),
  };
  return emit;
}
