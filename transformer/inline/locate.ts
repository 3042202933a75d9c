// Turns a chain into offset arithmetic. Each step adds to the offset, and may add a check.
//
//   ip.route[i]   ->   setup:  t = i          check:  t < 2 || <throw>          slot:  ip_data at ip_at + t * 4 + 1
//
// Where the runtime is out of reach, a check that fails does not throw: it joins the guard of the fallback.
import { and, assign, choose, get, or } from "../code/expressions.js";
import type { Expr } from "../code/tree.js";
import type { Scope } from "../emit/types.js";
import type { Field } from "../layout/model.js";
import { isFlatTuple } from "../layout/queries.js";
import { wholeLiteral, type Chain, type Step } from "../plan/plan.js";
import { itemAt, peek } from "./helpers.js";
import { inside } from "./holding.js";
import { inScope, type Inliner, type Memo, type Slot } from "./inliner.js";
import { accessing, setupOf, type Accessor, type Located } from "./located.js";
import { moveBy, type Move } from "./moves.js";
import { isPlainStep, takeAtExits, takeOwnStep, type PlainStep } from "./own-steps.js";
import { start, type Context, type Purpose } from "./roots.js";

function advance(
  context: Context,
  from: Located,
  step: PlainStep,
  { setup, check, node, key, marks, ...move }: Move,
  isLast: boolean,
): [Located, Accessor] {
  const { module } = context.scope.emit;
  const isOnlyRead = context.purpose === (isLast ? "peek" : "read") && isFlatTuple(node);
  const place = isOnlyRead ? { ...move.place, isOnlyRead } : move.place;
  const isAssigned = isLast && context.purpose === "write";
  const accessor = (owner: Expr): Expr => {
    if (isOnlyRead) return peek(module, owner, key);
    return step.kind === "field" || isAssigned ? get(owner, key) : itemAt(module, owner, key);
  };
  // An exit is taken before the index has been evaluated.
  const atExit: Accessor = (owner) =>
    step.kind === "index" ? get(owner, context.inliner.operand(step.index)) : get(owner, key);
  const how = step.isOptional ? "optional" : isAssigned ? "assigned" : undefined;
  const before = [...accessing(setupOf(from), atExit, context.scope, how), ...setup];
  const { fallback } = from.slot;
  if (!fallback) {
    const slot = inside(from.slot, node, place, marks);
    const isPresent = slot.isPresent && !(context.runsUserCode && !slot.window);
    return [{ setup: before, lastCheck: check, slot: { ...slot, isPresent } }, accessor];
  }
  const further = { guard: and(fallback.guard, check), access: accessor(fallback.access) };
  return [{ setup: before, slot: { node, place, fallback: further } }, accessor];
}

/** In `a.b.c = v`, `a.b` is read before `v` is, and `v` may change it if `a` is no view. */
function readOwnerEarly({ setup, slot }: Located, owner: Expr, accessor: Accessor, scope: Scope): Located {
  const [isView, early] = [scope.temp(), scope.temp()];
  return {
    setup: [...setup, assign(isView, slot.fallback!.guard), assign(early, or(isView, owner))],
    slot: { ...slot, fallback: { guard: isView, access: accessor(choose(isView, owner, early)) } },
  };
}

function follow(context: Context, first: Located, steps: readonly Step[]): Located {
  const { inliner, scope, memo } = context;
  return steps.reduce((from, step, i) => {
    const once = <T extends Located | Move>(build: () => T): T =>
      memo?.after(steps.slice(0, i + 1), build) ?? build();
    if (!isPlainStep(step)) {
      const branch = (more: readonly Step[]): Located =>
        follow({ ...context, memo: undefined }, { setup: [], slot: from.slot }, more);
      const to = once(() => takeOwnStep(inliner, from.slot, step, branch));
      return { ...to, setup: [...takeAtExits(inliner, scope, setupOf(from), step), ...to.setup] };
    }
    const isLast = i === steps.length - 1;
    const [to, accessor] = advance(
      context,
      from,
      step,
      once(() => moveBy(context, from.slot, step)),
      isLast,
    );
    const mayBeNoView = to.slot.fallback && to.slot.fallback.guard !== true;
    const isDeepWrite = context.purpose === "write" && isLast && i > 0;
    return isDeepWrite && mayBeNoView ? readOwnerEarly(to, from.slot.fallback!.access, accessor, scope) : to;
  }, first);
}

/** The memo of the variable that a chain starts at, if other chains go the same way. */
function memoFor({ memos }: Inliner, { root, steps }: Chain): Memo | undefined {
  const first = steps.find(({ kind }) => kind !== "member");
  if (root.kind !== "local" || !root.isSteady || !first) return undefined;
  const name =
    first.kind === "field" ? first.field.name : first.kind === "branches" ? first.name : first.kind;
  return root.view.repeated?.includes(name) ? memos.get(root.view) : undefined;
}

export function locate(inliner: Inliner, chain: Chain, purpose: Purpose, given = inliner.scope): Located {
  const { root, steps } = chain;
  const memo = memoFor(inliner, chain);
  // Any use may be the first to run, so the variables of a memo belong to the function.
  const scope = memo ? inliner.scope : given;
  const isComputed = (step: Step): boolean =>
    step.kind === "open" ||
    (step.kind === "index" && wholeLiteral(step.index) === undefined && !step.index.variable);
  const context = {
    inliner,
    scope,
    memo,
    purpose,
    runsUserCode: purpose === "write" || steps.some(isComputed),
  };
  return follow(context, start(context, root), steps);
}

/** As `locate`, to keep what these steps lead to from a slot that is at hand. */
export function locateFrom(inliner: Inliner, first: Located, steps: readonly Step[]): Located {
  return follow(
    { inliner, scope: first.slot.place.scope, purpose: "keep", runsUserCode: false },
    first,
    steps,
  );
}

/** As `locate`, to read one field of a struct whose slot is at hand. */
export function locateField(inliner: Inliner, struct: Slot, field: Field): Located {
  const { scope } = inliner;
  const first = { setup: [], slot: inScope(struct, scope) };
  return follow({ inliner, scope, purpose: "read", runsUserCode: false }, first, [
    { kind: "field", field, isInTuple: false },
  ]);
}
