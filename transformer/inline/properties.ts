// Reads a property of a `Switch` or a union, whichever case or member is stored.
import { choose, get, invoke, op, UNDEFINED } from "../code/expressions.js";
import type { Expr } from "../code/tree.js";
import { chooseType, keyOfCase, keysOf } from "../emit/kinds/cases.js";
import { isSelected, isSelectedByTag, loadTag } from "../emit/kinds/members.js";
import { valuePlace } from "../emit/place.js";
import { typesOfCases, type Union } from "../layout/alternatives.js";
import type { ConstNode, SwitchNode } from "../layout/model.js";
import { isBigint, isWhole } from "../layout/numbers.js";
import { leafOf, tagOf } from "../layout/queries.js";
import type { Property } from "../plan/plan.js";
import { memberSlot, readLacking } from "./choices.js";
import type { Inliner, Slot } from "./inliner.js";
import { locate, locateField } from "./locate.js";
import { afterSetup, readingAtExits, setupOf } from "./located.js";
import { readSlot } from "./objects.js";

/** For more cases or types than this, a table or the object is shorter than the branches. */
const MOST_BRANCHES = 4;

function readOfSwitch(node: SwitchNode, slot: Slot, { name, isIndex }: Property): Expr {
  const { place, selector } = slot as Required<Slot>;
  if (isIndex) return selector;
  if (name === "case") {
    if (node.cases.length > MOST_BRANCHES) return keyOfCase(node, selector, place);
    const keys: Expr[] = node.cases.map(({ key }) => key);
    return keys.reduceRight((others, key, index) => choose(op(selector, "===", index), key, others));
  }
  const types = typesOfCases(node);
  return types.length <= MOST_BRANCHES && types.every(([type]) => leafOf(type))
    ? chooseType(node, selector, place, (type) => place.scope.emit.read(type, valuePlace(place)))
    : get(readSlot(slot), name);
}

/** Whether the selector is the very value of this field in each member. */
function isTag(node: Union, name: string): boolean {
  const isStoredAsItIs = ({ storage, value }: ConstNode): boolean =>
    isWhole(storage) && typeof value === (isBigint(storage) ? "bigint" : "number");
  return (
    isSelectedByTag(node) &&
    node.members.every((member) => member.fields[0].name === name && isStoredAsItIs(tagOf(member)!))
  );
}

function readOfUnion(inliner: Inliner, node: Union, slot: Slot, { name, groups, isSure }: Property): Expr {
  const selector = slot.selector!;
  if (isTag(node, name) && slot.marks) return selector;
  const branches = groups.map(({ members, field }) => {
    const located = locateField(inliner, memberSlot(slot, members[0]), field);
    return { test: isSelected(node, selector, members), value: afterSetup(located, readSlot(located.slot)) };
  });
  const last = isSure ? branches.pop()!.value : readLacking(slot, name);
  const value = branches.reduceRight((others, { test, value }) => choose(test, value, others), last);
  if (!isTag(node, name)) return value;
  return choose(op(loadTag(node, node.members[0], slot.place), "===", selector), selector, value);
}

export function readProperty(inliner: Inliner, property: Property): Expr {
  const { name, isOptional, isIndex } = property;
  const located = locate(inliner, property.chain, "read");
  const { slot } = located;
  const { node, place } = slot;
  const setup = readingAtExits(setupOf(located), name, place.scope, isOptional);
  if (node.kind !== "switch")
    return afterSetup({ setup, slot }, readOfUnion(inliner, node as Union, slot, property));
  const indexOf = (key: Expr): Expr => (key === UNDEFINED ? -1 : invoke(keysOf(node, place), "indexOf", key));
  return afterSetup({ setup, slot }, readOfSwitch(node, slot, property), isIndex ? indexOf : undefined);
}
