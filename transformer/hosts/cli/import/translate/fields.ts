// The whole type of a field. Each of its keys adds a layer:
//
//   If< if, At< List< Sized< Switch<…>, size >, repeat >, pos > >
import { evaluate, evaluateNumber } from "../formulas/evaluate.js";
import { storedValue } from "../formulas/stored.js";
import * as terms from "../formulas/terms.js";
import { baseOf } from "../read/lookup.js";
import type { Field, Repeat } from "../read/model.js";
import { refuse } from "../refusal.js";
import { environmentAt, INDEX } from "./context.js";
import type { Decisions } from "./decisions.js";
import { formula, isOwn, literal, own, type Member, type Struct, type Type } from "./declarations.js";
import { switchType } from "./switches.js";
import { constantType } from "./validation.js";
import { constantOf, lengthOf, valueType, type Place } from "./values.js";

function itemType(place: Place): Type {
  const { contents, type, size, process } = place.field;
  if (process)
    refuse(`it needs 'process: ${process.text}', and nocopy reads bytes as they are stored`, process.at);
  if (contents) return constantOf(contents);
  if ("on" in type) return switchType(type, place);
  if (size && "bits" in baseOf(type)) refuse("a number cannot have a size");
  return constantType(place) ?? valueType(type, place);
}

/** A struct that still lacks a member may turn out to have bytes. */
function takesNoBytes(type: Type, decisions: Decisions, around: readonly Struct[] = []): boolean {
  if (type.is === "literal") return Number(type.text.replaceAll('"', "")) === 0;
  if (type.is === "struct") {
    const { struct } = type;
    const isDone = (field: Field): boolean =>
      decisions.leftOut.has(field) || struct.members.some((member) => member.field === field);
    const isEmpty = (member: Member): boolean => takesNoBytes(member.type, decisions, [...around, struct]);
    return (
      !around.includes(struct) &&
      decisions.orderOf(struct.type).every(isDone) &&
      struct.members.every(isEmpty)
    );
  }
  const length = isOwn(type, "Bytes", "Str", "Pad", "Padded") ? type.args.at(0) : undefined;
  const decisive = length ?? (isOwn(type, "Sized", "List") ? type.args.at(1) : undefined);
  return decisive !== undefined && takesNoBytes(decisive, decisions, around);
}

function listType(repeat: Repeat, place: Place): Type {
  const inItem = { ...place, isInItem: true };
  const item = itemType(inItem);
  if (takesNoBytes(item, place.context.decisions)) refuse("a list cannot have items of no bytes");
  if (repeat.how === "eos") return own("List", item);
  if (repeat.how === "expr") {
    // Some of Kaitai's targets evaluate the count once, and some before each item.
    const count = evaluateNumber(repeat.expression, { ...environmentAt(place), isInPlace: false });
    return own("List", item, lengthOf(count));
  }
  const environment = environmentAt(inItem);
  const isLast = evaluateNumber(repeat.expression, {
    ...environment,
    item: () =>
      storedValue({ owner: environment.scope, field: place.field, path: terms.name("$item"), index: INDEX }),
    index: () => refuse("Kaitai's targets disagree on whether _index in repeat-until has counted the item"),
  });
  return own("List", item, own("Until", formula(isLast)));
}

function storedType(place: Place): Type {
  return place.field.repeat ? listType(place.field.repeat, place) : itemType(place);
}

function instanceType(place: Place): Type {
  const { pos, io } = place.field;
  if (!pos) return refuse("it has no pos, so its place depends on when Kaitai first evaluates it");
  const environment = { ...environmentAt(place), isInPlace: false };
  const given = io && evaluate(io, environment);
  const stream = !given ? "current" : given.is === "stream" ? given.scope.stream() : undefined;
  if (!stream) refuse("an At cannot count from the start of another field", io!.at);
  const offset = formula(evaluateNumber(pos, environment));
  if (stream === "source") return own("At", storedType({ ...place, leavesStream: true }), offset);
  return own("At", storedType(place), offset, ...(place.context.isInSource ? [] : [literal('"sized"')]));
}

export function fieldType(place: Place): Type {
  const { field } = place;
  const type = field.isInstance ? instanceType(place) : storedType(place);
  if (field.if)
    return own(
      "If",
      formula(evaluateNumber(field.if, { ...environmentAt(place), isInPlace: !field.isInstance })),
      type,
    );
  const isSkipped =
    field.isUnnamed &&
    !field.valid &&
    isOwn(type, "Bytes") &&
    type.args.length > 0 &&
    type.args[0].is !== "own";
  return isSkipped ? own("Pad", ...type.args) : type;
}
