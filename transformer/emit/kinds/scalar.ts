import { unitOf } from "../../layout/kinds/sequences.js";
import type { Node, ScalarNode } from "../../layout/model.js";
import { bitsOf } from "../../layout/numbers.js";
import { swap } from "../numbers.js";
import { readScalar, refuseScalar, scalarOf, storeScalar } from "../scalars.js";
import { endOf, type Kind } from "../site.js";
import { literal } from "../text.js";

/** The only value that a type can hold, which `encode` and `alloc` fill in. */
export function soleValue(node: Node): string | undefined {
  if (node.kind === "ordered") return soleValue(node.content);
  if (node.kind === "const") return literal(node.value);
  return node.kind === "enum" && node.values.length === 1 ? literal(node.values[0]) : undefined;
}

export const scalar: Kind<ScalarNode> = {
  read: (node, site) => readScalar(node, site),

  prepare(node, value, site, checks) {
    checks.push(`if (!(${scalarOf(node).fits(value)})) ${site.onMisfit ?? refuseScalar(node, site, value)};`);
    return {
      size: String(node.size),
      commit: (target) => `${storeScalar(node, { ...site, ...target }, value)};`,
    };
  },

  walk(node, site, pass) {
    if (pass === "validate") return scalarOf(node).isValid ? `${readScalar(node, site)};` : "";
    if (pass === "fill") {
      const value = soleValue(node);
      return value ? `${storeScalar(node, site, value)};` : "";
    }
    // Bit fields are flipped a run at a time, by their struct.
    if (bitsOf(node)) return "";
    const storage = node.kind === "const" ? node.storage : node;
    return swap(site, endOf(node, site), storage.kind === "text" ? unitOf(storage.encoding) : node.minSize);
  },
};
