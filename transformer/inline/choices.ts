// The cases of a `Switch` and the members of a union. A static type only suggests one, so each step checks it.
//
//   body.value.x    ->   body_selector === 0 ? data.getUint16(body_at) : <the object>.value.x
//   message.price   ->   message_selector === 65 ? data.getUint32(message_at + 17) : undefined
import { and, assign, choose, get, or, sequence, UNDEFINED } from "../code/expressions.js";
import type { Expr } from "../code/tree.js";
import { isAmong } from "../emit/kinds/cases.js";
import { isSelected } from "../emit/kinds/members.js";
import { IN_VALUE, marksCases, marksWithin, NO_MARKS } from "../emit/marks.js";
import { findMarks } from "../emit/measuring.js";
import { valuePlace } from "../emit/place.js";
import { typesOfCases, type Union } from "../layout/alternatives.js";
import { identityOf } from "../layout/identity.js";
import type { Node, StructNode, SwitchNode } from "../layout/model.js";
import type { Step, StepOf } from "../plan/plan.js";
import { inside, selectorOf } from "./holding.js";
import type { Slot } from "./inliner.js";
import { afterSetup, exitUnless, isExit, type Located } from "./located.js";
import { readSlot } from "./objects.js";
import { commonShape, copyInto, slotOf, variablesFor } from "./state.js";

function valueSlot(slot: Slot, node: Node, types: readonly Node[]): Slot {
  const marks =
    slot.marks &&
    (marksCases(slot.node as SwitchNode) ? marksWithin(slot.marks, IN_VALUE, ...types) : NO_MARKS);
  return inside(slot, node, valuePlace(slot.place), marks);
}

/** Sets `selector` to the member of `union` that a case of this type holds. */
function selectAmongCases(slot: Slot, type: Node, union: Union, selector: Expr): Expr {
  const indexOf = (struct: Node): number =>
    union.members.findIndex((each) => identityOf(each) === identityOf(struct));
  if (type.kind !== "tagged") return sequence([assign(selector, indexOf(type))], true);
  const setup: Expr[] = [];
  const tag = selectorOf(type, valueSlot(slot, type, [type]), setup);
  const index = type.members
    .map((member): Expr => indexOf(member))
    .reduceRight((others, own, i) => choose(isSelected(type, tag, [type.members[i]]), own, others));
  return sequence([...setup, assign(selector, index)], true);
}

/** `node` is the type of all these cases, or else the union of their structs. */
export function enterValue(slot: Slot, { cases, node, isSure }: StepOf<"value">): Located {
  const owner = slot.node as SwitchNode;
  const other = (): Expr => get(readSlot(slot), "value");
  const groups = typesOfCases(owner, cases);
  const value = valueSlot(
    slot,
    node,
    groups.map(([type]) => type),
  );
  if (groups.length === 1) {
    const exits = exitUnless(isSure || isAmong(slot.selector!, cases), other);
    const [finding, marks] =
      slot.marks && !marksCases(owner) ? findMarks(node, value.place) : [[], value.marks];
    return { setup: [...exits, ...finding], slot: { ...value, marks } };
  }
  const selector = slot.place.scope.temp();
  const isFound = or(
    ...groups.map(([type, indices]) =>
      and(isAmong(slot.selector!, indices), selectAmongCases(slot, type, node as Union, selector)),
    ),
  );
  return { setup: isSure ? [isFound] : exitUnless(isFound, other), slot: { ...value, selector } };
}

/** The slot of a union that is known to be this member. */
export function memberSlot(slot: Slot, member: StructNode): Slot {
  return inside(slot, member, slot.place, slot.marks && marksWithin(slot.marks, "", member));
}

export function enterMember(slot: Slot, { members, isSure }: StepOf<"member">): Located {
  const test = isSure || isSelected(slot.node as Union, slot.selector!, members);
  return { setup: exitUnless(test, () => readSlot(slot)), slot: memberSlot(slot, members[0]) };
}

/** What a union gives for a field that its member lacks. */
export function readLacking(slot: Slot, name: string): Expr {
  const isInherited = name in {} || ["toJSON", "nodeType", "nodeName", "isEqualNode"].includes(name);
  return slot.object || isInherited ? get(readSlot(slot), name) : UNDEFINED;
}

/** Follows the branch of the member that is stored, and copies what that leads to into the same variables. */
export function enterBranches(
  slot: Slot,
  { name, branches, isSure }: StepOf<"branches">,
  follow: (steps: readonly Step[]) => Located,
): Located {
  const { scope } = slot.place;
  const ends = branches.map(follow);
  const shape = commonShape(ends.map((end) => end.slot));
  const [variables, isView] = [variablesFor(shape, () => scope.temp()), scope.temp()];
  const tests = branches.map(([first]) =>
    isSelected(slot.node as Union, slot.selector!, (first as StepOf<"member">).members),
  );
  const copies = ends.map((end) =>
    afterSetup(end, sequence(copyInto(shape, variables, end.slot)!, true), () => false),
  );
  const last = isSure ? copies.pop()! : false;
  const code = assign(
    isView,
    copies.reduceRight((others, copy, i) => choose(tests[i], copy, others), last),
  );
  const other = (): Expr => {
    const lacking = isSure ? UNDEFINED : readLacking(slot, name);
    return lacking === UNDEFINED ? lacking : choose(or(...tests), UNDEFINED, lacking);
  };
  const isAlways = isSure && !ends.some(({ setup }) => setup.some(isExit));
  const isPresent = ends.every((end) => end.slot.isPresent);
  return {
    setup: [code, ...exitUnless(isAlways || isView, other)],
    slot: { ...slotOf(shape, variables, scope), isPresent },
  };
}
