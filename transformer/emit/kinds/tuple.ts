import type { TupleNode } from "../../layout/model.js";
import { segmentStart } from "../segments.js";
import { runtime, type Kind, type Site } from "../site.js";
import { prepareFields } from "./fields-check.js";
import { collect, walkFields } from "./fields.js";

function valuesOf(how: "read" | "decode", node: TupleNode, site: Site): string {
  const { emit } = site.scope;
  return collect(
    how,
    node,
    site,
    (fields) => `[${fields.map(([{ type }, place]) => emit[how](type, place)).join(", ")}]`,
  );
}

export const tuple: Kind<TupleNode> = {
  read: (node, site) => valuesOf("read", node, site),

  decode: (node, site) => valuesOf("decode", node, site),

  prepare(node, value, site, checks) {
    checks.push(`${runtime(site, "count")}(${value}, ${node.fields.length}, ${site.path});`);
    return prepareFields(node, value, site, checks);
  },

  measure: (node, site) => segmentStart(node, site, 0),

  walk: (node, site, pass) => walkFields(node, site, pass),
};
