// Variables that may hold one of several views. Each part of a view is copied to a variable of its own.
//
//   next = next.value.payload   ->   next = <the chain gives a view> ? (next_at = …, next_isView = true) : (next_isView = false, next_other = …)
import { and, assign, choose, orElse, sequence, UNDEFINED } from "../code/expressions.js";
import type { Expr, Name } from "../code/tree.js";
import type { Scope } from "../emit/types.js";
import type { Merge } from "../plan/plan.js";
import type { Exit, Inliner, Shape, Slot } from "./inliner.js";
import { locate } from "./locate.js";
import { afterSetup, isThere, type Located } from "./located.js";
import { readSlot } from "./objects.js";
import { copyInto, slotOf, stateOf, variablesFor, type State } from "./state.js";

/** The variables of such a view. The first slot that it takes decides which it has. */
export class Holder {
  private held: [Shape, State] | undefined;
  private readonly isView: Name;
  private readonly other: Name;

  constructor(private readonly scope: Scope) {
    [this.isView, this.other] = [scope.temp(), scope.temp()];
  }

  get slot(): Slot {
    const exit: Exit = { kind: "exit", test: this.isView, value: this.other, unskipped: [] };
    return { ...slotOf(...this.held!, this.scope), exit };
  }

  /** Code that gives something truthy. */
  take(slot: Slot): Expr {
    if (!this.held) {
      const [shape] = stateOf(slot);
      this.held = [shape, variablesFor(shape, () => this.scope.temp())];
    }
    const copying = copyInto(...this.held, slot);
    return copying ? sequence(copying, assign(this.isView, true)) : this.takeOther(readSlot(slot));
  }

  /** Code that gives the value. That may read the variable, so it is evaluated first. */
  takeOther(value: Expr): Expr {
    return sequence([assign(this.other, value), assign(this.isView, false)], this.other);
  }

  takeLocated(located: Located): Expr {
    return afterSetup(located, this.take(located.slot), (value) => this.takeOther(value));
  }
}

/** Code that puts the result in `holder`, and gives what the user's variable holds for its tests. */
export function inlineMerge(inliner: Inliner, merge: Merge, holder: Holder, scope: Scope): Expr {
  const inner = (part: Merge): Expr => inlineMerge(inliner, part, holder, scope);
  switch (merge.kind) {
    case "chain":
      return holder.takeLocated(locate(inliner, merge.chain, "keep", scope));
    case "other":
      return holder.takeOther(inliner.operand(merge.value));
    case "choice":
      return choose(inliner.operand(merge.test), inner(merge.yes), inner(merge.no));
    case "either": {
      const { first, second } = merge;
      const result = scope.temp();
      const found = (value: Expr): Expr => sequence([assign(result, value)], true);
      const ofOther = (value: Expr): Expr =>
        value !== UNDEFINED && and(isThere(assign(result, value)), found(holder.takeOther(result)));
      const ofView = (located: Located): Expr =>
        afterSetup(located, found(holder.take(located.slot)), ofOther);
      const isFound =
        "root" in first ? ofView(locate(inliner, first, "keep", scope)) : ofOther(inliner.operand(first));
      return sequence([orElse(isFound, assign(result, inner(second)))], result);
    }
  }
}
