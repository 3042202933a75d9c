// While no byte changes, a step from a variable leads to the same place each time. So only the first use runs it.
//
//   frame.payload.case   ->   (frame_found & 1 || (<measure the payload>, frame_found |= 1), <its selector>)
import { op, or, sequence } from "../code/expressions.js";
import type { Expr, Name } from "../code/tree.js";
import { identityOf } from "../layout/identity.js";
import type { Step } from "../plan/plan.js";
import type { Memo } from "./inliner.js";
import { isExit, type Setup } from "./located.js";

/** `found` has to stay a small integer. */
const MOST_BITS = 30;

interface Stepped {
  readonly setup: readonly Setup[];
}

/** The same for equal steps from the same place. Undefined for one that the user's own expressions decide. */
function keyOf(step: Step): unknown {
  switch (step.kind) {
    case "field":
      return step.field.name;
    case "branches":
      return [step.name, step.isSure, step.branches.map(([member]) => keyOf(member))];
    case "value":
      return [step.cases, step.isSure];
    case "member":
      return [step.members.map(identityOf), step.isSure];
    default:
      return step.kind === "content" || step.kind === "hold" ? step.kind : undefined;
  }
}

export class StepMemo implements Memo {
  private readonly known = new Map<string, Stepped>();
  private bits = 0;

  /** `found` has a bit for each step that has run. */
  constructor(private readonly found: Name) {}

  /** What `build` gives for the last of these steps. Every use gets the same variables. */
  after<T extends Stepped>(steps: readonly Step[], build: () => T): T {
    const keys = steps.map(keyOf);
    if (keys.includes(undefined)) return build();
    const key = JSON.stringify(keys);
    if (!this.known.has(key)) this.known.set(key, this.runOnce(build()));
    return this.known.get(key) as T;
  }

  private runOnce<T extends Stepped>(stepped: T): T {
    const { setup } = stepped;
    const work = setup.filter((each) => !isExit(each)) as Expr[];
    if (work.length === 0 || this.bits === MOST_BITS) return stepped;
    const bit = 1 << this.bits++;
    const once = or(op(this.found, "&", bit), sequence(work, op(this.found, "|=", bit)));
    // A step has at most one exit, before its work or after.
    const exits = setup.filter(isExit);
    return { ...stepped, setup: isExit(setup[0]) ? [...exits, once] : [once, ...exits] };
  }
}
