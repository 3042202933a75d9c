// zerovec's tails: several rest-length fields, behind a table that says where each starts.
import { invoke, name, object } from "../code/expressions.js";
import { compare, minus, plus } from "../code/offsets.js";
import { arrow, constant, returns, when } from "../code/statements.js";
import type { Code, Expr } from "../code/tree.js";
import type { Field, Fields, Format, Node } from "../layout/model.js";
import { runtime } from "./place.js";
import type { Place } from "./types.js";

export function formatLiteral({ version, index }: Format): Expr {
  return object({ version, index });
}

export function isTail(node: Fields, field: Field): boolean {
  return node.tails !== undefined && field.segment > node.tails.after;
}

function countTails({ segments, tails }: Fields): number {
  return segments.length - tails!.after - 2;
}

export function tableSize(node: Fields): number {
  const { version, index } = node.tails!.format;
  const count = countTails(node);
  return version === "0.10" ? 4 + (count * index) / 8 : ((count - 1) * index) / 8;
}

/** An array of where each tail starts and the last ends, from the table at `place`. */
export function readTable(node: Fields, place: Place): Expr {
  const bytes = runtime(place, "span", place.data, place.at, place.end);
  const offsets = runtime(
    place,
    "splitTails",
    bytes,
    countTails(node),
    formatLiteral(node.tails!.format),
    place.path,
  );
  const offset = name("offset");
  return invoke(offsets, "map", arrow([offset], returns(plus(place.at, offset))));
}

/** Checks that a tail takes just the bytes that the table gives it. */
export function requireFilled(type: Node, place: Place): Code {
  const { path, at, end, scope } = place;
  const measured = scope.name("end");
  return [
    constant(measured, scope.emit.measure(type, place)),
    when(compare(measured, "!==", end), runtime(place, "surplus", path, minus(measured, at), minus(end, at))),
  ];
}
