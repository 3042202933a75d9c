// Ways to get from one place to another.
import { call, choose, concat, names } from "../code/expressions.js";
import { plus } from "../code/offsets.js";
import { isSame, type Compound, type Expr, type Offset, type Text } from "../code/tree.js";
import type { Field, Node, StructNode } from "../layout/model.js";
import type { Address, Backing, Place, Scope } from "./types.js";

/** The parameters by which generated functions are given a place, an item's index, or a value to write. */
export const [DATA, AT, END, LITTLE, PATH, INDEX, VALUE] = names(
  "data",
  "at",
  "end",
  "little",
  "path",
  "index",
  "value",
);

/** The place that a generated function's parameters describe. */
export function parameterPlace(scope: Scope, backing: Backing, path: Text = PATH): Place {
  return { scope, backing, data: DATA, at: AT, end: END, little: LITTLE, path };
}

/** A call of one of the runtime's `$` functions. */
export function runtime(
  { scope }: Pick<Place, "scope">,
  name: string,
  ...args: (Expr | undefined)[]
): Compound {
  return call(scope.emit.module.runtime(name), ...args);
}

export function shift<T extends Address>(address: T, by: Offset): T {
  return { ...address, at: plus(address.at, by) };
}

export function endOf(node: Node, place: Place): Offset {
  return node.size === undefined ? place.end : plus(place.at, node.size);
}

/** Steps inside `Big` and `Little`, and takes up a struct's own byte order. */
export function enter(node: Node, place: Place): [Node, Place] {
  if (node.kind === "ordered") return enter(node.content, { ...place, little: node.order === "little" });
  if (node.kind !== "struct" || node.endian === "dynamic") return [node, place];
  return [
    node,
    { ...place, little: node.endian === "native" ? place.scope.native : node.endian === "little" },
  ];
}

/** What a place does not pass on to the values within it. */
export const OF_ONE_VALUE = {
  statedLength: undefined,
  count: undefined,
  solve: undefined,
  loaded: undefined,
} as const;

/** The place of a field, given that of its struct and the start of its segment. */
export function fieldPlace(owner: Node, field: Field, place: Place, start = place.at): Place {
  const path = concat(place.path, owner.kind === "tuple" ? `[${field.name}]` : `.${field.name}`);
  const value = place.loaded?.get(field);
  return { ...place, at: plus(start, field.offset), path, bits: field.bits, ...OF_ONE_VALUE, value };
}

/** The place of the value of a `Switch`. */
export function valuePlace(place: Place): Place {
  return { ...place, path: concat(place.path, ".value") };
}

export function itemPath(list: Text, index: Offset): Text {
  return concat(list, "[", index, "]");
}

/** A view knows nothing of what holds it, so its paths start at its own name. */
export function viewPlace(node: StructNode, place: Place): Place {
  return { ...enter(node, place)[1], path: node.name };
}

/** Picks between two expressions by byte order: now where it is known, and otherwise at run time. */
export function byOrder(place: Place, build: (place: Place, little: boolean) => Expr): Expr {
  if (typeof place.little === "boolean") return build(place, place.little);
  const [little, big] = [true, false].map((order) => build({ ...place, little: order }, order));
  return isSame(little, big) ? big : choose(place.little, little, big);
}
