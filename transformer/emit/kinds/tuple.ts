import type { TupleNode } from "../../layout/model.js";
import { probe } from "../numbers.js";
import { outline } from "../outline.js";
import { blameField, findField, segmentStart } from "../segments.js";
import { runtime, type Kind, type Site } from "../site.js";
import { lines } from "../text.js";
import { writeInPlace } from "../write.js";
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

/** On a buffer that is gone, the probe fails just as the inlined access of a single member does. */
function readValues(node: TupleNode, site: Site): string {
  const values = valuesOf("read", node, site);
  return node.size ? `(${probe(site, String(node.size))}, ${values})` : values;
}

/** The body of a function that gives the values in an array whose members can be written. */
function writableArray(node: TupleNode, site: Site): string {
  const cases = node.fields.map((field, index) => {
    const [setup, place] = findField(node, field, site);
    return lines(
      `case ${index}: {`,
      ...setup.map((step) => `${step};`),
      writeInPlace(field.type, "value", place),
      `return ${site.scope.emit.read(field.type, place)};\n}`,
    );
  });
  const write = lines("(index, value) => {\nswitch (index) {", ...cases, "}\n}");
  return `return ${runtime(site, "tuple")}(${readValues(node, site)}, ${write});`;
}

export const tuple: Kind<TupleNode> = {
  read: (node, site) =>
    site.isOnlyRead
      ? readValues(node, site)
      : outline("tuple", node, site, (inner) => writableArray(node, inner)),

  decode: (node, site) => valuesOf("decode", node, site),

  prepare(node, value, site, checks) {
    checks.push(`${runtime(site, "count")}(${value}, ${node.fields.length}, ${site.path});`);
    return prepareFields(node, value, site, checks);
  },

  measure: (node, site) => segmentStart(node, site, 0),

  blame: blameField,

  walk: (node, site, pass) => walkFields(node, site, pass),
};
