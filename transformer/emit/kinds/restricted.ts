import { assign, choose, op, or, sequence } from "../../code/expressions.js";
import { unless } from "../../code/statements.js";
import type { Code, Expr, Name } from "../../code/tree.js";
import type { RestrictedNode } from "../../layout/model.js";
import { oneOf, showLiteral } from "../../layout/wording.js";
import { tourOver } from "../formats/tour.js";
import { refuseStored } from "../magic.js";
import { runtime } from "../place.js";
import type { Kind, Place } from "../types.js";
import { soleValue } from "./scalar.js";

function expected({ values }: RestrictedNode): string {
  return values.length === 1 ? showLiteral(values[0]) : oneOf(values.map(showLiteral));
}

function isListed({ values }: RestrictedNode, value: Expr): Expr {
  return or(...values.map((each) => op(value, "===", each)));
}

function read(node: RestrictedNode, place: Place): Expr {
  const value = place.scope.temp();
  const isValid = sequence(
    [assign(value, place.scope.emit.read(node.content, place))],
    isListed(node, value),
  );
  return choose(isValid, value, refuseStored(place, value, 0, expected(node)));
}

function check(node: RestrictedNode, value: Name, place: Place): Code {
  return unless(isListed(node, value), runtime(place, "range", place.path, value, expected(node)));
}

export const restricted: Kind<RestrictedNode> = {
  read,

  decode: read,

  prepare(node, value, place, checks) {
    checks.push(check(node, value, place));
    return place.scope.emit.prepare(node.content, value, place, checks);
  },

  put: (node, value, place, output) => [
    check(node, value, place),
    place.scope.emit.put(node.content, value, place, output),
  ],

  write: (node, value, place) => [
    check(node, value, place),
    place.scope.emit.write(node.content, value, place),
  ],

  tour: (node, place, tour) =>
    tour === "inspect" ? tourOver(node, place, tour) : place.scope.emit.tour(node.content, place, tour),

  measure: (node, place) => place.scope.emit.measure(node.content, place),

  blame: () => undefined,

  flipReads: () => false,

  walk(node, place, pass) {
    if (pass === "validate") return read(node, place);
    if (pass !== "fill") return place.scope.emit.walk(node.content, place, pass);
    const value = soleValue(node);
    const held = place.scope.temp();
    return value !== undefined && [assign(held, value), place.scope.emit.write(node.content, held, place)];
  },
};
