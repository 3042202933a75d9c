import { invoke, sequence, UNDEFINED } from "../../code/expressions.js";
import { minus, plus } from "../../code/offsets.js";
import { arrow, returns } from "../../code/statements.js";
import type { Offset } from "../../code/tree.js";
import type { PadNode } from "../../layout/model.js";
import { endOfOutput, expect, reach } from "../formats/output.js";
import { reached, traced } from "../formats/tour.js";
import { evaluateAssertion, evaluateTest } from "../formulas/evaluate.js";
import { evaluateLength } from "../lengths.js";
import { zero } from "../numbers.js";
import { runtime } from "../place.js";
import type { Kind, Place } from "../types.js";
import { fixedOrRest } from "./sizing.js";

function sizeOf({ size, formula, isAssertion }: PadNode, place: Place): Offset {
  return size ?? (isAssertion ? evaluateAssertion : evaluateLength)(formula!, place);
}

/** Padding has no value. Its struct zeroes it along with the gaps that alignment leaves. */
export const pad: Kind<PadNode> = {
  ...fixedOrRest,
  read: () => UNDEFINED,
  decode: () => UNDEFINED,
  prepare: ({ minSize: size }, _, place) => ({
    size,
    commit: (address) => zero({ ...place, ...address }, size),
  }),

  put: (node, _, place, output) => [
    reach(output, place.at),
    invoke(output, "padTo", place.at, arrow([], returns(sizeOf(node, place)))),
    expect(output, minus(endOfOutput(output), place.at)),
  ],

  tour(node, place, tour) {
    if (node.isAssertion && tour === "guard") {
      const holds = evaluateTest(node.formula!, place);
      return sequence([runtime(place, "traceAssertion", holds, place.path)], place.at) as Offset;
    }
    const size = node.formula ? traced(sizeOf(node, place), node.formula, place, tour) : node.minSize;
    return reached(place, plus(place.at, size as Offset));
  },

  measure: (node, place) => plus(place.at, sizeOf(node, place)),
  walk: () => undefined,
};
