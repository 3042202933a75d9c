// The slots of foreign views and lists, each with the test that it is what its type says.
import { choose, get, getOptional, op, UNDEFINED } from "../code/expressions.js";
import { constant, declare } from "../code/statements.js";
import type { Code, Expr } from "../code/tree.js";
import type { Fallback } from "../emit/scalar-access.js";
import type { Place, Scope } from "../emit/types.js";
import { placeOfView } from "../emit/view-class.js";
import { identityOf } from "../layout/identity.js";
import type { Node, StructNode } from "../layout/model.js";
import type { LocalView } from "../plan/plan.js";
import { blockScope, withNative, type Inliner, type Slot } from "./inliner.js";

export function guardedSlot(node: Node, object: Expr, outer: Scope): Slot {
  const scope = withNative(outer, get(object, "$native"));
  const fallback = (key: string, identity: string): Fallback => ({
    guard: op(getOptional(object, key), "===", identity),
    access: object,
  });
  if (node.kind !== "list") {
    const place = placeOfView(node as StructNode, object, "view", scope);
    return { node, place, fallback: fallback("$layout", identityOf(node)) };
  }
  const [data, at, little, length] = ["$data", "$offset", "$little", "$length"].map((key) =>
    get(object, key),
  );
  const place: Place = { scope, backing: "view", data, at, end: 0, little, path: "" };
  return { node, place, length, fallback: fallback("$item", identityOf(node.item)) };
}

/** Code that tests a slot's guard once and keeps its memory and offset, and the slot that those make. */
export function keepGuarded(
  slot: Slot,
  { guard, access }: Fallback,
  scope: Scope,
): [code: Code, slot: Required<Pick<Slot, "fallback">> & Slot] {
  const [data, at] = [scope.name("data"), scope.name("at")];
  const hasPassed = op(data, "!==", UNDEFINED);
  const code = declare("const", [
    [data, choose(guard, slot.place.data, UNDEFINED)],
    [at, choose(hasPassed, slot.place.at, 0)],
  ]);
  return [code, { ...slot, place: { ...slot.place, data, at }, fallback: { guard: hasPassed, access } }];
}

/** Checks the layout of a foreign view once, for all the uses of its variable. */
export function openGuarded(inliner: Inliner, view: LocalView, value: Expr): Code {
  const scope = blockScope(inliner, view.name);
  const object = scope.name("view");
  const guarded = guardedSlot(view.node, object, scope);
  const [code, slot] = keepGuarded(guarded, guarded.fallback!, scope);
  inliner.slots.set(view, slot);
  return [constant(object, value), code];
}
