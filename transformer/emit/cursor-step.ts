// What a `Cursor` runs to read a variable-size value: one walk gives both the value and its end.
import { assign, get, name } from "../code/expressions.js";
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
  const value = place.scope.name("value");
  return [
    constant(value, place.scope.emit.read(node, place)),
    assign(get(CURSOR, "$at"), place.end),
    returns(value),
  ];
}

/** Moves `CURSOR` past the value at `source` and returns it, if all of it is there. */
export function stepOver(type: Node, source: Place): Code {
  const [node, place] = enter(type, source);
  if (node.kind === "tagged" && !isFormat(node))
    return dispatchIfPresent(node, place, (member) => [stepOver(member, place), returns()]);
  const found = findValue(type, source);
  return [found.code, when(found.isPresent, take(type, found.place))];
}
