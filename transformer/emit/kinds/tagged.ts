import type { ConstNode, StructNode, TaggedNode } from "../../layout/model.js";
import { tagOf } from "../../layout/queries.js";
import { magicDigits, refuseStored, showMagic } from "../magic.js";
import { outline, statement } from "../outline.js";
import { fromJson, scalarOf } from "../scalars.js";
import { enter, fieldSite, runtime, type Kind, type Site } from "../site.js";
import { lines, literal, member as property, plus, quote } from "../text.js";

function tagSite(member: StructNode, site: Site): Site {
  const [field] = member.fields;
  return enter(field.type, fieldSite(member, field, enter(member, site)[1]))[1];
}

function tagsOf(node: TaggedNode): ConstNode[] {
  return node.members.map((member) => tagOf(member)!);
}

function expectedTags(node: TaggedNode): string {
  const digits = magicDigits(tagsOf(node));
  return quote(
    `one of ${tagsOf(node)
      .map(({ value }) => showMagic(value, digits))
      .join(", ")}`,
  );
}

/** Statements that run `each` for the member that the stored tag names. Each must return. */
function dispatch(node: TaggedNode, site: Site, each: (member: StructNode) => string): string {
  // All tags have the same storage and place, so the first member's says where to look.
  const [first] = node.members;
  const place = tagSite(first, site);
  const cases = node.members.map((member) => {
    const tag = scalarOf(tagOf(member)!);
    return `if (${tag.isValid!(tag.load(place))}) {\n${each(member)}\n}`;
  });
  const tag = scalarOf(tagOf(first)!);
  const stored = tag.show?.(place) ?? tag.load(place);
  return lines(...cases, `${refuseStored(place, stored, magicDigits(tagsOf(node)), expectedTags(node))};`);
}

function tagEnd(node: TaggedNode, site: Site): string {
  // In the byte order's own bit order, a tag lies in the first bytes of its run.
  const [{ bits, type }] = node.members[0].fields;
  return plus(site.at, bits?.order ? bits.runSize : type.minSize);
}

function valueOf(how: "read" | "decode" | "measure", node: TaggedNode, site: Site): string {
  return outline(how, node, site, (inner) =>
    lines(
      how === "measure" && `if (${tagEnd(node, inner)} > end) return ${plus(inner.at, node.minSize)};`,
      dispatch(node, inner, (member) => `return ${inner.scope.emit[how](member, inner)};`),
    ),
  );
}

export const tagged: Kind<TaggedNode> = {
  read: (node, site) => valueOf("read", node, site),

  decode: (node, site) => valueOf("decode", node, site),

  stage(node, site) {
    const tagIn = ({ fields: [tag] }: StructNode): string => property("value", tag.name);
    const cases = node.members.map((member) => {
      const tag = tagOf(member)!;
      return `if (${fromJson(tag, tagIn(member), site)} === ${literal(tag.value)}) return ${site.scope.emit.stage(member, "value", site)};`;
    });
    const [first] = node.members;
    return lines(
      `if (typeof value !== "object" || value === null) ${runtime(site, "range")}(${site.path}, value, "an object");`,
      ...cases,
      `${runtime(site, "range")}(${tagSite(first, site).path}, ${tagIn(first)}, ${expectedTags(node)});`,
    );
  },

  measure: (node, site) => valueOf("measure", node, site),

  blame(node, site) {
    const blame = (inner: Site): string =>
      lines(
        `if (${tagEnd(node, inner)} > end) return;`,
        dispatch(node, inner, (member) => lines(inner.scope.emit.blame(member, inner), "return;")),
      );
    return statement(outline("blame", node, site, blame));
  },

  walk(node, site, pass) {
    const { emit } = site.scope;
    if (pass === "fill") return emit.walk(node.members[0], site, pass);
    const walk = (inner: Site): string =>
      dispatch(node, inner, (member) => lines(emit.walk(member, inner, pass), "return;"));
    return statement(outline(pass, node, site, walk));
  },
};
