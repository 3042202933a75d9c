// Kaitai reads an instance only when it is asked for, so a type may lead to itself for ever. `decode` reads all.
import { integerOf } from "../read/expression.js";
import { structOf } from "../read/lookup.js";
import type { Field, TypeDef } from "../read/model.js";
import { refuse } from "../refusal.js";

/** The struct that every value of the field holds. */
function alwaysHeld({ type, if: condition, repeat, value }: Field): TypeDef | undefined {
  const mayBeEmpty =
    repeat?.how === "eos" || (repeat?.how === "expr" && integerOf(repeat.expression.text) === undefined);
  return "on" in type || (condition && condition.text !== "true") || mayBeEmpty || value
    ? undefined
    : structOf(type);
}

const endless = new WeakMap<Field, boolean>();

function isEndless(field: Field): boolean {
  const reached = new Set([alwaysHeld(field)]);
  // A cycle with an instance in it is that instance's fault.
  for (const type of reached)
    for (const member of type ? [...type.seq, ...(field.isInstance ? type.instances : [])] : [])
      reached.add(alwaysHeld(member));
  return reached.has(field.owner);
}

export function refuseEndlessRecursion(field: Field): void {
  if (!endless.has(field)) endless.set(field, isEndless(field));
  if (endless.get(field))
    refuse(`it always holds another '${field.owner.name}', so reading it whole would never end`);
}
