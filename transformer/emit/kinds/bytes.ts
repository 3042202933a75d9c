import type { BytesNode } from "../../layout/model.js";
import { probe, storeInteger } from "../numbers.js";
import { endOf, runtime, shift, type Kind } from "../site.js";
import { staged } from "../staging.js";

// Addresses and hashes are held in variables between check and store, which saves a copy.
const HELD_IN_VARIABLES = 16;

export const bytes: Kind<BytesNode> = {
  read(node, site) {
    const span = `${runtime(site, "span")}(${site.data}, ${site.at}, ${endOf(node, site)})`;
    // On a buffer that is gone, this fails just as the inlined read of a single byte does.
    return node.size && site.backing === "view" ? `(${probe(site, String(node.size))}, ${span})` : span;
  },

  decode: (node, site) => `${runtime(site, "copy")}(${site.data}, ${site.at}, ${endOf(node, site)})`,

  prepare({ size }, value, site, checks) {
    const take = `${runtime(site, "takeBytes")}(${value}, ${size}, ${site.path})`;
    if (!size || size > HELD_IN_VARIABLES) return staged(take, size, site, checks);
    const array = site.scope.name("bytes");
    const held = Array.from({ length: size }, () => site.scope.name("b"));
    checks.push(
      `const ${array} = ${value} instanceof Uint8Array && ${value}.length === ${size} ? ${value} : ${take};`,
      `const ${held.map((byte, i) => `${byte} = ${array}[${i}]`).join(", ")};`,
    );
    return {
      size: String(size),
      commit: (target) =>
        `${held.map((byte, i) => storeInteger(shift({ ...site, ...target }, i), 1, byte)).join(", ")};`,
    };
  },

  measure: (_, site) => site.end,
};
