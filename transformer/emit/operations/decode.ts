import { and } from "../../code/expressions.js";
import { compare, plus } from "../../code/offsets.js";
import { arrow, returns, when } from "../../code/statements.js";
import type { Block, Code } from "../../code/tree.js";
import { contains } from "../../layout/graph.js";
import type { Node } from "../../layout/model.js";
import { holdsAt, isFormat } from "../../layout/needs.js";
import { endsInNumber, tagOf } from "../../layout/queries.js";
import { isOffset, requireBytes, requireValue } from "../open.js";
import { enter, fieldPlace, runtime } from "../place.js";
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

/** Whether a value may be much larger than its bytes. */
function mayGrow(node: Node): boolean {
  return (
    holdsAt(node) ||
    (isFormat(node) && contains(node, (each) => each.kind === "list" && each.item.minSize === 0))
  );
}

/** What `work` does with all of an outermost value, which has been measured. */
function wholly(node: Node, place: Place, work: (place: Place) => Code): Code {
  const code = work({ ...place, isInFormat: isFormat(node) });
  return mayGrow(node) ? returns(runtime(place, "limitGrowth", place.data, arrow([], code))) : code;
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
