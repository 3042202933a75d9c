// `valid` becomes a `Const` where it names one value, and otherwise an `Assert` after the field.
import { evaluate, evaluateNumber } from "../formulas/evaluate.js";
import { storedValue } from "../formulas/stored.js";
import * as terms from "../formulas/terms.js";
import type { Term } from "../formulas/terms.js";
import { compared, number, type Value } from "../formulas/values.js";
import { baseOf, encodingOf, enumOf } from "../read/lookup.js";
import { usesOf, type Validation } from "../read/model.js";
import type { Scalar } from "../read/yaml.js";
import { refuse } from "../refusal.js";
import { bitPlanOf } from "./bits.js";
import { environmentAt } from "./context.js";
import { literal, own, type Type } from "./declarations.js";
import { constantOf, fitsEnum, rangeOf, sizeOf, storageOf, type Place } from "./values.js";

function testsOf({ eq, min, max, anyOf, expr, inEnum }: Validation): number {
  return [eq, min, max, anyOf, expr, inEnum].filter(Boolean).length;
}

/** The field's type, if it can have only one value that a `Const` can hold. */
export function constantType(place: Place): Type | undefined {
  const { valid, type, enum: enumeration, terminator, padRight } = place.field;
  if (!valid?.eq || testsOf(valid) > 1 || "on" in type || enumeration) return undefined;
  const base = baseOf(type);
  const expected = evaluate(valid.eq, environmentAt({ ...place, isAfter: true }));
  if (!("term" in expected)) return undefined;
  const { value, text } = expected.term;
  if (typeof value === "bigint" && (base.is === "integer" || (base.is === "bits" && base.bits > 1))) {
    const [min, max] = rangeOf(base);
    if (value < min || value > max) return undefined;
    return own("Const", literal(base.bits > 53 ? `${text}n` : text), storageOf(base, place));
  }
  if (typeof value !== "string" || base.is !== "text" || base.isTerminated) return undefined;
  const size = sizeOf(place);
  const isPlain = (terminator ?? padRight) === undefined && encodingOf(place.field)[0] !== "utf16";
  const fills = size?.is === "literal" && Number(size.text) === value.length && /^[ -~]+$/.test(value);
  return isPlain && fills ? constantOf([...Buffer.from(value)]) : undefined;
}

/** What has to hold after the field, beyond what its type says. */
export function assertionOf(place: Place): Term | undefined {
  const { field } = place;
  const { valid } = field;
  if (!valid || constantType({ ...place, isInItem: field.repeat !== undefined })) return undefined;
  const isEnumType = usesOf(field).every((use) => {
    const base = baseOf(use);
    return (base.is === "integer" || base.is === "bits") && fitsEnum(field, base);
  });
  const inEnum = valid.inEnum && !isEnumType;
  if (testsOf({ ...valid, inEnum }) === 0) return undefined;
  if (field.repeat) refuse("an Assert cannot test each item of a list");

  const after = environmentAt({ ...place, isAfter: true });
  const { scope } = after;
  const value = storedValue({ owner: scope, field, path: scope.pathTo(field) });
  const isInPlace = !field.isInstance && !bitPlanOf(field.owner).fields.has(field);
  const environment = { ...after, item: (): Value => value, isInPlace };
  const test = (operator: string, source: Scalar | undefined): Term =>
    source ? compared(value, operator, evaluate(source, environment)) : terms.TRUE;
  const members = (): Term[] =>
    (enumOf(field) ?? refuse("in-enum needs an enum")).members.map((member) =>
      compared(value, "==", number(terms.integer(member.value))),
    );
  const holds = terms.all([
    test("==", valid.eq),
    test(">=", valid.min),
    test("<=", valid.max),
    valid.anyOf ? terms.any(valid.anyOf.map((each) => test("==", each))) : terms.TRUE,
    valid.expr ? evaluateNumber(valid.expr, environment) : terms.TRUE,
    inEnum ? terms.any(members()) : terms.TRUE,
  ]);
  if (!field.if) return holds.value ? undefined : holds;
  const isPresent = evaluateNumber(field.if, { ...environmentAt(place), isInPlace: false });
  return terms.binary(terms.not(isPresent), "||", holds);
}
