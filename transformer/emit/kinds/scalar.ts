import { unitOf } from "../../layout/kinds/sequences.js";
import type { Literal, Node, ScalarNode } from "../../layout/model.js";
import { bitsOf } from "../../layout/numbers.js";
import { unordered } from "../../layout/queries.js";
import { swap } from "../numbers.js";
import { endOf } from "../place.js";
import { checkScalar, readScalar, storeScalar } from "../scalar-access.js";
import { scalarOf } from "../scalars.js";
import type { Kind } from "../types.js";
import { fixedOrRest } from "./sizing.js";

/** The only value that a type can hold, which `encode` and `alloc` fill in. */
export function soleValue(type: Node): Literal | undefined {
  const node = unordered(type);
  if (node.kind === "const") return node.value;
  if (node.kind === "sized" || node.kind === "littleIf") return soleValue(node.content);
  return "values" in node && node.values.length === 1 ? node.values[0] : undefined;
}

export const scalar: Kind<ScalarNode> = {
  ...fixedOrRest,

  read: (node, place) => readScalar(node, place),

  decode: (node, place) => readScalar(node, place),

  prepare(node, value, place, checks) {
    checks.push(checkScalar(node, place, value));
    return { size: node.minSize, commit: (address) => storeScalar(node, { ...place, ...address }, value) };
  },

  walk(node, place, pass) {
    if (pass === "validate") return scalarOf(node).isValid && readScalar(node, place);
    if (pass === "fill") {
      const value = soleValue(node);
      return value !== undefined && storeScalar(node, place, value);
    }
    // Bit fields are flipped a run at a time, by their struct.
    if (bitsOf(node)) return undefined;
    const storage = node.kind === "const" ? node.storage : node;
    return swap(place, endOf(node, place), storage.kind === "text" ? unitOf(storage.encoding) : node.minSize);
  },
};
