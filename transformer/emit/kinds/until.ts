import {
  assign,
  call,
  choose,
  get,
  getOptional,
  increment,
  names,
  op,
  UNDEFINED,
} from "../../code/expressions.js";
import { compare, minus } from "../../code/offsets.js";
import { arrow, constant, declare, loop, returns, when } from "../../code/statements.js";
import type { Code, Expr } from "../../code/tree.js";
import { identityOf } from "../../layout/identity.js";
import type { UntilNode } from "../../layout/model.js";
import { watchedItemParts } from "../../layout/watched.js";
import { contextOf, isResumable } from "../context.js";
import { expect } from "../formats/output.js";
import { tourOver, traced } from "../formats/tour.js";
import { partsLiteral } from "../formats/guards.js";
import { evaluateTest } from "../formulas/evaluate.js";
import { namingErrors } from "../item-errors.js";
import { measureQuickly } from "../measuring.js";
import { outline, outlineSteps, OUTPUT } from "../outline.js";
import { AT, DATA, END, runtime } from "../place.js";
import type { Kind, Place } from "../types.js";
import { isShownWhole, putItems, tourItems } from "./list-format.js";
import { COUNT, I, itemAt, NEXT, refuseCutItem, requireAdvance } from "./list-walks.js";

/** Whether the item, which has been measured, is the last. The formula stands just after it. */
function isLast(node: UntilNode, item: Place): Expr {
  return evaluateTest(node.formula, {
    ...item,
    at: item.end,
    context: { ...contextOf(item), item: [node.content.item, item] },
  });
}

/** Moves `AT` over the items, from item `I` on. Each of the two must return or throw. */
function walkItems(node: UntilNode, list: Place, whenCut: (item: Place) => Code, whenLast: Code): Code {
  const { item } = node.content;
  const step = namingErrors(node, list, I, itemAt(list, AT, I), (place) => [
    constant(NEXT, measureQuickly(item, place)),
    when(compare(NEXT, ">", END), whenCut(place)),
    requireAdvance(item, place, NEXT, I),
    when(isLast(node, { ...place, end: NEXT }), whenLast),
    assign(AT, NEXT),
  ]);
  return loop([], true, increment(I), step);
}

/** The body of a function that measures the list. It goes on from where the runtime's notes say that a walk got to. */
function measure(node: UntilNode, list: Place): Code {
  const [start, progress] = names("start", "progress");
  const resume = runtime(list, "resume", identityOf(node), DATA, AT, END, -1, list.little);
  const stop = [call(getOptional(progress, "save"), I, minus(AT, start)), returns(NEXT)];
  return [
    declare("const", [
      [start, AT],
      [progress, choose(isResumable(node), resume, UNDEFINED)],
    ]),
    declare("let", [[I, 0]]),
    when(progress, [assign(I, get(progress, "index")), op(AT, "+=", get(progress, "size"))]),
    walkItems(node, list, () => stop, stop),
  ];
}

export const until: Kind<UntilNode> = {
  read(node, place) {
    const { emit } = place.scope;
    const parts = watchedItemParts(node);
    if (!parts) return emit.read(node.content, place);
    return outline("read", node, place, (list) => {
      const [from, to, index] = names("from", "to", "index");
      const test = arrow([from, to, index], returns(isLast(node, { ...itemAt(list, from, index), end: to })));
      return returns(runtime(list, "untilList", emit.read(node.content, list), partsLiteral(parts), test));
    });
  },

  decode: (node, place) => place.scope.emit.decode(node.content, place),

  put: (node, value, place, output) => [
    when(
      op(getOptional(value, "length"), "===", 0),
      runtime(place, "range", place.path, value, "at least the item that ends it"),
    ),
    putItems(node, node.content, value, place, output, expect(OUTPUT, op(I, "===", minus(COUNT, 1)))),
  ],

  tour(node, place, tour) {
    if (isShownWhole(node.content, tour)) return tourOver(node, place, tour);
    return tourItems(node, node.content, place, tour, {
      isLast: (item) => traced(isLast(node, item), node.formula, item, tour),
    });
  },

  measure: (node, place) => outline("measure", node, place, (list) => measure(node, list)),

  blame(node, place) {
    const refuse = (cut: Place): Code => refuseCutItem(node.content.item, cut);
    return outlineSteps("blame", node, place, (list) => [
      declare("let", [[I, 0]]),
      walkItems(node, { ...list, isRare: true }, refuse, returns()),
    ]);
  },

  flipReads: () => false,

  walk: (node, place, pass) => place.scope.emit.walk(node.content, place, pass),
};
