import type { Node } from "../../layout/model.js";
import { endsInNumber, tagOf } from "../../layout/queries.js";
import { isOffset, requireBytes, requireValue } from "../open.js";
import { enter, fieldSite, type Site } from "../site.js";
import { lines, plus } from "../text.js";

/** Data of another format has lengths that mean nothing, so a leading constant is checked before they are. */
function checkMagic(type: Node, outer: Site): string {
  const [node, site] = enter(type, outer);
  if (node.kind !== "struct" || node.size !== undefined || !tagOf(node)) return "";
  const [first] = node.fields;
  const isThere = [isOffset(site.at), `${plus(site.at, node.segments[0])} <= ${site.end}`]
    .filter(Boolean)
    .join(" && ");
  return `if (${isThere}) ${site.scope.emit.walk(first.type, fieldSite(node, first, site), "validate")}`;
}

function withinBounds(node: Node, source: Site, work: (site: Site) => string): string {
  const { statements, site } = requireValue(node, source);
  return lines(checkMagic(node, source), statements, work({ ...site, known: "present" }));
}

export function decode(node: Node, source: Site): string {
  const copy = (site: Site): string => `return ${site.scope.emit.decode(node, site)};`;
  if (!endsInNumber(node)) return withinBounds(node, source, copy);
  return requireBytes(source, String(node.size), copy({ ...source, known: "present" }));
}

export function validate(node: Node, source: Site): string {
  return withinBounds(node, source, (site) => site.scope.emit.walk(node, site, "validate"));
}
