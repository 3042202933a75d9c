import { and, choose, invoke, NULL, op, or, sequence, UNDEFINED } from "../../code/expressions.js";
import { arrow, constant, returns, when } from "../../code/statements.js";
import type { Expr, Offset } from "../../code/tree.js";
import { readsRest } from "../../layout/formula/terms.js";
import type { IfNode } from "../../layout/model.js";
import { mayBeAbsent, mayBeNull } from "../../layout/queries.js";
import { expect, reach } from "../formats/output.js";
import { INSPECTOR, traced } from "../formats/tour.js";
import { blameContent } from "../formats/enclosed.js";
import { evaluateTest } from "../formulas/evaluate.js";
import { runtime } from "../place.js";
import type { Kind, Place } from "../types.js";
import { soleValue } from "./scalar.js";

/** For a value that has been measured. Its size tells, unless its content may take no bytes. */
export function isPresent({ content, formula }: IfNode, place: Place): Expr {
  return content.minSize > 0 ? op(place.end, ">", place.at) : evaluateTest(formula, place);
}

export const conditional: Kind<IfNode> = {
  read: (node, place) =>
    choose(isPresent(node, place), place.scope.emit.read(node.content, place), UNDEFINED),

  decode: (node, place) =>
    choose(isPresent(node, place), place.scope.emit.decode(node.content, place), UNDEFINED),

  put({ content, formula }, given, place, output) {
    const constantValue = soleValue(content);
    const value = constantValue === undefined ? given : place.scope.name("v");
    const holds = place.scope.name("holds");
    const isAskedFor = (): Expr =>
      invoke(output, "attempt", arrow([], returns(evaluateTest(formula, place))));
    const isHeld = (): Expr => (readsRest(formula) ? invoke(output, "guess") : op(isAskedFor(), "===", true));
    // JSON has `null` for what is absent from an array.
    const isGiven = and(op(value, "!==", UNDEFINED), ...(mayBeNull(content) ? [] : [op(value, "!==", NULL)]));
    return [
      constantValue !== undefined &&
        constant(value, op(given, "??", choose(isHeld(), constantValue, UNDEFINED))),
      reach(output, place.at),
      // Where the content can be absent too, `undefined` does not say which of the two is.
      constant(holds, or(isGiven, mayBeAbsent(content) && isHeld())),
      place.solve?.(formula, { of: "condition", holds }, place),
      expect(output, holds),
      when(holds, place.scope.emit.put(content, value, place, output)),
    ];
  },

  write(node, value, place) {
    const refusal = runtime(
      place,
      "range",
      place.path,
      value,
      "undefined, since it is absent: use encode to add it",
    );
    return when(
      isPresent(node, place),
      place.scope.emit.write(node.content, value, place),
      when(op(value, "!==", UNDEFINED), refusal),
    );
  },

  tour({ content, formula }, place, tour) {
    const absent = tour === "inspect" ? sequence([invoke(INSPECTOR, "absent")], place.at) : place.at;
    return choose(
      traced(evaluateTest(formula, place), formula, place, tour),
      place.scope.emit.tour(content, place, tour),
      absent,
    ) as Offset;
  },

  measure: ({ content, formula }, place) =>
    choose(evaluateTest(formula, place), place.scope.emit.measure(content, place), place.at),

  blame: ({ content }, place) => blameContent(content, place),

  flipReads: () => false,

  walk: (node, place, pass) => when(isPresent(node, place), place.scope.emit.walk(node.content, place, pass)),
};
