import { unitOf } from "../../layout/kinds/sequences.js";
import type { TextNode } from "../../layout/model.js";
import { swap } from "../numbers.js";
import { endOf, runtime, type Kind, type Site } from "../site.js";
import { staged } from "../staging.js";
import { plus } from "../text.js";

function findNul(node: TextNode, site: Site): string {
  return `${runtime(site, "findNul")}(${site.data}, ${site.at}, ${endOf(node, site)}, ${unitOf(node.encoding)})`;
}

function options(node: TextNode, site: Site): string {
  return `"${node.encoding}", ${node.encoding === "utf16" ? site.little : "false"}, ${site.path}`;
}

function read(node: TextNode, site: Site): string {
  const end = node.takesRest ? site.end : findNul(node, site);
  return `${runtime(site, "readText")}(${site.data}, ${site.at}, ${end}, ${options(node, site)})`;
}

export const text: Kind<TextNode> = {
  read,

  prepare(node, value, site, checks) {
    const encoded = node.takesRest
      ? `${runtime(site, "encodeText")}(${value}, ${options(node, site)})`
      : `${runtime(site, "encodeNulText")}(${value}, ${node.size}, ${options(node, site)})`;
    return staged(encoded, node.size, site, checks);
  },

  measure: (node, site) => (node.terminated ? plus(findNul(node, site), unitOf(node.encoding)) : site.end),

  walk(node, site, pass) {
    if (pass === "validate") return node.encoding === "latin1" ? "" : `${read(node, site)};`;
    return pass === "fill" ? "" : swap(site, endOf(node, site), unitOf(node.encoding));
  },
};
