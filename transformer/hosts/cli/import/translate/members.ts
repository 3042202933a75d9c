// The members of a struct: one for each stored field, and those that only nocopy needs, whose names start with `_`.
import { limits } from "../../../../layout/model.js";
import { subjectOf, type Field, type TypeDef } from "../read/model.js";
import { Refusal, refuse, within } from "../refusal.js";
import { camelCase, pascalCase } from "../write/names.js";
import { bitPlanOf, refuseBitsAcrossStructs } from "./bits.js";
import { environmentAt } from "./context.js";
import { Postponement } from "./decisions.js";
import { formula, literal, own, type Member } from "./declarations.js";
import { fieldType } from "./fields.js";
import { refuseEndlessRecursion } from "./recursion.js";
import { choosesOrder } from "./switches.js";
import { assertionOf } from "./validation.js";
import type { Place } from "./values.js";

export function addMembers(owner: Omit<Place, "field">): void {
  const { type, decisions } = owner.context;
  const { members } = owner.struct;
  const { fields: bitFields, unused } = bitPlanOf(type);
  const names = new Map<string, Field>();
  // An `Assert` would end a run of bit fields, so it waits until the run is over.
  const waiting: Member[] = [];
  let isInRun = false;
  let unfinished: TypeDef | undefined;

  const add = (place: Place): void => {
    const { field } = place;
    const name = camelCase(field.name);
    if (name === "toJSON") refuse("no field can be named toJSON");
    if (names.has(name)) refuse(`'${names.get(name)!.name}' is ${name} in camel case too`);
    refuseEndlessRecursion(field);
    unfinished = refuseBitsAcrossStructs(field, unfinished);
    const [stored, assertion] = [fieldType(place), assertionOf(place)];
    if (field.isInstance && isInRun) refuse("it would have to lie between bit fields");
    names.set(name, field);
    members.push({ name, type: stored, field });
    if (assertion) waiting.push({ name: `_${name}IsValid`, type: own("Assert", formula(assertion)) });
    const gap = unused.get(field);
    if (gap) members.push({ name: `_after${pascalCase(field.name)}`, type: own("Bits", literal(gap)) });
    isInRun = bitFields.has(field) && gap === undefined;
    if (!isInRun) members.push(...waiting.splice(0));
  };

  decisions.orderOf(type).forEach((field, i) => {
    const place = { ...owner, field };
    if (i === 0) attempt(place, () => members.push(...assertedOrder(place)), false);
    if (!decisions.leftOut.has(field)) attempt(place, () => add(place), field.isInstance);
  });
  if (members.length > limits.fields) refuse(`it has more than ${limits.fields} fields`);
}

function attempt({ field, context: { decisions } }: Place, work: () => void, mayLeaveOut: boolean): void {
  try {
    decisions.step();
    within(field.at, subjectOf(field), work);
  } catch (error) {
    if (error instanceof Refusal && mayLeaveOut) decisions.leaveOut(field, error);
    else if (!(error instanceof Postponement)) throw error;
  }
}

/** With no `_` case, Kaitai refuses data that chooses no byte order. */
function assertedOrder(place: Place): Member[] {
  const { endian } = place.struct.type;
  if (typeof endian !== "object" || endian.otherwise) return [];
  const isChosen = choosesOrder(endian, { ...environmentAt(place), isInPlace: false }, "big", "little");
  return isChosen.value ? [] : [{ name: "_hasByteOrder", type: own("Assert", formula(isChosen)) }];
}
