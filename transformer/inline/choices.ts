// The cases of a `Switch` and the members of a union. A static type only suggests one, so each step checks it.
//
//   body.value.x    ->   body_selector === 0 ? data.getUint16(body_at) : <the object>.value.x
//   message.price   ->   message_selector === 65 ? data.getUint32(message_at + 17) : undefined
import { and, assign, choose, get, or, sequence } from "../code/expressions.js";
import type { Expr } from "../code/tree.js";
import { isAmong } from "../emit/kinds/cases.js";
import { isSelected } from "../emit/kinds/members.js";
import { IN_VALUE, marksWithin } from "../emit/marks.js";
import { valuePlace } from "../emit/place.js";
import { typesOfCases, type Union } from "../layout/alternatives.js";
import { identityOf } from "../layout/identity.js";
import type { Node, StructNode, SwitchNode } from "../layout/model.js";
import { inside, selectorOf } from "./holding.js";
import type { Slot } from "./inliner.js";
import { exitUnless, type Located } from "./located.js";
import { readSlot } from "./objects.js";

function valueSlot(slot: Slot, node: Node, types: readonly Node[]): Slot {
  return inside(slot, node, valuePlace(slot.place), slot.marks && marksWithin(slot.marks, IN_VALUE, ...types));
}

/** Sets `selector` to the member of `union` that a case of this type holds. */
function selectAmongCases(slot: Slot, type: Node, union: Union, selector: Expr): Expr {
  const indexOf = (struct: Node): number => union.members.findIndex((each) => identityOf(each) === identityOf(struct));
  if (type.kind !== "tagged") return sequence([assign(selector, indexOf(type))], true);
  const setup: Expr[] = [];
  const tag = selectorOf(type, valueSlot(slot, type, [type]), setup);
  const index = type.members
    .map((member): Expr => indexOf(member))
    .reduceRight((others, own, i) => choose(isSelected(type, tag, [type.members[i]]), own, others));
  return sequence([...setup, assign(selector, index)], true);
}

/** `node` is the type of all these cases, or else the union of their structs. */
export function enterValue(slot: Slot, cases: readonly number[], node: Node): Located {
  const owner = slot.node as SwitchNode;
  const other = (): Expr => get(readSlot(slot), "value");
  const groups = typesOfCases(owner, cases);
  const value = valueSlot(slot, node, groups.map(([type]) => type));
  const isAlways = cases.length === owner.cases.length;
  if (groups.length === 1) return { setup: exitUnless(isAlways || isAmong(slot.selector!, cases), other), slot: value };
  const selector = slot.place.scope.temp();
  const isFound = or(
    ...groups.map(([type, indices]) =>
      and(isAmong(slot.selector!, indices), selectAmongCases(slot, type, node as Union, selector)),
    ),
  );
  return { setup: isAlways ? [isFound] : exitUnless(isFound, other), slot: { ...value, selector } };
}

/** The slot of a union that is known to be this member. */
export function memberSlot(slot: Slot, member: StructNode): Slot {
  return inside(slot, member, slot.place, slot.marks && marksWithin(slot.marks, "", member));
}

export function enterMember(slot: Slot, members: readonly StructNode[]): Located {
  const union = slot.node as Union;
  const test = members.length === union.members.length || isSelected(union, slot.selector!, members);
  return { setup: exitUnless(test, () => readSlot(slot)), slot: memberSlot(slot, members[0]) };
}
