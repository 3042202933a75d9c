// What the kinds share in a tour: see `Tour` in `types.ts`.
import { assign, invoke, name, sequence } from "../../code/expressions.js";
import { minus } from "../../code/offsets.js";
import { arrow } from "../../code/statements.js";
import type { Expr, Offset } from "../../code/tree.js";
import type { Formula } from "../../layout/formula/terms.js";
import { bytesLeftBy } from "../../layout/kinds/delimited.js";
import type { Node } from "../../layout/model.js";
import { hasFormulas, needsOf } from "../../layout/needs.js";
import { runtime } from "../place.js";
import { hasStatedSize } from "../segments.js";
import type { Place, Tour } from "../types.js";

/** What a tour to `inspect` reports to. Whoever runs its code declares this. */
export const INSPECTOR = name("inspector");

/** Whether a tour has anything to report from within a node. */
export function isToured(node: Node, tour: Tour): boolean {
  if (tour === "inspect") return true;
  return tour === "check" ? hasFormulas(node) : needsOf(node).reads.size > 0 || bytesLeftBy(node) > 0;
}

/** Reports what a formula gives, and is that. */
export function traced(result: Expr, formula: Formula, place: Place, tour: Tour): Expr {
  return tour === "inspect" ? result : runtime(place, "trace", result, place.path, formula.text);
}

/** Whether a trace has the size of this node, since bytes after it would be read as more of it. */
export function isRestTraced(node: Node): boolean {
  return node.takesRest && (!hasFormulas(node) || ["list", "option", "sized", "vector"].includes(node.kind));
}

export function tracedRest(end: Offset, place: Place): Offset {
  const held = place.scope.temp();
  return sequence(
    [assign(held, end), runtime(place, "trace", minus(held, place.at), place.path)],
    held,
  ) as Offset;
}

/** `end`, unless that is past the end of what holds the value. */
export function reached(place: Place, end: Offset, isExact = true): Offset {
  return runtime(place, "reach", place.path, place.at, end, place.end, ...(isExact ? [] : [true]));
}

/** Steps over a value that the tour does not enter. */
export function tourOver(node: Node, place: Place, tour: Tour): Offset {
  const { emit } = place.scope;
  const end = reached(place, emit.measure(node, place), hasStatedSize(node));
  return tour === "inspect" ? inspected(node, place, end) : end;
}

/** Reports the value that ends at `end`, and gives that. */
export function inspected(node: Node, place: Place, end: Offset): Offset {
  const held = place.scope.temp();
  const value = invoke(INSPECTOR, "value", place.scope.emit.decode(node, { ...place, end: held }));
  return sequence(
    [assign(held, end), node.takesRest && invoke(INSPECTOR, "takeRest", held), value],
    held,
  ) as Offset;
}

/** Tours a field, an item or a case. In an inspection each is a branch of the tree. */
export function tourPart(label: Expr, node: Node, place: Place, tour: Tour, build?: () => Offset): Offset {
  const end = build?.() ?? place.scope.emit.tour(node, place, tour);
  if (tour !== "inspect") return end;
  // Not a callback, so that the stack holds the greatest depth.
  return invoke(INSPECTOR, "leave", invoke(INSPECTOR, "enter", label, node.name, place.at), end);
}

/** Tours the content of a `Sized`. Under a guard, damage there does not hide what follows. */
export function tourApart(place: Place, tour: Tour, work: Expr): Expr {
  return tour === "guard" ? runtime(place, "apart", place.path, arrow([], work)) : work;
}
