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
import { afterSetup, locate } from "./locate.js";
import { readSlot } from "./read.js";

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
  const { setup, lastCheck, slot } = located;
  const right = wholeLiteral(assignment.value) ?? inliner.operand(assignment.value);
  // A setter that the write falls back on could assign to a variable before it is read again as the result.
  const needsNoTemp = operator === "" && isAtom(right) && !(isResultUsed && slot.fallback);
  const value = needsNoTemp ? right : inliner.scope.temp();
  const result = isResultUsed ? value : undefined;

  if (operator === "") {
    const holding = needsNoTemp ? undefined : assign(value, right);
    return writeSlot(slot, [...setup, holding, lastCheck], value, result, isKnownToFit);
  }
  if (operator === "&&" || operator === "||" || operator === "??") {
    const write = writeSlot(slot, [assign(value, right)], value, result, isKnownToFit);
    return afterSetup(located, op(readSlot(slot), operator, write));
  }
  const combined = op(readSlot(slot), operator as Operator, right);
  return writeSlot(slot, [...setup, lastCheck, assign(value, combined)], value, result);
}

export function inlineUpdate(inliner: Inliner, { chain, operator, result }: Update): Expr {
  const { setup, lastCheck, slot } = locate(inliner, chain, "write");
  const value = inliner.scope.temp();
  const old = result === "old" ? inliner.scope.temp() : undefined;
  const change: Expr = { kind: "postfix", operator, operand: value };
  const before = [...setup, lastCheck, assign(value, readSlot(slot)), old ? assign(old, change) : change];
  return writeSlot(slot, before, value, result === "none" ? undefined : (old ?? value));
}
