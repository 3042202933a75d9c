import type { InversionListNode } from "../../layout/model.js";
import { runtime, type Kind, type Site } from "../site.js";
import { staged } from "../staging.js";
import { plus, quote } from "../text.js";

function call(helper: string, node: InversionListNode, site: Site, subject: string): string {
  return `${runtime(site, helper)}(${subject}, { version: ${quote(node.version)} }, ${site.path})`;
}

/** Parsing validates every boundary, and the stored size. */
function parse(node: InversionListNode, site: Site): string {
  return call("inversionList", node, site, `${runtime(site, "span")}(${site.data}, ${site.at}, ${site.end})`);
}

/** An inversion list is little-endian whatever holds it, so flipping leaves it alone. */
export const inversionList: Kind<InversionListNode> = {
  read: parse,
  decode: (node, site) => `${parse(node, site)}.$plain()`,
  prepare: (node, value, site, checks) =>
    staged(call("encodeInversionList", node, site, value), undefined, site, checks),
  measure: (node, site) => `Math.max(${site.end}, ${plus(site.at, node.minSize)})`,
  walk: (node, site, pass) => (pass === "validate" ? `${parse(node, site)};` : ""),
};
