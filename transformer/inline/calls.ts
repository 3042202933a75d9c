// A call of a function of the file, which goes to a copy that takes views as variables.
//
//   port(ip.payload, 1)   ->   <the payload is there> ? port$(ip_data, ip_at + 20, 1) : port(undefined, 1)
import { and, assign, call, choose, sequence } from "../code/expressions.js";
import type { Expr } from "../code/tree.js";
import type { DirectCall } from "../plan/plan.js";
import type { Inliner, Shape, Slot } from "./inliner.js";
import { locate } from "./locate.js";
import { afterSetup, isExit, setupOf } from "./located.js";
import { readSlot } from "./objects.js";
import { stateOf } from "./state.js";

/** An argument that has been evaluated. With `isView`, it is a view only if that holds, and else `value`. */
interface Argument {
  readonly code?: Expr;
  readonly slot?: Slot;
  readonly isView?: Expr;
  readonly value?: Expr;
}

function evaluate(inliner: Inliner, given: DirectCall["args"][number], isInPlace: boolean): Argument {
  const { scope } = inliner;
  if (!("root" in given)) {
    if (isInPlace || given.literal !== undefined) return { value: inliner.operand(given) };
    const value = scope.temp();
    return { code: assign(value, inliner.operand(given)), value };
  }
  const located = locate(inliner, given, "keep");
  const { slot } = located;
  if (!setupOf(located).some(isExit)) return { code: afterSetup(located, 0), slot };
  const [isView, value] = [scope.temp(), scope.temp()];
  const code = assign(
    isView,
    afterSetup(located, true, (other) => sequence([assign(value, other)], false)),
  );
  return { code, slot, isView, value };
}

export function inlineCall(inliner: Inliner, { callee, variant, args }: DirectCall): Expr {
  const evaluated: Argument[] = [];
  args.forEach((given, index) => {
    const isLast = !args.slice(index).some((each) => "root" in each);
    evaluated.push(evaluate(inliner, given, isLast && evaluated.every(({ isView }) => !isView)));
  });
  const shapes = new Map<number, Shape>();
  const values = evaluated.flatMap(({ slot, value }, index) => {
    if (!slot) return value!;
    const [shape, state] = stateOf(slot);
    shapes.set(index, shape);
    return [...state.values()];
  });
  const quick = call(inliner.copyOf(variant, shapes), ...values);
  const areViews = and(...evaluated.map(({ isView }) => isView));
  const whole = ({ slot, isView, value }: Argument): Expr => {
    if (!slot || isView === areViews) return value!;
    return isView ? choose(isView, readSlot(slot), value!) : readSlot(slot);
  };
  const result =
    areViews === true
      ? quick
      : choose(areViews, quick, call(inliner.operand(callee), ...evaluated.map(whole)));
  // A constant that is read too early throws.
  const reading = callee.variable && inliner.operand({ id: callee.id });
  return sequence([reading, ...evaluated.map(({ code }) => code)], result);
}
