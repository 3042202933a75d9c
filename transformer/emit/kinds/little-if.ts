import { assign, invoke, op, sequence } from "../../code/expressions.js";
import { arrow, block, returns } from "../../code/statements.js";
import type { Code, Expr, Offset } from "../../code/tree.js";
import { readsRest } from "../../layout/formula/terms.js";
import type { LittleIfNode } from "../../layout/model.js";
import { blameContent } from "../formats/enclosed.js";
import { expect } from "../formats/output.js";
import { traced } from "../formats/tour.js";
import { evaluateTest } from "../formulas/evaluate.js";
import type { Kind, Place } from "../types.js";

/** The step that finds the byte order, and the place of the content once that has run. */
export function chooseOrder(
  node: LittleIfNode,
  place: Place,
  isLittle = evaluateTest(node.formula, place),
): [step: Expr, place: Place] {
  const little = place.scope.temp();
  return [assign(little, isLittle), { ...place, little }];
}

function inOrder(how: "read" | "decode" | "measure", node: LittleIfNode, place: Place): Expr {
  const [step, inner] = chooseOrder(node, place);
  return sequence([step], place.scope.emit[how](node.content, inner));
}

function doInOrder(node: LittleIfNode, place: Place, build: (inner: Place) => Code): Code {
  const [step, inner] = chooseOrder(node, place);
  return [step, build(inner)];
}

export const littleIf: Kind<LittleIfNode> = {
  read: (node, place) => inOrder("read", node, place),

  decode: (node, place) => inOrder("decode", node, place),

  put(node, value, place, output) {
    const isLittle = readsRest(node.formula)
      ? invoke(output, "guess")
      : op(invoke(output, "attempt", arrow([], returns(evaluateTest(node.formula, place)))), "===", true);
    const [step, inner] = chooseOrder(node, place, isLittle);
    return [step, expect(output, inner.little), place.scope.emit.put(node.content, value, inner, output)];
  },

  write: (node, value, place) =>
    doInOrder(node, place, (inner) => place.scope.emit.write(node.content, value, inner)),

  tour(node, place, tour) {
    const isLittle = traced(evaluateTest(node.formula, place), node.formula, place, tour);
    const [step, inner] = chooseOrder(node, place, isLittle);
    return sequence([step], place.scope.emit.tour(node.content, inner, tour)) as Offset;
  },

  measure: (node, place) => inOrder("measure", node, place) as Offset,

  blame: (node, place) => doInOrder(node, place, (inner) => blameContent(node.content, inner)),

  flipReads: () => false,

  walk(node, place, pass) {
    const [step, inner] = chooseOrder(node, place);
    const work = block(place.scope.emit.walk(node.content, inner, pass));
    // A formula that fails makes the value invalid, whatever it holds.
    return (work.length > 0 || pass === "validate") && [step, work];
  },
};
