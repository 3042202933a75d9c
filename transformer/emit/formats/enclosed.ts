// The content of a `Sized` or an `At`, which is measured only when it is reached.
import { and, assign } from "../../code/expressions.js";
import { compare, minus, plus } from "../../code/offsets.js";
import { constant } from "../../code/statements.js";
import { isSame, type Code, type Expr } from "../../code/tree.js";
import type { Node } from "../../layout/model.js";
import { refuseCut } from "../open.js";
import { outline } from "../outline.js";
import { runtime } from "../place.js";
import { hasStatedSize } from "../segments.js";
import type { Place } from "../types.js";
import { measureAnew } from "./growth.js";

/** Throws for a variable-size value that does not end by `place.end`. */
export function refuseUnfit(node: Node, place: Place): Expr {
  return outline("refuse", node, { ...place, isInFormat: true }, (inner) => {
    const needed = inner.scope.name("end");
    return [constant(needed, place.scope.emit.measure(node, inner)), refuseCut(node, inner, needed)];
  });
}

/** Steps that throw unless the value ends by `place.end`, and its place once they have run. */
export function fit(node: Node, outer: Place): [steps: Expr[], place: Place] {
  const place = { ...outer, known: undefined };
  const { at, path, scope } = place;
  if (node.size !== undefined) {
    const refusal = runtime(place, "short", path, at, node.size, place.end);
    return [[and(compare(plus(at, node.size), ">", place.end), refusal)], place];
  }
  const measured = measureAnew(node, place);
  if (isSame(measured, place.end)) return [[], place];
  const end = scope.temp();
  const check = and(compare(end, ">", place.end), refuseUnfit(node, place));
  return [[assign(end, measured), check], { ...place, end }];
}

/** For the content of an `If` or a `Switch` that is cut short: throws, if it can say more than a lower bound. */
export function blameContent(node: Node, place: Place): Code {
  const { emit } = place.scope;
  const size = hasStatedSize(node) && minus(emit.measure(node, place), place.at);
  return [
    emit.blame(node, place),
    size !== false && runtime(place, "short", place.path, place.at, size, place.end),
  ];
}
