import { and } from "../../code/expressions.js";
import { compare, plus } from "../../code/offsets.js";
import { returns, when } from "../../code/statements.js";
import type { Block, Code } from "../../code/tree.js";
import type { Node } from "../../layout/model.js";
import { endsInNumber, tagOf } from "../../layout/queries.js";
import { isOffset, requireBytes, requireValue } from "../open.js";
import { enter, fieldPlace } from "../place.js";
import type { Place } from "../types.js";

/** Data of another format has lengths that mean nothing, so a leading constant is checked before they are. */
export function checkMagic(type: Node, outer: Place): Block {
  const [node, place] = enter(type, outer);
  if (node.kind !== "struct" || node.size !== undefined || !tagOf(node)) return [];
  const [first] = node.fields;
  const isThere = and(isOffset(place.at), compare(plus(place.at, node.segments[0]), "<=", place.end));
  return when(isThere, place.scope.emit.walk(first.type, fieldPlace(node, first, place), "validate"));
}

function withinBounds(node: Node, source: Place, work: (place: Place) => Code): Code {
  const { code, place } = requireValue(node, source);
  return [checkMagic(node, source), code, work({ ...place, known: "present" })];
}

export function decode(node: Node, source: Place): Code {
  const copy = (place: Place): Code => returns(place.scope.emit.decode(node, place));
  if (!endsInNumber(node)) return withinBounds(node, source, copy);
  return requireBytes(source, node.minSize, copy({ ...source, known: "present" }));
}

export function validate(node: Node, source: Place): Code {
  return withinBounds(node, source, (place) => place.scope.emit.walk(node, place, "validate"));
}
