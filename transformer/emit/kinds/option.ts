import type { OptionNode } from "../../layout/model.js";
import { loadInteger, storeInteger } from "../numbers.js";
import { endOf, runtime, shift, type Kind, type Site } from "../site.js";
import { lines, plus } from "../text.js";

function isPresent(site: Site): string {
  return `${loadInteger(site, 1)} === 1`;
}

/** `null` if the option is properly absent; otherwise an error. */
function absent(node: OptionNode, site: Site): string {
  const end = endOf(node, site);
  const isEmpty = node.size === undefined ? ` && ${end} === ${plus(site.at, 1)}` : "";
  const expected = `"1 and a value, or 0 and ${node.size === undefined ? "nothing more" : "zeroes"}"`;
  const stored = `${runtime(site, "copy")}(${site.data}, ${site.at}, Math.min(${end}, ${plus(site.at, 16)}))`;
  const isAbsent = `${runtime(site, "isZero")}(${site.data}, ${site.at}, ${end})${isEmpty}`;
  return `(${isAbsent} ? null : ${runtime(site, "invalid")}(${site.path}, ${stored}, ${expected}))`;
}

function valueOf(how: "read" | "decode", node: OptionNode, site: Site): string {
  const content = site.scope.emit[how](node.content, shift(site, node.contentOffset));
  return `(${isPresent(site)} ? ${content} : ${absent(node, site)})`;
}

export const option: Kind<OptionNode> = {
  read: (node, site) => valueOf("read", node, site),

  decode: (node, site) => valueOf("decode", node, site),

  stage(node, site) {
    const checks: string[] = [];
    const content = site.scope.emit.prepare(node.content, "value", site, checks);
    const target = { backing: "bytes", data: "data", at: "0", known: "zero" } as const;
    return lines(
      `if (value === null) return new Uint8Array(${node.minSize});`,
      ...checks,
      `const data = new Uint8Array(${plus(content.size, node.contentOffset)});`,
      `${storeInteger({ ...site, ...target }, 1, "1")};`,
      content.commit(shift(target, node.contentOffset)),
      "return data;",
    );
  },

  measure(node, site) {
    const start = plus(site.at, 1);
    const content = site.scope.emit.measure(node.content, shift(site, 1));
    // With a bad tag, the place of everything after it is unknown.
    const invalid = `${runtime(site, "invalid")}(${site.path}, ${loadInteger(site, 1)}, "0 or 1")`;
    const none = `${loadInteger(site, 1)} === 0 ? ${node.takesRest ? site.end : start} : ${invalid}`;
    return `(${start} > ${site.end} ? ${start} : ${isPresent(site)} ? ${content} : ${none})`;
  },

  blame: (node, site) =>
    `if (${site.at} < ${site.end} && ${isPresent(site)}) ${site.scope.emit.blame(node.content, shift(site, 1)) || ";"}`,

  walk(node, site, pass) {
    if (pass === "fill") return "";
    const content = site.scope.emit.walk(node.content, shift(site, node.contentOffset), pass);
    const present = `if (${isPresent(site)}) {\n${content}\n}`;
    return pass === "validate" ? `${present} else ${absent(node, site)};` : content && present;
  },
};
