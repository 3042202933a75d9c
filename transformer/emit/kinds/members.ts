// Finds which member of a tagged union is stored.
import { assign, choose, op, or, sequence } from "../../code/expressions.js";
import { compare, plus } from "../../code/offsets.js";
import type { Expr, Name } from "../../code/tree.js";
import type { Union } from "../../layout/alternatives.js";
import type { ConstNode, StructNode, TaggedNode } from "../../layout/model.js";
import { tagOf } from "../../layout/queries.js";
import { magicDigits, refuseStored, showMagic } from "../magic.js";
import { enter, fieldPlace } from "../place.js";
import { scalarOf } from "../scalars.js";
import type { Place } from "../types.js";

export function tagPlace(member: StructNode, place: Place): Place {
  const [field] = member.fields;
  return enter(field.type, fieldPlace(member, field, enter(member, place)[1]))[1];
}

function tagsOf(node: TaggedNode): ConstNode[] {
  return node.members.map((member) => tagOf(member)!);
}

export function expectedTags(node: TaggedNode): string {
  const digits = magicDigits(tagsOf(node));
  const shown = tagsOf(node).map(({ value }) => showMagic(value, digits));
  return `one of ${shown.join(", ")}`;
}

/** All tags have the same storage and offset, so the first member's says where to look. */
export function loadTag(node: TaggedNode, member: StructNode, union: Place): Expr {
  return scalarOf(tagOf(member)!).load(tagPlace(node.members[0], union));
}

/** Throws for a tag that names no member. */
export function refuseTag(node: TaggedNode, union: Place): Expr {
  const [first] = node.members;
  const place = tagPlace(first, union);
  const stored = scalarOf(tagOf(first)!).show?.(place) ?? loadTag(node, first, union);
  return refuseStored(place, stored, magicDigits(tagsOf(node)), expectedTags(node));
}

export function isTagCut(node: TaggedNode, place: Place): Expr {
  // In the byte order's own bit order, a tag lies in the first bytes of its run.
  const [{ bits, type }] = node.members[0].fields;
  return compare(plus(place.at, bits?.order ? bits.runSize : type.minSize), ">", place.end);
}

/**
 * A selector is the variable that says which member was found. It holds the stored tag if that is a number, so that a
 * `switch` on the tag and the tests within it compare the same value. Otherwise it holds the member's index.
 */
export function isSelectedByTag(node: Union): boolean {
  return !node.isOfCases && tagOf(node.members[0])!.storage.kind !== "text";
}

/** Whether the selector names one of these members. */
export function isSelected(node: Union, selector: Expr, members: readonly StructNode[]): Expr {
  const names = (member: StructNode): Expr =>
    isSelectedByTag(node)
      ? scalarOf(tagOf(member)!).isValid!(selector)
      : op(selector, "===", node.members.indexOf(member));
  return or(...members.map(names));
}

/** Sets the selector, and gives what `each` does for the member that is stored, or else `otherwise`. */
export function selectMember(
  node: TaggedNode,
  place: Place,
  selector: Name,
  each: (member: StructNode) => Expr,
  otherwise: Expr,
): Expr {
  const isByTag = isSelectedByTag(node);
  const branches = node.members.reduceRight((others, member, index) => {
    if (isByTag) return choose(isSelected(node, selector, [member]), each(member), others);
    const isStored = scalarOf(tagOf(member)!).isValid!(loadTag(node, member, place));
    return choose(isStored, sequence([assign(selector, index)], each(member)), others);
  }, otherwise);
  return sequence([isByTag && assign(selector, loadTag(node, node.members[0], place))], branches);
}
