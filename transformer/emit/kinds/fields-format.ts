// What structs and tuples share in a format: writing their fields front to back, and touring them.
import { invoke, op, UNDEFINED } from "../../code/expressions.js";
import { plus } from "../../code/offsets.js";
import { constant, declare, returns, when } from "../../code/statements.js";
import type { Code, Name, Offset } from "../../code/tree.js";
import type { Field, StructNode } from "../../layout/model.js";
import { hasFormulas } from "../../layout/needs.js";
import { bitsOf } from "../../layout/numbers.js";
import { dataFields } from "../../layout/queries.js";
import { watchedParts } from "../../layout/watched.js";
import { endOfOutput, putReached, reach } from "../formats/output.js";
import { closeBlank, openBlank, solvableFields, solver, type Writing } from "../formats/solve.js";
import { INSPECTOR, inspected, isToured, reached, tourPart } from "../formats/tour.js";
import { withoutWrapping } from "../lengths.js";
import { outline, OUTPUT } from "../outline.js";
import { END, VALUE } from "../place.js";
import { findSegments, nameStarts, placeAmong, type Composite } from "../segments.js";
import type { Place, Tour } from "../types.js";
import { givenValue } from "./fields-check.js";

/** The bytes of a field's segment have been reached. */
function putField(node: Composite, field: Field, value: Name, place: Place): Code {
  const { emit } = place.scope;
  // A formula has to read what was given, and not what that wraps to.
  const isRead = field.isLength || (node.kind === "struct" && watchedParts(node, field));
  const type = isRead ? withoutWrapping(field.type) : field.type;
  if (type.size === undefined || hasFormulas(type)) return emit.put(type, value, place, OUTPUT);
  return putReached(type, value, place);
}

/** The body of a function that writes `VALUE` to `OUTPUT`. */
export function putFields(node: Composite, owner: Place): Code {
  const { scope } = owner;
  const starts = nameStarts(node, owner);
  const values = new Map(dataFields(node).map((field) => [field, scope.name("v")]));
  const solvable = node.kind === "struct" ? [...solvableFields(node)] : [];
  // No field is read past the segments that have been written, so any end will do.
  const placeOf = (field: Field): Place =>
    placeAmong(node, field, { ...owner, end: endOfOutput(OUTPUT) }, (i) => starts[i]);
  const blanks = new Map(solvable.map((field) => [field, scope.name("blank")]));
  const writing: Writing = {
    struct: node as StructNode,
    output: OUTPUT,
    values,
    blanks,
    starts: [],
    placeOf,
  };

  const write = (field: Field): Code => {
    const value = values.get(field);
    const place = { ...placeOf(field), solve: node.kind === "struct" ? solver(writing) : undefined };
    if (!value) return field.type.size === undefined && scope.emit.put(field.type, VALUE, place, OUTPUT);
    const put = putField(node, field, value, place);
    if (!blanks.has(field)) return put;
    if (field.type.kind === "if") return [openBlank(writing, field), put];
    return [
      openBlank(writing, field),
      when(op(value, "!==", UNDEFINED), put, field.type.size === undefined && reach(OUTPUT, place.at)),
    ];
  };
  const segments = node.segments.map((size, segment): Code => {
    const start = starts[segment];
    if (segment > 0) writing.starts.push(start as Name);
    return [
      segment > 0 && declare("let", [[start as Name, endOfOutput(OUTPUT)]]),
      size > 0 && reach(OUTPUT, plus(start, size)),
      node.fields.filter((field) => field.segment === segment).map(write),
    ];
  });
  return [
    declare(
      "let",
      [...values].map(([field, held]) => [held, givenValue(node, field, VALUE, owner)]),
    ),
    segments,
    reach(OUTPUT, plus(starts.at(-1)!, node.segments.at(-1)!)),
    solvable.map((field) => closeBlank(writing, field)),
  ];
}

/** A bit field is shown with the bytes of its whole run. */
function inspectBits(field: Field, place: Place): Offset {
  const { runSize, position } = field.bits!;
  const note = invoke(
    INSPECTOR,
    "bits",
    position,
    bitsOf(field.type)!.width,
    reached(place, plus(place.at, runSize)),
  );
  return inspected(field.type, place, note);
}

function tourField(node: Composite, field: Field, place: Place, tour: Tour): Offset {
  const label = node.kind === "tuple" ? Number(field.name) : field.name;
  return tourPart(label, field.type, place, tour, field.bits && (() => inspectBits(field, place)));
}

/** Tails are found through a table, so the whole is measured first. */
function inspectTails(node: Composite, owner: Place): Code {
  const end = owner.scope.name("end");
  const place = { ...owner, end };
  const [find, starts] = findSegments(node, place);
  return [
    constant(end, reached(owner, owner.scope.emit.measure(node, owner), false)),
    find,
    node.fields.map((field) =>
      tourField(
        node,
        field,
        placeAmong(node, field, place, (i) => starts[i]),
        "inspect",
      ),
    ),
    returns(end),
  ];
}

function tourInOrder(node: Composite, owner: Place, tour: Tour): Code {
  const starts = nameStarts(node, owner);
  const visit = (field: Field): Code => {
    const place = { ...placeAmong(node, field, owner, (i) => starts[i]), end: owner.end };
    if (field.type.size === undefined)
      return constant(starts[field.segment + 1] as Name, tourField(node, field, place, tour));
    return isToured(field.type, tour) && tourField(node, field, place, tour);
  };
  const segments = node.segments.map((size, segment) => [
    // An inspection shows the fields that are whole.
    size > 0 && tour !== "inspect" && reached(owner, plus(starts[segment], size), node.size !== undefined),
    node.fields.filter((field) => field.segment === segment).map(visit),
  ]);
  const end = plus(starts.at(-1)!, node.segments.at(-1)!);
  return [segments, returns(tour === "inspect" ? reached(owner, end) : end)];
}

export function tourFields(node: Composite, place: Place, tour: Tour): Offset {
  const build = (inner: Place): Code =>
    node.tails ? inspectTails(node, inner) : tourInOrder(node, inner, tour);
  return outline(tour, node, place, build, [[END, place.end]]);
}
