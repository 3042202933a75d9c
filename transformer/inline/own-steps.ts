// The steps that only a view of this file's own can take, as they may call the runtime.
import { call } from "../code/expressions.js";
import type { Scope } from "../emit/types.js";
import type { Step, StepOf } from "../plan/plan.js";
import { enterBranches, enterMember, enterValue } from "./choices.js";
import { enterContent, hold } from "./holding.js";
import type { Inliner, Slot } from "./inliner.js";
import { passing, readingAtExits, type Located, type Setup } from "./located.js";
import { enterSpan, open, openOther } from "./opening.js";

export type PlainStep = StepOf<"field" | "constant" | "counter" | "index">;
export type OwnStep = Exclude<Step, PlainStep>;

export function isPlainStep(step: Step): step is PlainStep {
  return ["field", "constant", "counter", "index"].includes(step.kind);
}

/** `follow` takes further steps from the same slot. */
export function takeOwnStep(
  inliner: Inliner,
  slot: Slot,
  step: OwnStep,
  follow: (steps: readonly Step[]) => Located,
): Located {
  switch (step.kind) {
    case "content":
      return enterContent(slot);
    case "hold":
      return hold(slot, step.node);
    case "member":
      return enterMember(slot, step);
    case "value":
      return enterValue(slot, step);
    case "branches":
      return enterBranches(slot, step, follow);
    case "span":
      return enterSpan(slot, step.isRest);
    case "open":
      return open(inliner, slot, step);
  }
}

/** The setup so far, with the same step taken from the value of each exit. */
export function takeAtExits(inliner: Inliner, scope: Scope, setup: Setup[], step: OwnStep): Setup[] {
  if (step.kind === "span") return passing(setup, (view) => call(inliner.operand(step.callee), view));
  if (step.kind === "open") return passing(setup, (source) => openOther(inliner, step, source));
  if (step.kind !== "value" && step.kind !== "branches") return setup;
  const name = step.kind === "value" ? "value" : step.name;
  return readingAtExits(setup, name, scope, step.isOptional);
}
