import { choose, concat } from "../../code/expressions.js";
import { compare, plus } from "../../code/offsets.js";
import { constant, when } from "../../code/statements.js";
import type { Compound, Offset } from "../../code/tree.js";
import type { CountedNode, ListNode } from "../../layout/model.js";
import { asLength, evaluate, readLength, withoutWrapping } from "../lengths.js";
import { shift } from "../place.js";
import type { Kind, Place } from "../types.js";
import { blameItems, measureItems } from "./list-walks.js";

export function contentPlace(node: CountedNode, place: Place): Place {
  return { ...shift(place, node.minSize), earlier: undefined };
}

/** The number of bytes or items. */
function countOf({ prefix, formula }: CountedNode, place: Place): Offset {
  return prefix ? readLength(prefix, place) : evaluate(formula!, place);
}

export const counted: Kind<CountedNode> = {
  read: (node, place) => place.scope.emit.read(node.content, contentPlace(node, place)),

  decode: (node, place) => place.scope.emit.decode(node.content, contentPlace(node, place)),

  prepare(node, value, place, checks) {
    const { emit } = place.scope;
    const content = emit.prepare(node.content, value, place, checks);
    if (!node.prefix) return content;
    const length = { ...place.scope.name("length"), bounds: (content.count as Compound).bounds };
    checks.push(constant(length, asLength(node.prefix, content.count!)));
    const prefixPlace = { ...place, path: concat(place.path, ".length") };
    const prefix = emit.prepare(withoutWrapping(node.prefix), length, prefixPlace, checks);
    return {
      size: plus(content.size, node.minSize),
      commit: (address) => [prefix.commit(address), content.commit(shift(address, node.minSize))],
    };
  },

  measure(node, place) {
    const [inner, count] = [contentPlace(node, place), countOf(node, place)];
    const end =
      node.content.kind === "list" ? measureItems(node.content, inner, count) : plus(inner.at, count);
    return node.prefix && !place.known ? choose(compare(inner.at, ">", place.end), inner.at, end) : end;
  },

  blame(node, place) {
    const inner = contentPlace(node, place);
    return when(
      compare(inner.at, "<=", place.end),
      blameItems(node.content as ListNode, inner, countOf(node, place)),
    );
  },

  flipReads: () => true,

  walk(node, place, pass) {
    const { emit } = place.scope;
    return [
      node.prefix && emit.walk(node.prefix, place, pass),
      emit.walk(node.content, contentPlace(node, place), pass),
    ];
  },
};
