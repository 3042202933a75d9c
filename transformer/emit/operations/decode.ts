import { and } from "../../code/expressions.js";
import { compare, plus } from "../../code/offsets.js";
import { returns, when } from "../../code/statements.js";
import type { Block, Code } from "../../code/tree.js";
import type { Node } from "../../layout/model.js";
import { isFormat } from "../../layout/needs.js";
import { endsInNumber, tagOf } from "../../layout/queries.js";
import { limited } from "../formats/growth.js";
import { isOffset, requireBytes, requireValue } from "../open.js";
import { enter, fieldPlace } from "../place.js";
import type { Place } from "../types.js";

/** Data of another format has lengths that mean nothing, so a leading constant is checked before they are. */
export function checkMagic(type: Node, outer: Place): Block {
  const [node, place] = enter(type, outer);
  if (node.kind !== "struct" || node.size !== undefined || !tagOf(node)) return [];
  const [first] = node.fields;
  const isThere = and(isOffset(place.at), compare(plus(place.at, node.segments[0]), "<=", place.end));
  return when(
    isThere,
    place.scope.emit.walk(
      first.type,
      { ...fieldPlace(node, first, place), isInFormat: isFormat(node) },
      "validate",
    ),
  );
}

function withinBounds(node: Node, source: Place, work: (place: Place) => Code): Code {
  const { code, place } = requireValue(node, source);
  return [checkMagic(node, source), code, work({ ...place, known: "present" })];
}

/** What `work` does with all of an outermost value, which has been measured. */
function wholly(node: Node, place: Place, work: (place: Place) => Code): Code {
  return limited(node, place, work({ ...place, isInFormat: isFormat(node) }));
}

export function decodeWhole(node: Node, place: Place): Code {
  return wholly(node, place, (inner) => returns(inner.scope.emit.decode(node, inner)));
}

export function validateWhole(node: Node, place: Place): Code {
  return wholly(node, place, (inner) => inner.scope.emit.walk(node, inner, "validate"));
}

export function decode(node: Node, source: Place): Code {
  const copy = (place: Place): Code => decodeWhole(node, place);
  if (!endsInNumber(node) || isFormat(node)) return withinBounds(node, source, copy);
  return requireBytes(source, node.minSize, copy({ ...source, known: "present" }));
}

export function validate(node: Node, source: Place): Code {
  return withinBounds(node, source, (place) => validateWhole(node, place));
}
