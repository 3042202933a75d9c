import { get, invoke, op } from "../../code/expressions.js";
import { plus } from "../../code/offsets.js";
import { returns, when } from "../../code/statements.js";
import type { Code, Compound, Expr, Name } from "../../code/tree.js";
import type { StructNode, TaggedNode } from "../../layout/model.js";
import { tagOf } from "../../layout/queries.js";
import { INSPECTOR, reached } from "../formats/tour.js";
import { outline, outlinePut, outlineSteps, outlineValue, OUTPUT } from "../outline.js";
import { END, runtime, VALUE } from "../place.js";
import { fromJson } from "../scalar-access.js";
import { scalarOf } from "../scalars.js";
import { stashed, stashWhole } from "../stashing.js";
import type { Kind, Place } from "../types.js";
import { expectedTags, isTagCut, loadTag, refuseTag, tagPlace } from "./members.js";
import { requireObject } from "./struct.js";

/** Runs `each` for the member that the stored tag names. Each must return. */
function dispatch(node: TaggedNode, union: Place, each: (member: StructNode) => Code): Code {
  const cases = node.members.map((member) =>
    when(scalarOf(tagOf(member)!).isValid!(loadTag(node, member, union)), each(member)),
  );
  return [cases, refuseTag(node, union)];
}

/** Runs `each` for the member that the tag of `value` names. Each must return. */
function dispatchValue(
  node: TaggedNode,
  value: Name,
  place: Place,
  each: (member: StructNode) => Code,
): Code {
  const tagIn = ({ fields: [tag] }: StructNode): Expr => get(value, tag.name);
  const cases = node.members.map((member) => {
    const tag = tagOf(member)!;
    return when(op(fromJson(tag, tagIn(member), place), "===", tag.value), each(member));
  });
  const [first] = node.members;
  const refusal = runtime(place, "range", tagPlace(first, place).path, tagIn(first), expectedTags(node));
  return [requireObject(value, place), cases, refusal];
}

function valueOf(how: "read" | "decode" | "measure", node: TaggedNode, place: Place): Compound {
  return outline(how, node, place, (inner) => [
    how === "measure" && when(isTagCut(node, inner), returns(plus(inner.at, node.minSize))),
    dispatch(node, inner, (member) => returns(inner.scope.emit[how](member, inner))),
  ]);
}

export const tagged: Kind<TaggedNode> = {
  read: (node, place) => valueOf("read", node, place),

  decode: (node, place) => valueOf("decode", node, place),

  prepare(node, value, place, checks) {
    const stash = outlineValue("stash", node, value, place, (inner) =>
      dispatchValue(node, VALUE, inner, (member) => returns(stashWhole(member, VALUE, inner))),
    );
    return stashed(stash, node.size, place, checks);
  },

  put: (node, value, place, output) =>
    outlinePut(node, value, place, output, (inner) =>
      dispatchValue(node, VALUE, inner, (member) => [
        inner.scope.emit.put(member, VALUE, inner, OUTPUT),
        returns(),
      ]),
    ),

  tour(node, place, tour) {
    const build = (inner: Place): Code => [
      when(isTagCut(node, inner), reached(inner, plus(inner.at, node.minSize), false)),
      dispatch(node, inner, (member) => [
        tour === "inspect" && invoke(INSPECTOR, "member", member.name),
        returns(inner.scope.emit.tour(member, inner, tour)),
      ]),
    ];
    return outline(tour, node, place, build, [[END, place.end]]);
  },

  measure: (node, place) => valueOf("measure", node, place),

  blame: (node, place) =>
    outlineSteps("blame", node, place, (inner) => [
      when(isTagCut(node, inner), returns()),
      dispatch(node, inner, (member) => [inner.scope.emit.blame(member, inner), returns()]),
    ]),

  flipReads: () => true,

  walk(node, place, pass) {
    const { emit } = place.scope;
    if (pass === "fill") return emit.walk(node.members[0], place, pass);
    return outlineSteps(pass, node, place, (inner) =>
      dispatch(node, inner, (member) => [emit.walk(member, inner, pass), returns()]),
    );
  },
};

/** As `dispatch`, but goes on if the source ends within the tag. */
export function dispatchIfPresent(node: TaggedNode, place: Place, each: (member: StructNode) => Code): Code {
  return when(isTagCut(node, place), [], dispatch(node, place, each));
}
