// What a `Cursor` runs to read a variable-size value: one walk gives both the value and its end.
import { assign, get, name, op } from "../code/expressions.js";
import { constant, returns, when } from "../code/statements.js";
import type { Code } from "../code/tree.js";
import type { Node } from "../layout/model.js";
import { isFormat } from "../layout/needs.js";
import { dispatchIfPresent } from "./kinds/tagged.js";
import { findValue } from "./open.js";
import { enter } from "./place.js";
import type { Place } from "./types.js";

export const CURSOR = name("cursor");

function take(node: Node, place: Place): Code {
  const [value, move] = [place.scope.emit.read(node, place), assign(get(CURSOR, "$at"), place.end)];
  if (node.kind === "struct") return [move, returns(value)];
  // Any other read may throw, and the cursor must then stay.
  const held = place.scope.name("value");
  return [constant(held, value), move, returns(held)];
}

/** Moves `CURSOR` past the value at `source` and returns it, if all of it is there. */
export function stepOver(type: Node, source: Place): Code {
  const [node, place] = enter(type, source);
  if (node.kind === "tagged" && !isFormat(node))
    return dispatchIfPresent(node, place, (member) => [stepOver(member, place), returns()]);
  if (node.kind === "struct" && node.size === undefined && node.segments[0] > 0 && !isFormat(node)) {
    // Measuring starts with a check of the first segment, which also covers a cursor that is past the end.
    const end = place.scope.name("end");
    return [
      constant(end, place.scope.emit.measure(node, place)),
      when(op(end, "<=", place.end), take(node, { ...place, end })),
    ];
  }
  const found = findValue(type, source);
  return [found.code, when(found.isPresent, take(type, found.place))];
}
