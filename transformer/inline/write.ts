//   next().len = size()   ->   (t = next(), v = size(), isView(t) && fits(v) ? store(t, v) : t.len = v, v)
//   h.len += 1            ->   (v = load(h) + 1, write(h, v), v)
//   h.len ||= 8           ->   load(h) || (v = 8, write(h, v), v)
//   h.len++               ->   (v = load(h), old = v++, write(h, v), old)
import { assign, op, sequence } from "../code/expressions.js";
import { isAtom, type Expr, type Operator } from "../code/tree.js";
import { enter } from "../emit/place.js";
import { writeScalar } from "../emit/scalar-access.js";
import type { ScalarNode } from "../layout/model.js";
import { wholeLiteral, type Assignment, type Update } from "../plan/plan.js";
import type { Inliner, Slot } from "./inliner.js";
import { locate } from "./locate.js";
import { afterSetup } from "./located.js";
import { readSlot } from "./objects.js";

/** Writes `value` after `before`, and gives `result` if there is one. */
function writeSlot(
  slot: Slot,
  before: (Expr | undefined)[],
  value: Expr,
  result?: Expr,
  isKnownToFit?: boolean,
): Expr {
  const [node, place] = enter(slot.node, slot.place);
  const write = writeScalar(node as ScalarNode, place, value, { fallback: slot.fallback, isKnownToFit });
  return result === undefined ? sequence(before, write) : sequence([...before, write], result);
}

export function inlineAssignment(inliner: Inliner, assignment: Assignment): Expr {
  const { operator, isKnownToFit, isResultUsed } = assignment;
  const located = locate(inliner, assignment.chain, "write");
  const { lastCheck, slot } = located;
  const right = wholeLiteral(assignment.value) ?? inliner.operand(assignment.value);
  // A setter that the write falls back on could assign to a variable before it is read again as the result.
  const needsNoTemp = operator === "" && isAtom(right) && !(isResultUsed && slot.fallback);
  const value = needsNoTemp ? right : inliner.scope.temp();
  const result = isResultUsed ? value : undefined;
  const onExit = (assignee: Expr): Expr => op(assignee, `${operator}=` as Operator, right);

  if (operator === "") {
    const holding = needsNoTemp ? undefined : assign(value, right);
    const write = writeSlot(slot, [holding, lastCheck], value, result, isKnownToFit);
    return afterSetup({ ...located, lastCheck: undefined }, write, onExit);
  }
  if (operator === "&&" || operator === "||" || operator === "??") {
    const write = writeSlot(slot, [assign(value, right)], value, result, isKnownToFit);
    return afterSetup(located, op(readSlot(slot), operator, write), onExit);
  }
  const combined = op(readSlot(slot), operator as Operator, right);
  return afterSetup(located, writeSlot(slot, [assign(value, combined)], value, result), onExit);
}

export function inlineUpdate(inliner: Inliner, { chain, operator, result }: Update): Expr {
  const located = locate(inliner, chain, "write");
  const { slot } = located;
  const value = inliner.scope.temp();
  const old = result === "old" ? inliner.scope.temp() : undefined;
  const change = (operand: Expr): Expr => ({ kind: "postfix", operator, operand });
  const before = [assign(value, readSlot(slot)), old ? assign(old, change(value)) : change(value)];
  return afterSetup(
    located,
    writeSlot(slot, before, value, result === "none" ? undefined : (old ?? value)),
    change,
  );
}
