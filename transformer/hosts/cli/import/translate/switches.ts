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

/** A formula, and what it gives for each case. */
type Selection = readonly [selector: Term, keys: readonly Case["key"][]];

const MOST_JOINED_BYTES = 8;

function constantOf(value: Value): string | undefined {
  if (value.is !== "items") return "term" in value ? value.term.value?.toString() : undefined;
  if (value.length.value === undefined) return undefined;
  const items = Array.from({ length: Number(value.length.value) }, (_, i) =>
    constantOf(value.at(terms.integer(i))),
  );
  return items.includes(undefined) ? undefined : items.join();
}

/** What a switch is on, and then each of its cases. Kaitai tries those in no stated order, so only one may fit. */
function valuesOf({ on, cases }: Choice<unknown>, environment: Environment): Value[] {
  const sources = [on, ...cases.map(({ key }) => key)];
  const values = undecoded(...sources.map((source) => evaluate(source, environment)));
  const constants = new Set<unknown>(cases.length > 1 ? values.slice(1).map(constantOf) : cases);
  if (constants.has(undefined) || constants.size < cases.length)
    refuse("the cases of a switch have to be different constants", on.at);
  return values;
}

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
  return [selector.term, keys as Case["key"][]];
}

/** Where the cases cannot be keys, the formula tests them in turn, and gives the number of the one that fits. */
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
  const [on, ...given] = valuesOf(choice, environmentAt(place));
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
  const cases = choice.cases.map(({ value }, i): Case => ({ key: keys[i], type: typeOf(value) }));
  const unknown = (): Type => (field.size ? bytesOf([isSizedWhole ? undefined : sizeOf(place)]) : UNDEFINED);
  const otherwise = choice.otherwise ? typeOf(choice.otherwise) : unknown();
  const isCovered = keys.includes("true") && keys.includes("false");
  // Kaitai adds no item for an unknown case. A list here cannot skip one, so that case is invalid.
  const isInvalid = otherwise === UNDEFINED && field.repeat && cases.length > 0;
  if (!isCovered && !isInvalid) cases.push({ key: "default", type: otherwise });
  const type = own("Switch", formula(selector), { is: "cases", cases });
  return isSizedWhole ? sized(type, cutsOf(place)) : type;
}

/** Whether the case that fits has one of these outcomes. */
export function choosesOrder(choice: Choice<Order>, environment: Environment, ...orders: Order[]): Term {
  const [on, ...given] = valuesOf(choice, environment);
  const isWantedOtherwise = choice.otherwise !== undefined && orders.includes(choice.otherwise);
  const exceptions = given.filter((_, i) => orders.includes(choice.cases[i].value) !== isWantedOtherwise);
  const isException = terms.any(exceptions.map((value) => compared(on, "==", value)));
  return isWantedOtherwise ? terms.not(isException) : isException;
}
