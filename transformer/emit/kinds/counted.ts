import type { CountedNode, ListNode } from "../../layout/model.js";
import { asLength, readLength, withoutWrapping } from "../lengths.js";
import { shift, type Kind, type Site } from "../site.js";
import { lines, pathTo, plus } from "../text.js";
import { blameItems, measureItems } from "./list.js";

export function contentSite(node: CountedNode, site: Site): Site {
  return { ...shift(site, node.minSize), count: undefined };
}

function measureContent(node: CountedNode, site: Site, count: string): string {
  const inner = contentSite(node, site);
  return node.content.kind === "list" ? measureItems(node.content, inner, count) : plus(inner.at, count);
}

export const counted: Kind<CountedNode> = {
  read: (node, site) => site.scope.emit.read(node.content, contentSite(node, site)),

  decode: (node, site) => site.scope.emit.decode(node.content, contentSite(node, site)),

  prepare(node, value, site, checks) {
    const { emit } = site.scope;
    const content = emit.prepare(node.content, value, site, checks);
    if (!node.prefix) return content;
    const length = site.scope.name("length");
    checks.push(`const ${length} = ${asLength(node.prefix, content.count!)};`);
    const prefixSite = { ...site, path: pathTo(site.path, ".length") };
    const prefix = emit.prepare(withoutWrapping(node.prefix), length, prefixSite, checks);
    return {
      size: plus(content.size, node.minSize),
      commit: (target) => lines(prefix.commit(target), content.commit(shift(target, node.minSize))),
    };
  },

  measure(node, site) {
    if (!node.prefix) return measureContent(node, site, site.count!);
    const start = plus(site.at, node.minSize);
    return `(${start} > ${site.end} ? ${start} : ${measureContent(node, site, readLength(node.prefix, site))})`;
  },

  blame(node, site) {
    const inner = contentSite(node, site);
    const count = node.prefix ? readLength(node.prefix, site) : site.count;
    return `if (${inner.at} <= ${site.end}) ${blameItems(node.content as ListNode, inner, count)}`;
  },

  walk(node, site, pass) {
    const { emit } = site.scope;
    return lines(
      node.prefix && emit.walk(node.prefix, site, pass),
      emit.walk(node.content, contentSite(node, site), pass),
    );
  },
};
