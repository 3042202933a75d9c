import {
  assign,
  call,
  choose,
  concat,
  getOptional,
  invoke,
  name,
  object,
  op,
} from "../../code/expressions.js";
import { arrow, declare, returns, when } from "../../code/statements.js";
import type { Expr } from "../../code/tree.js";
import { wordsOf } from "../../layout/kinds/collections.js";
import type { Node, RefNode } from "../../layout/model.js";
import { asLength } from "../lengths.js";
import { loadInteger, swap } from "../numbers.js";
import { endOf, runtime, shift } from "../place.js";
import { readScalar } from "../scalar-access.js";
import type { Kind, Place } from "../types.js";
import { fixedOrRest } from "./sizing.js";

function wordPlace(node: RefNode, place: Place, index: number): Place {
  return { ...shift(place, index * node.word.size), path: concat(place.path, `.${wordsOf(node)[index]}`) };
}

/** The offset and the length, as numbers. A 64-bit one past 2^53 would round, and could reach no buffer. */
function readWords(node: RefNode, outer: Place): Expr[] {
  return wordsOf(node).map((_, index) => {
    const place = wordPlace(node, outer, index);
    if (node.word.size < 8) return readScalar(node.word, place);
    const stored = place.scope.temp();
    const isSafe = op(assign(stored, loadInteger(place, 8)), "<=", BigInt(Number.MAX_SAFE_INTEGER));
    return choose(
      isSafe,
      call(name("Number"), stored),
      runtime(place, "invalid", place.path, stored, "below 2^53"),
    );
  });
}

/** What the runtime calls the target's form, and the layout that it needs for it. */
function describeTarget(node: RefNode): [form: string, layout: Node] {
  const target = node.target();
  if (!node.hasLength) return ["value", target];
  return target.kind === "list" ? ["list", target.item] : ["span", target];
}

export const ref: Kind<RefNode> = {
  ...fixedOrRest,

  read(node, place) {
    const [offset, length] = readWords(node, place);
    const [form, target] = describeTarget(node);
    const layout = arrow([], returns(place.scope.emit.layout(target)));
    return runtime(place, "ref", form, layout, offset, length, node.word.size * 8, place.little);
  },

  decode(node, place) {
    const [offset, length] = readWords(node, place);
    return object({ offset, length });
  },

  prepare(node, value, place, checks) {
    const words = wordsOf(node).map((word, index) => {
      const held = place.scope.name(word);
      const isSafe = node.word.size === 8 && invoke(name("Number"), "isSafeInteger", held);
      checks.push(
        declare("let", [[held, getOptional(value, word)]]),
        when(isSafe, assign(held, asLength(node.word, held))),
      );
      return place.scope.emit.prepare(node.word, held, wordPlace(node, place, index), checks);
    });
    return {
      size: node.minSize,
      commit: (address) => words.map((word, index) => word.commit(shift(address, index * node.word.size))),
    };
  },

  walk(node, place, pass) {
    if (pass === "validate") return node.word.size === 8 && readWords(node, place);
    return pass !== "fill" && swap(place, endOf(node, place), node.word.size);
  },
};
