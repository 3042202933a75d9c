// Values that are one of several types: the cases of a `Switch`, and the members of a union.
import { parseFormula } from "./formula/parse.js";
import { identityOf } from "./identity.js";
import { tagged } from "./kinds/composites.js";
import type { Field, Node, StructNode, SwitchNode, TaggedNode } from "./model.js";
import { hasFormulas } from "./needs.js";
import { isPlainNumber } from "./numbers.js";
import { dataFields, isAtFixedOffset, unordered } from "./queries.js";

/** A tagged union or, with `isOfCases`, the structs that some cases of a `Switch` hold. Those need have no tag. */
export interface Union extends TaggedNode {
  readonly isOfCases?: true;
}

const known = new WeakMap<SwitchNode, SwitchNode>();

/** The same cases, with no formula to speak of. Code for these serves every `Switch` that has them. */
export function casesOf(node: SwitchNode): SwitchNode {
  if (!known.has(node)) known.set(node, { ...node, name: "Cases", formula: parseFormula("0") });
  return known.get(node)!;
}

/** The different types among these cases, each with the indices of the cases that have it. */
export function typesOfCases(
  { cases }: SwitchNode,
  indices: readonly number[] = [...cases.keys()],
): [type: Node, indices: number[]][] {
  const groups = new Map<string, [Node, number[]]>();
  for (const index of indices) {
    const { type } = cases[index];
    const id = identityOf(type);
    groups.set(id, [type, [...(groups.get(id)?.[1] ?? []), index]]);
  }
  return [...groups.values()];
}

/** The structs that a value of this type is one of. */
export function structsOf(type: Node): readonly StructNode[] {
  return type.kind === "tagged" ? type.members : type.kind === "struct" ? [type] : [];
}

export function unionOfCases(types: readonly Node[]): Union {
  const members = new Map(types.flatMap(structsOf).map((member) => [identityOf(member), member]));
  return { ...tagged("Case", [...members.values()]), size: undefined, isOfCases: true };
}

/** Members in which the same code reads a field. The first of them has `field`. */
export interface Alike {
  readonly members: readonly StructNode[];
  readonly field: Field;
}

/** Those of the members that have a field of this name. */
export function membersWith(members: readonly StructNode[], name: string): Alike[] {
  const groups = new Map<unknown, Alike>();
  for (const member of members) {
    const field = dataFields(member).find((each) => each.name === name);
    if (!field) continue;
    // An error names the member, so only a field that is never invalid can be shared.
    const type = unordered(field.type);
    const isNumber = (isPlainNumber(type) || type.kind === "bits") && !("nonZero" in type && type.nonZero);
    const isShared = isAtFixedOffset(field) && !hasFormulas(type) && (isNumber || type.kind === "struct");
    const key = isShared
      ? JSON.stringify([identityOf(field.type), field.offset, field.bits, member.endian])
      : member;
    const group = groups.get(key) ?? { members: [], field };
    groups.set(key, { ...group, members: [...group.members, member] });
  }
  return [...groups.values()];
}
