import { plus } from "../../code/offsets.js";
import type { Expr, Offset } from "../../code/tree.js";
import { unitOf } from "../../layout/kinds/sequences.js";
import type { TextNode } from "../../layout/model.js";
import { swap } from "../numbers.js";
import { endOf, runtime } from "../place.js";
import { stashed } from "../stashing.js";
import type { Kind, Place } from "../types.js";
import { fixedOrRest } from "./sizing.js";

function findNul(node: TextNode, place: Place): Offset {
  return runtime(place, "findNul", place.data, place.at, endOf(node, place), unitOf(node.encoding));
}

/** The last arguments of the runtime's functions for text. */
function options({ encoding }: TextNode, place: Place): Expr[] {
  return [encoding, encoding === "utf16" && place.little, place.path];
}

function read(node: TextNode, place: Place): Expr {
  const end = node.takesRest ? place.end : findNul(node, place);
  return runtime(
    place,
    place.isInFormat ? "readTextAt" : "readText",
    place.data,
    place.at,
    end,
    ...options(node, place),
  );
}

export const text: Kind<TextNode> = {
  ...fixedOrRest,

  read,

  decode: read,

  prepare(node, value, place, checks) {
    const encoded = node.takesRest
      ? runtime(place, "stashText", value, ...options(node, place))
      : runtime(place, "stashNulText", value, node.size, ...options(node, place));
    return stashed(encoded, node.size, place, checks);
  },

  measure: (node, place) => (node.terminated ? plus(findNul(node, place), unitOf(node.encoding)) : place.end),

  walk(node, place, pass) {
    if (pass === "validate") return node.encoding !== "latin1" && read(node, place);
    return pass !== "fill" && swap(place, endOf(node, place), unitOf(node.encoding));
  },
};
