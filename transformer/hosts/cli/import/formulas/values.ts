// What an expression stands for while it is turned into a formula. Only numbers and text can be a formula's result.
import type { Field, EnumMember, TypeDef, Use } from "../read/model.js";
import { refuse } from "../refusal.js";
import * as terms from "./terms.js";
import type { Term } from "./terms.js";

/** A struct, as seen from the formula that is being built. */
export interface Scope {
  readonly type: TypeDef;
  /** The path to a stored member. Refuses one that the formula cannot see. */
  pathTo(member: Field): Term;
  /** Where the struct is used. Undefined for the outermost. */
  site(): Site | undefined;
  /** For a struct around the formula: the struct in this member, if the formula lies in that too. */
  inner?(member: Field): Scope | undefined;
  /** The root of its description, where there is a shorter way to that than through each site. */
  readonly root?: () => Scope;
  /** Whether it reads from the same stream as the formula, or else from the whole source. */
  stream(): "current" | "source" | undefined;
  /** Whether its stream is known to be that of its root, however far away that is. */
  readonly isInRootStream?: boolean;
  /** After a cast: the other types that the struct may have. */
  readonly rivals?: readonly TypeDef[];
}

export interface Site {
  readonly use: Use;
  readonly owner: Scope;
  /** The struct's `_index`. */
  index(): Term;
}

/** A value in the data. Without an `index`, it is all of its field. */
export interface Stored {
  readonly owner: Scope;
  readonly field: Field;
  readonly path: Term;
  readonly index?: Term;
}

export type Value =
  /** Booleans and enums too. */
  | { readonly is: "number"; readonly term: Term; readonly member?: EnumMember }
  /** It has a `length` if each of its characters is a byte. */
  | { readonly is: "text"; readonly term: Term; readonly length?: Term }
  /** Bytes or a list. */
  | { readonly is: "items"; readonly length: Term; at(index: Term): Value }
  /** Bytes as text, in an encoding that stores ASCII as it is. They can only be compared with such text. */
  | { readonly is: "decoded"; readonly bytes: Value }
  | { readonly is: "struct"; readonly scope: Scope }
  | { readonly is: "switch"; readonly stored: Stored }
  | { readonly is: "stream"; readonly scope: Scope }
  | { readonly is: "either"; readonly test: Term; readonly yes: Value; readonly no: Value }
  | { readonly is: "absent" };

export const ABSENT: Value = { is: "absent" };

export function number(term: Term): Value {
  return { is: "number", term };
}

export function text(value: string): Value {
  const length = /\p{Surrogate}|[\u{10000}-\u{10ffff}]/u.test(value)
    ? undefined
    : terms.integer(value.length);
  return { is: "text", term: terms.text(value), length };
}

export function either(test: Term, yes: () => Value, no: () => Value): Value {
  if (test.value !== undefined) return test.value ? yes() : no();
  const [a, b] = [yes(), no()];
  if (a.is === "text" && b.is === "text") return { is: "text", term: terms.choose(test, a.term, b.term) };
  if (a.is !== "number" && b.is !== "number") return { is: "either", test, yes: a, no: b };
  return number(terms.choose(test, asNumber(a), asNumber(b)));
}

/** Does the same to each value that this may be. */
export function mapped(
  value: Value,
  change: (value: Exclude<Value, { is: "either" | "absent" }>) => Value,
): Value {
  if (value.is === "absent") return value;
  if (value.is !== "either") return change(value);
  return either(
    value.test,
    () => mapped(value.yes, change),
    () => mapped(value.no, change),
  );
}

export function array(items: readonly Value[]): Value {
  const from = (index: Term, first: number): Value =>
    first === items.length
      ? ABSENT
      : either(
          terms.binary(index, "==", terms.integer(first)),
          () => items[first],
          () => from(index, first + 1),
        );
  const at = (index: Term): Value =>
    index.value === undefined ? from(index, 0) : (items[Number(index.value)] ?? ABSENT);
  return { is: "items", length: terms.integer(items.length), at };
}

export function bytes(values: readonly number[]): Value {
  return array(values.map((byte) => number(terms.integer(byte, true))));
}

const NOUNS = {
  number: "a number",
  text: "text",
  items: "bytes or a list",
  decoded: "decoded bytes",
  struct: "a struct",
  switch: "a value of several types",
  stream: "a stream",
  either: "a choice between values",
  absent: "an absent value",
};

export function nounOf(value: Value): string {
  return NOUNS[value.is];
}

export function asNumber(value: Value): Term {
  if (value.is === "absent") return terms.FAILURE;
  if (value.is === "either") return terms.choose(value.test, asNumber(value.yes), asNumber(value.no));
  return value.is === "number" ? value.term : refuse(`a formula would use ${nounOf(value)} as a number`);
}

function areEqual(a: Value & { is: "items" }, b: Value & { is: "items" }): Term {
  const count =
    a.length.value ??
    b.length.value ??
    refuse("formulas compare bytes only where one side has a fixed length");
  const tests = [terms.binary(a.length, "==", b.length)];
  for (let i = 0; i < Number(count) && tests[0].value !== 0n; i++) {
    const index = terms.integer(i);
    tests[0] = terms.binary(tests[0], "&&", compared(a.at(index), "==", b.at(index)));
  }
  return tests[0];
}

/** Where one of the values is decoded bytes: all of them as bytes, if the others are constants in ASCII. */
export function undecoded(...values: Value[]): Value[] {
  if (!values.some(({ is }) => is === "decoded")) return values;
  return values.map((value) => {
    if (value.is === "decoded") return value.bytes;
    const constant = value.is === "text" ? value.term.value : undefined;
    if (typeof constant === "string" && Buffer.byteLength(constant) === constant.length)
      return bytes([...Buffer.from(constant)]);
    return refuse("formulas compare decoded bytes only with ASCII constants");
  });
}

export function compared(a: Value, operator: string, b: Value): Term {
  const ofPlain = (...both: Value[]): Term => {
    if (both.every(({ is }) => is === "decoded"))
      refuse("formulas compare decoded bytes only with constants");
    const [left, right] = undecoded(...both);
    if (left.is === "text" && right.is === "text") return terms.binary(left.term, operator, right.term);
    if (left.is !== "items" || right.is !== "items")
      return terms.binary(asNumber(left), operator, asNumber(right));
    if (operator !== "==" && operator !== "!=") refuse(`formulas cannot compare bytes with ${operator}`);
    return operator === "==" ? areEqual(left, right) : terms.not(areEqual(left, right));
  };
  return asNumber(mapped(a, (left) => mapped(b, (right) => number(ofPlain(left, right)))));
}
