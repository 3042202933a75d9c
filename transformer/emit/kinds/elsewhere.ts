import { and, assign, invoke, op, sequence } from "../../code/expressions.js";
import { minus, plus, times } from "../../code/offsets.js";
import { arrow, returns } from "../../code/statements.js";
import type { Expr, Offset } from "../../code/tree.js";
import type { AtNode } from "../../layout/model.js";
import { needsOf } from "../../layout/needs.js";
import { valueTypeOf } from "../../layout/queries.js";
import { lengthOfMemory, quantity, within } from "../context.js";
import { fit } from "../formats/enclosed.js";
import { refuseAt } from "../formats/output.js";
import { INSPECTOR, isToured } from "../formats/tour.js";
import { evaluateOffset } from "../formulas/evaluate.js";
import { endOf, runtime } from "../place.js";
import type { Kind, Place } from "../types.js";
import { fixedOrRest } from "./sizing.js";

/** What a byte of anything but bytes and text costs, towards the limit on growth. */
const UNITS_PER_BYTE = 16;

function startOf(node: AtNode, place: Place): Offset {
  if (node.from === "sized")
    return plus(quantity(place, "base"), evaluateOffset(node.formula, place, "offset"));
  const origin = node.from === "struct" ? quantity(place, "start") : 0;
  return plus(origin, evaluateOffset(node.formula, place, "offset", minus(0, origin)));
}

/** Steps that find where the target starts, and its place. That ends with the source, or the `Sized` that it stays in. */
function find(node: AtNode, place: Place): [steps: Expr[], place: Place] {
  const [at, end] = [place.scope.temp(), place.scope.temp()];
  const staysInside = node.from === "sized";
  const steps = [
    assign(at, startOf(node, place)),
    assign(end, staysInside ? quantity(place, "limit") : lengthOfMemory(place.data, place.backing)),
    and(
      op(at, ">", end),
      runtime(place, "short", place.path, at, node.content.minSize, end, node.content.size === undefined),
    ),
  ];
  const base = !staysInside &&
    needsOf(node.content).quantities.has("base") && { base: quantity(place, "outermost") };
  return [steps, { ...within(place, { limit: end, ...base }), at, end, known: undefined }];
}

function pay({ content }: AtNode, target: Place, end: Offset): Expr {
  const isFlat = ["bytes", "text"].includes(valueTypeOf(content).kind);
  return runtime(
    target,
    "follow",
    times(minus(end, target.at), isFlat ? 1 : UNITS_PER_BYTE),
    target.path,
    target.at,
  );
}

/** Steps that find and measure the target, and its place. */
export function follow(node: AtNode, place: Place): [steps: Expr[], place: Place] {
  const [finding, found] = find(node, place);
  const [fitting, target] = fit(node.content, found);
  return [[...finding, ...fitting, pay(node, target, endOf(node.content, target))], target];
}

function valueOf(how: "read" | "decode", node: AtNode, place: Place): Expr {
  const [steps, target] = follow(node, place);
  const value = place.scope.emit[how](node.content, target);
  if (how === "decode" || valueTypeOf(node).kind !== "tuple") return sequence(steps, value);
  return sequence(
    steps,
    runtime(place, "tupleAt", value, target.data, target.at, endOf(node.content, target)),
  );
}

export const elsewhere: Kind<AtNode> = {
  ...fixedOrRest,

  read: (node, place) => valueOf("read", node, place),

  decode: (node, place) => valueOf("decode", node, place),

  put: (_node, _value, place) => refuseAt(place),

  write(node, value, place) {
    const [steps, target] = follow(node, place);
    const saving = runtime(place, "beforeWrite", target.data, target.at, endOf(node.content, target));
    return [steps, saving, place.scope.emit.write(node.content, value, target)];
  },

  // Where it points is no extent and no case, so a guard compares its content only if that has not moved.
  tour(node, place, tour) {
    if (!isToured(node.content, tour)) return place.at;
    const [steps, target] = find(node, place);
    const end = place.scope.emit.tour(node.content, target, tour);
    const shown =
      tour === "inspect"
        ? sequence([invoke(INSPECTOR, "moveTo", target.at)], invoke(INSPECTOR, "endAt", end))
        : end;
    const work = sequence(steps, pay(node, target, shown as Offset));
    if (tour !== "guard") return sequence([work], place.at) as Offset;
    const start = arrow([], returns(startOf(node, place)));
    return sequence([runtime(place, "target", place.path, start, arrow([], work))], place.at) as Offset;
  },

  walk(node, place, pass) {
    if (pass === "fill") return undefined;
    const [steps, target] = follow(node, place);
    return [steps, place.scope.emit.walk(node.content, target, pass)];
  },
};
