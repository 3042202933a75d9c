// What structs and tuples share: checking a value's fields, and filling in lengths.
import { array, assign, get, op, UNDEFINED } from "../../code/expressions.js";
import { plus } from "../../code/offsets.js";
import { constant, declare, when } from "../../code/statements.js";
import type { Binding, Code, Expr, Name, Offset } from "../../code/tree.js";
import { soleField } from "../../layout/formula/terms.js";
import type { Field, Node } from "../../layout/model.js";
import { dataFields, lengthFormulaOf } from "../../layout/queries.js";
import { asLength, withoutWrapping } from "../lengths.js";
import { fieldPlace, runtime, shift } from "../place.js";
import { fromJson } from "../scalar-access.js";
import type { Composite } from "../segments.js";
import { staged } from "../staging.js";
import { formatLiteral, isTail } from "../tails.js";
import type { Place, Prepared } from "../types.js";
import { commitSegment, type Draft } from "./fields-store.js";
import { soleValue } from "./scalar.js";

/** Fills in the field that gives another's length, or checks it if the value has it. */
function solveLength({ node, place, values, prepared }: Draft, field: Field): Code {
  const formula = lengthFormulaOf(field.type);
  const length = formula && node.fields.find((each) => each.name === soleField(formula));
  if (!length) return undefined;
  const { count = 0 } = prepared.get(field)!;
  const [given, actual] = [values.get(length)!, asLength(length.type, count)];
  const expected = op(count, "+", `, the length of ${field.name}; leave it out to have it filled in`);
  const refusal = runtime(place, "range", fieldPlace(node, length, place).path, given, expected);
  return when(op(given, "===", UNDEFINED), assign(given, actual), when(op(given, "!==", actual), refusal));
}

function prepareField(draft: Draft, field: Field, checks: Code[]): void {
  const { node, place, values, prepared } = draft;
  const type = field.isLength ? withoutWrapping(field.type) : field.type;
  prepared.set(
    field,
    place.scope.emit.prepare(type, values.get(field)!, fieldPlace(node, field, place), checks),
  );
  checks.push(solveLength(draft, field));
}

function prepareTails({ node, place, values }: Draft, checks: Code[]): Prepared | undefined {
  if (!node.tails) return undefined;
  const parts = node.fields
    .filter((field) => isTail(node, field))
    .map((field) => place.scope.emit.stage(field.type, values.get(field)!, fieldPlace(node, field, place)));
  const joined = runtime(place, "joinTails", array(parts), formatLiteral(node.tails.format), place.path);
  return staged(joined, undefined, place, checks);
}

/** What has been given, or else the only value that the type can hold. */
export function orSoleValue(type: Node, given: Expr, place: Place): Expr {
  const [taken, filledIn] = [fromJson(type, given, place), soleValue(type)];
  return filledIn === undefined ? taken : op(taken, "??", filledIn);
}

/** The value to write to a field. */
export function givenValue(node: Composite, { name, type }: Field, value: Name, place: Place): Expr {
  return orSoleValue(type, get(value, node.kind === "tuple" ? Number(name) : name), place);
}

/** Reads every field of `value` into a variable of its own. */
function takeValues({ node, place, values }: Draft, value: Name): Code {
  const bindings = [...values].map(([field, held]): Binding => [held, givenValue(node, field, value, place)]);
  return declare(node.fields.some((field) => field.isLength) ? "let" : "const", bindings);
}

export function prepareFields(node: Composite, value: Name, place: Place, checks: Code[]): Prepared {
  const fields = dataFields(node);
  const values = new Map(fields.map((field) => [field, place.scope.name("v")]));
  const draft: Draft = { node, place, values, prepared: new Map() };
  checks.push(takeValues(draft, value));
  // A length is checked after the fields that it counts, which may have filled it in.
  const head = fields.filter((field) => !isTail(node, field));
  for (const field of head) if (!field.isLength) prepareField(draft, field, checks);
  for (const field of head) if (field.isLength) prepareField(draft, field, checks);
  const tails = prepareTails(draft, checks);

  const starts: Offset[] = [0];
  node.segments.slice(0, node.tails && node.tails.after + 1).forEach((size, segment) => {
    const last = head.find((field) => field.segment === segment && field.type.size === undefined);
    const end = plus(starts[segment], size, last ? draft.prepared.get(last)!.size : 0);
    const held = last && place.scope.name("p");
    if (held) checks.push(constant(held, end));
    starts.push(held ?? end);
  });
  const headSize = starts.pop()!;
  return {
    size: plus(headSize, tails?.size ?? 0),
    commit: (address) => [
      starts.map((start, segment) => commitSegment(draft, segment, shift({ ...place, ...address }, start))),
      tails?.commit(shift(address, headSize)),
    ],
  };
}
