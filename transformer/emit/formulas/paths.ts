// Reads what a path such as `header.sizes[2]` leads to. Fixed offsets are added up; the other steps go through views.
import { and, assign, call, choose, getOptional, name, op, UNDEFINED } from "../../code/expressions.js";
import { compare, dividedBy, minus, times } from "../../code/offsets.js";
import { arrow, returns } from "../../code/statements.js";
import type { Expr, Name, Offset } from "../../code/tree.js";
import { valueAt, type Value } from "../../layout/formula/paths.js";
import type { Step } from "../../layout/formula/terms.js";
import { hasFormulas, holdsAt } from "../../layout/needs.js";
import { dataFields, valueTypeOf } from "../../layout/queries.js";
import { loadInteger } from "../numbers.js";
import { endOf, enter, fieldPlace, runtime, shift } from "../place.js";
import type { Place, Stored } from "../types.js";

export interface Reading {
  readonly steps: readonly Step[];
  /** A variable or a literal for each step that is an index. */
  readonly indices: readonly Expr[];
  /** Whether the code runs again and again for the same bytes, so that a list is worth keeping. */
  readonly keepsLists?: boolean;
}

/** Bytes, text or a list, inside a length that a formula gives or that is fixed. */
function sequenceAt([node, place]: Stored): Stored | undefined {
  const content = node.kind === "until" || (node.kind === "counted" && !node.prefix) ? node.content : node;
  const isPlain =
    content.kind === "list" ? content.item.size !== undefined && !hasFormulas(content.item) : false;
  return isPlain || content.kind === "bytes" ? [content, { ...place, end: endOf(node, place) }] : undefined;
}

function throughViews(
  [node, place]: Stored,
  { steps, indices, keepsLists }: Reading,
  measures: Value["measures"],
): Expr {
  const left = [...indices];
  let value = place.scope.emit.read(node, place);
  if (keepsLists && valueTypeOf(node).kind === "list") {
    const kept = place.scope.temp();
    value = op(kept, "??", assign(kept, value));
  }
  for (const step of measures ? steps.slice(0, -1) : steps)
    value = "index" in step ? runtime(place, "itemOf", value, left.shift()) : getOptional(value, step.name);
  if (measures) value = runtime(place, "byteLength", value, measures);
  // Nothing is copied here, so the limit on growth does not apply.
  return holdsAt(node)
    ? call(place.scope.emit.module.runtime("uncounted"), arrow([], returns(value)))
    : value;
}

function follow(stored: Stored, reading: Reading, measures: Value["measures"]): Expr {
  const [node, place] = enter(...stored);
  const step = reading.steps.at(0);
  const further = { ...reading, steps: reading.steps.slice(1) };
  if (step && "name" in step && node.kind === "struct") {
    const field = dataFields(node).find((each) => each.name === step.name)!;
    const last = node.segments.length - 1;
    const start =
      field.segment === 0 ? place.at : field.segment === last && minus(place.end, node.segments[last]);
    if (start !== false && field.type.size !== undefined && !hasFormulas(field.type))
      return follow([field.type, fieldPlace(node, field, place, start)], further, measures);
  }
  const [sequence, inner] = sequenceAt([node, place]) ?? [];
  if (!step || !sequence || !inner) return throughViews([node, place], reading, measures);

  const size = sequence.kind === "list" ? sequence.item.minSize : 1;
  const length = dividedBy(minus(inner.end, inner.at), size);
  if ("name" in step) return length;
  const [index, ...indices] = reading.indices as readonly Offset[];
  const item: Place = shift(inner, times(index, size));
  const value =
    sequence.kind === "list"
      ? follow([sequence.item, item], { ...further, indices }, measures)
      : loadInteger(item, 1);
  return choose(and(compare(index, ">=", 0), compare(index, "<", length)), value, UNDEFINED);
}

/** A whole number, text, or `undefined` where there is no such value. */
export function readPath(stored: Stored, reading: Reading): Expr {
  if (stored[1].value !== undefined) return stored[1].value;
  const { measures, needsNarrowing } = valueAt(stored[0], reading.steps) as Value;
  const value = follow(stored, reading, measures);
  return needsNarrowing ? runtime(stored[1], "narrow", value) : value;
}

/** The parameters by which a function is given the indices of a path. */
export function indexParameters(count: number): Name[] {
  return Array.from({ length: count }, (_, i) => name(`index${i}`));
}
