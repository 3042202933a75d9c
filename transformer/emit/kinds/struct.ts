import type { StructNode } from "../../layout/model.js";
import { dataFields } from "../../layout/queries.js";
import { blameField, segmentStart } from "../segments.js";
import { endOf, enter, fieldSite, runtime, type Kind, type Site } from "../site.js";
import { key, lines, quote } from "../text.js";
import { writeNew } from "../write.js";
import { prepareFields } from "./fields-check.js";
import { collect, walkFields } from "./fields.js";

function inside(node: StructNode, site: Site): Site {
  return enter(node, site)[1];
}

function newView(node: StructNode, site: Site): string {
  const end = node.size === undefined ? site.end : "0";
  const rest =
    node.endian === "dynamic" ? `, ${end}, ${site.little}` : node.size === undefined ? `, ${end}` : "";
  return `new ${site.scope.emit.viewClass(node, site.backing)}(${site.data}, ${site.at}${rest})`;
}

export const struct: Kind<StructNode> = {
  read: newView,

  decode: (node, site) =>
    collect("decode", node, inside(node, site), (fields) => {
      const properties = fields.map(
        ([{ name, type }, place]) => `${key(name)}: ${site.scope.emit.decode(type, place)}`,
      );
      return `{\n${properties.join(",\n")}\n}`;
    }),

  prepare(node, value, site, checks) {
    const refusal = site.onMisfit ?? `${runtime(site, "range")}(${site.path}, ${value}, "an object")`;
    checks.push(`if (typeof ${value} !== "object" || ${value} === null) ${refusal};`);
    return prepareFields(node, value, inside(node, site), checks);
  },

  measure: (node, site) => segmentStart(node, inside(node, site), 0),

  blame: blameField,

  walk(node, site, pass) {
    // Whichever order a dynamic layout is read in, the structs in it that have their own are read in theirs.
    return pass === "flip-dynamic" && node.endian !== "dynamic"
      ? ""
      : walkFields(node, inside(node, site), pass);
  },
};

/** No member of an overlay is known to be the live one, so it is copied as bytes, and no pass enters it. */
export const overlay: Kind<StructNode> = {
  read: newView,

  decode: (node, site) => `${runtime(site, "copy")}(${site.data}, ${site.at}, ${endOf(node, site)})`,

  stage(node, site) {
    const fields = dataFields(node);
    const names = fields.map(({ name }) => quote(name));
    const members = fields.map((field, i) =>
      lines(
        `if (given === ${names[i]}) {`,
        "const member = value[given];",
        writeNew(field.type, "member", fieldSite(node, field, inside(node, site)), node.size),
        "}",
      ),
    );
    const given = `${runtime(site, "overlayInput")}(value, ${node.size}, [${names.join(", ")}], ${site.path})`;
    return lines(`const given = ${given};`, ...members, "return given;");
  },
};
