import type { Node, RefNode } from "../../layout/model.js";
import { asLength } from "../lengths.js";
import { loadInteger, swap } from "../numbers.js";
import { readScalar } from "../scalars.js";
import { endOf, runtime, shift, type Kind, type Site } from "../site.js";
import { lines, pathTo, quote } from "../text.js";

function partsOf(node: RefNode): string[] {
  return node.hasLength ? ["offset", "length"] : ["offset"];
}

function partSite(node: RefNode, site: Site, index: number): Site {
  return { ...shift(site, index * node.word.size), path: pathTo(site.path, `.${partsOf(node)[index]}`) };
}

/** The offset and the length, as numbers. A 64-bit one past 2^53 would round, and could reach no buffer. */
function readParts(node: RefNode, site: Site): string[] {
  return partsOf(node).map((_, index) => {
    const place = partSite(node, site, index);
    if (node.word.size < 8) return readScalar(node.word, place);
    const stored = site.scope.temp();
    const invalid = `${runtime(site, "invalid")}(${place.path}, ${stored}, "below 2^53")`;
    return `((${stored} = ${loadInteger(place, 8)}) <= ${Number.MAX_SAFE_INTEGER}n ? Number(${stored}) : ${invalid})`;
  });
}

/** What the runtime calls the target's form, and the layout that it needs for it. */
function describeTarget(node: RefNode): [form: string, layout: Node] {
  const target = node.target();
  if (!node.hasLength) return ["value", target];
  return target.kind === "list" ? ["list", target.item] : ["span", target];
}

export const ref: Kind<RefNode> = {
  read(node, site) {
    const [offset, length] = readParts(node, site);
    const [form, target] = describeTarget(node);
    const layout = `() => ${site.scope.emit.layout(target)}`;
    return `${runtime(site, "ref")}(${quote(form)}, ${layout}, ${offset}, ${length}, ${node.word.size * 8}, ${site.little})`;
  },

  decode: (node, site) =>
    `{ ${readParts(node, site)
      .map((part, i) => `${partsOf(node)[i]}: ${part}`)
      .join(", ")} }`,

  prepare(node, value, site, checks) {
    const parts = partsOf(node).map((part, index) => {
      const held = site.scope.name(part);
      const given = `${value}?.${part}`;
      checks.push(`let ${held} = ${given};`);
      if (node.word.size === 8)
        checks.push(`if (Number.isSafeInteger(${held})) ${held} = ${asLength(node.word, held)};`);
      return site.scope.emit.prepare(node.word, held, partSite(node, site, index), checks);
    });
    return {
      size: String(node.size),
      commit: (target) =>
        lines(...parts.map((part, index) => part.commit(shift(target, index * node.word.size)))),
    };
  },

  walk(node, site, pass) {
    if (pass === "validate") return node.word.size === 8 ? `${readParts(node, site).join(", ")};` : "";
    return pass === "fill" ? "" : swap(site, endOf(node, site), node.word.size);
  },
};
