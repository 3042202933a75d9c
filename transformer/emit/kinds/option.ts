import { and, choose, invoke, name, NULL, op, sequence } from "../../code/expressions.js";
import { compare, plus } from "../../code/offsets.js";
import { returns, when } from "../../code/statements.js";
import type { Code, Expr } from "../../code/tree.js";
import type { OptionNode } from "../../layout/model.js";
import { hasFormulas } from "../../layout/needs.js";
import { leavesTerminator, valueTypeOf } from "../../layout/queries.js";
import { reach, rewrite } from "../formats/output.js";
import { reached, tourOver } from "../formats/tour.js";
import { withOffset } from "../magic.js";
import { loadInteger, storeInteger, zero } from "../numbers.js";
import { outlineValue } from "../outline.js";
import { endOf, runtime, shift, VALUE } from "../place.js";
import { inStash, openStash, STASH, stashed } from "../stashing.js";
import type { Kind, Place } from "../types.js";
import { overwrite } from "../write.js";

/** The most bytes that an error shows of an option that is neither present nor absent. */
const SHOWN_BYTES = 16;

function hasFlag(place: Place, flag: 0 | 1): Expr {
  return op(loadInteger(place, 1), "===", flag);
}

/** `null` if the option is properly absent; otherwise an error. */
function absent(node: OptionNode, place: Place): Expr {
  const { data, at, path } = place;
  const end = endOf(node, place);
  const isEmpty = node.size !== undefined || compare(end, "===", plus(at, 1));
  const stored = runtime(place, "copy", data, at, invoke(name("Math"), "min", end, plus(at, SHOWN_BYTES)));
  const expected = `1 and a value, or 0 and ${node.size === undefined ? "nothing more" : "zeroes"}`;
  return choose(
    and(runtime(place, "isZero", data, at, end), isEmpty),
    NULL,
    runtime(place, "invalid", path, stored, withOffset(expected, place)),
  );
}

function valueOf(how: "read" | "decode", node: OptionNode, place: Place): Expr {
  const content = place.scope.emit[how](node.content, shift(place, node.contentOffset));
  return choose(hasFlag(place, 1), content, absent(node, place));
}

function stashOption(node: OptionNode, outer: Place): Code {
  const checks: Code[] = [];
  const content = outer.scope.emit.prepare(node.content, VALUE, outer, checks);
  const place = { ...outer, ...inStash(0) };
  return [
    when(op(VALUE, "===", NULL), [openStash(place, node.minSize), zero(place, node.minSize), returns(STASH)]),
    checks,
    openStash(place, plus(content.size, node.contentOffset)),
    storeInteger(place, 1, 1),
    zero(shift(place, 1), node.contentOffset - 1),
    content.commit(inStash(node.contentOffset)),
    returns(STASH),
  ];
}

export const option: Kind<OptionNode> = {
  read: (node, place) => valueOf("read", node, place),

  decode: (node, place) => valueOf("decode", node, place),

  prepare(node, value, place, checks) {
    const stash = outlineValue("stashOption", node, value, place, (inner) => stashOption(node, inner));
    return stashed(stash, node.size, place, checks);
  },

  put(node, value, place, output) {
    const content = shift(place, node.contentOffset);
    const present = [
      reach(output, content.at),
      storeInteger({ ...place, known: "present" }, 1, 1),
      place.scope.emit.put(node.content, value, content, output),
    ];
    return when(op(value, "===", NULL), reach(output, plus(place.at, node.minSize)), present);
  },

  // Encoded afresh, a padded `Sized` or a long varint would shrink. So a value that is there is written in its place.
  write(node, value, place) {
    if (!hasFormulas(node) && valueTypeOf(node).kind !== "varint") return undefined;
    // A value cannot come where nothing says that its terminator follows.
    const kind = leavesTerminator(node) ? undefined : "option";
    return when(
      and(op(value, "!==", NULL), hasFlag(place, 1)),
      place.scope.emit.write(node.content, value, shift(place, node.contentOffset)),
      hasFormulas(node)
        ? rewrite(node, value, place, endOf(node, place), kind)
        : overwrite(node, value, place),
    );
  },

  tour(node, place, tour) {
    const isPresent = sequence(
      [reached(place, plus(place.at, node.minSize), node.size !== undefined)],
      hasFlag(place, 1),
    );
    const content = place.scope.emit.tour(node.content, shift(place, node.contentOffset), tour);
    return choose(isPresent, content, tourOver(node, place, tour));
  },

  measure(node, place) {
    const start = plus(place.at, 1);
    const content = place.scope.emit.measure(node.content, shift(place, 1));
    // With a bad flag, the offset of everything after it is unknown.
    const invalid = runtime(place, "invalid", place.path, loadInteger(place, 1), withOffset("0 or 1", place));
    const none = choose(hasFlag(place, 0), node.takesRest ? place.end : start, invalid);
    return choose(compare(start, ">", place.end), start, choose(hasFlag(place, 1), content, none));
  },

  blame: (node, place) =>
    when(
      and(compare(place.at, "<", place.end), hasFlag(place, 1)),
      place.scope.emit.blame(node.content, shift(place, 1)),
    ),

  flipReads: () => false,

  walk(node, place, pass) {
    if (pass === "fill") return undefined;
    const content = place.scope.emit.walk(node.content, shift(place, node.contentOffset), pass);
    return when(hasFlag(place, 1), content, pass === "validate" && absent(node, place));
  },
};
