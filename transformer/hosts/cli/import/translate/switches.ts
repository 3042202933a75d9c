// `switch-on`, of a type and of a byte order.
import { evaluate, type Environment } from "../formulas/evaluate.js";
import * as terms from "../formulas/terms.js";
import type { Term } from "../formulas/terms.js";
import { asNumber, compared, undecoded, type Value } from "../formulas/values.js";
import { baseOf } from "../read/lookup.js";
import { outcomesOf, type Choice, type Order, type Use } from "../read/model.js";
import { limits as layoutLimits } from "../../../../layout/model.js";
import { refuse, within } from "../refusal.js";
import { environmentAt } from "./context.js";
import { formula, own, quote, UNDEFINED, type Case, type Type } from "./declarations.js";
import { bytesOf, cutsOf, isSafe, sized, sizeOf, valueType, type Place } from "./values.js";

/** A formula, and what it gives for each case. Undefined for a case that is never chosen. */
type Selection = readonly [selector: Term, keys: readonly (Case["key"] | undefined)[]];

const MOST_JOINED_BYTES = 8;

function keyOf(value: Value): Case["key"] | undefined {
  const term = "term" in value ? value.term : undefined;
  const constant = term?.value;
  if (typeof constant === "string")
    return ["default", "__proto__"].includes(constant) ? undefined : quote(constant);
  if (constant === undefined) return undefined;
  if (!isSafe(constant) || constant < 0n) return quote(String(constant));
  return (value.is === "number" && value.member) || term!.text;
}

/** A few bytes as one big-endian number. */
function joinedBytes(value: Value & { is: "items" }): Term {
  const count = Number(value.length.value);
  const parts = Array.from({ length: count }, (_, i) => {
    const byte = asNumber(value.at(terms.integer(i)));
    return i === count - 1 ? byte : terms.binary(byte, "<<", terms.integer(8 * (count - 1 - i)));
  });
  const joined = parts.reduce((a, b) => terms.binary(a, "|", b));
  return typeof joined.value === "bigint" ? terms.integer(joined.value, true) : joined;
}

function selectDirectly(on: Value, given: readonly Value[]): Selection | undefined {
  let [selector, values] = [on, given];
  if (on.is === "items") {
    const count = on.length.value as bigint | undefined;
    const isAlike = (each: Value): boolean => each.is === "items" && each.length.value === count;
    if (!count || count > MOST_JOINED_BYTES || !given.every(isAlike)) return undefined;
    [selector, ...values] = [on, ...given].map((each) => ({
      is: "number",
      term: joinedBytes(each as typeof on),
    }));
  }
  const keys = values.map(keyOf);
  if (!("term" in selector) || keys.includes(undefined) || values.some(({ is }) => is !== selector.is))
    return undefined;
  const seen = new Set<unknown>();
  const isFirst = values.map((value) => seen.size < seen.add("term" in value && value.term.value).size);
  return [selector.term, keys.map((key, i) => (isFirst[i] ? key : undefined))];
}

/** Where the cases are no plain constants, the formula tests them in turn, and gives the number of the first that fits. */
function selectInTurn(on: Value, given: readonly Value[]): Selection {
  const selector = given.reduceRight(
    (others, value, i) => terms.choose(compared(on, "==", value), terms.integer(i + 1), others),
    terms.integer(0),
  );
  return [selector, given.map((_, i) => String(i + 1))];
}

export function switchType(choice: Choice<Use>, place: Place): Type {
  const { field } = place;
  if (choice.cases.length >= layoutLimits.fields) refuse(`it has ${layoutLimits.fields} cases or more`);
  const hasStruct = outcomesOf(choice).some((use) => baseOf(use).is === "struct");
  // After an unknown case, Kaitai's own code gives the later items the wrong bytes. There is nothing to agree with.
  if (field.repeat && field.size && hasStruct && !choice.otherwise)
    refuse("Kaitai loses its place in a list of sized cases at an unknown one: add a '_' case");
  const environment = environmentAt(place);
  const sources = [choice.on, ...choice.cases.map(({ key }) => key)];
  const [on, ...given] = undecoded(...sources.map((source) => evaluate(source, environment)));
  const [selector, keys] = within(
    choice.on.at,
    undefined,
    () => selectDirectly(on, given) ?? selectInTurn(on, given),
  );

  // Kaitai reads a number whatever the size says, and the bytes of an unknown case with any padding still on them.
  const isCutAlike = (field.terminator ?? field.padRight) === undefined && !selector.readsStream;
  const isSizedWhole =
    field.size && isCutAlike && outcomesOf(choice).every((use) => baseOf(use).is === "struct");
  const typeOf = (use: Use): Type => {
    const base = baseOf(use);
    return isSizedWhole && base.is === "struct"
      ? place.typeOfStruct(place, use, base)
      : valueType(use, place);
  };
  const cases = choice.cases.flatMap(({ value }, i): Case[] =>
    keys[i] ? [{ key: keys[i], type: typeOf(value) }] : [],
  );
  const unknown = (): Type => (field.size ? bytesOf([isSizedWhole ? undefined : sizeOf(place)]) : UNDEFINED);
  const otherwise = choice.otherwise ? typeOf(choice.otherwise) : unknown();
  const isCovered = keys.includes("true") && keys.includes("false");
  // Kaitai adds no item for an unknown case. A list here cannot skip one, so that case is invalid.
  const isInvalid = otherwise === UNDEFINED && field.repeat && cases.length > 0;
  if (!isCovered && !isInvalid) cases.push({ key: "default", type: otherwise });
  const type = own("Switch", formula(selector), { is: "cases", cases });
  return isSizedWhole ? sized(type, cutsOf(place)) : type;
}

/** Whether the first case that fits has one of these outcomes. */
export function choosesOrder(choice: Choice<Order>, environment: Environment, ...orders: Order[]): Term {
  const on = evaluate(choice.on, environment);
  const given = choice.cases.map(({ key, value }) => ({
    value: evaluate(key, environment),
    isWanted: orders.includes(value),
  }));
  const tests = given.map(({ value }) => compared(on, "==", value));
  const constants = given.map(
    ({ value }) =>
      (value.is === "items" ? joinedBytes(value) : "term" in value ? value.term : undefined)?.value,
  );
  if (constants.includes(undefined) || new Set(constants).size < constants.length)
    refuse("the cases of a byte order have to be different constants", choice.on.at);
  const isWantedOtherwise = choice.otherwise !== undefined && orders.includes(choice.otherwise);
  const exceptions = terms.any(tests.filter((_, i) => given[i].isWanted !== isWantedOtherwise));
  return isWantedOtherwise ? terms.not(exceptions) : exceptions;
}
