import type { VectorNode } from "../../layout/model.js";
import { formatLiteral } from "../segments.js";
import { runtime, type Kind, type Site } from "../site.js";
import { staged } from "../staging.js";

function call(helper: string, node: VectorNode, site: Site, subject: string): string {
  const item = site.scope.emit.layout(node.item);
  return `${runtime(site, helper)}(${item}, ${subject}, ${formatLiteral(node.format)}, ${site.path})`;
}

/** Parsing validates every item. */
function parse(node: VectorNode, site: Site): string {
  return call("varZeroVec", node, site, `${runtime(site, "span")}(${site.data}, ${site.at}, ${site.end})`);
}

/** A VarZeroVec is little-endian whatever holds it, so flipping leaves it alone. */
export const vector: Kind<VectorNode> = {
  read: parse,
  decode: (node, site) => `${parse(node, site)}.$plain()`,
  prepare: (node, value, site, checks) =>
    staged(call("encodeVarZeroVec", node, site, value), undefined, site, checks),
  measure: (_, site) => site.end,
  walk: (node, site, pass) => (pass === "validate" ? `${parse(node, site)};` : ""),
};
