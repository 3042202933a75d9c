// Fills in the fields of a struct that were left out, once a formula that reads one has to give a known result.
import { and, assign, call, get, invoke, name, op, UNDEFINED } from "../../code/expressions.js";
import { constant, declare, loop, when } from "../../code/statements.js";
import type { Code, Expr, Name } from "../../code/tree.js";
import { linearFields } from "../../layout/formula/linear.js";
import { valueAt, type Value } from "../../layout/formula/paths.js";
import { fieldOf, pathsIn, soleField, type Formula } from "../../layout/formula/terms.js";
import { DEFAULT_KEY, numberOfKey } from "../../layout/kinds/formats.js";
import type { Case, Field, Node, StructNode } from "../../layout/model.js";
import { hasFormulas } from "../../layout/needs.js";
import { unordered } from "../../layout/queries.js";
import { describe } from "../../layout/traits.js";
import { literal } from "../formulas/arithmetic.js";
import { evaluateWithout } from "../formulas/evaluate.js";
import { table } from "../kinds/cases.js";
import { soleValue } from "../kinds/scalar.js";
import { withoutWrapping } from "../lengths.js";
import { runtime } from "../place.js";
import { readsAsBigint } from "../scalar-access.js";
import type { Outcome, Place } from "../types.js";
import { putReached } from "./output.js";

/** The formulas that can fill in a field, from outside in: those of this type, but not of its items or fields. */
function solvingFormulas(node: Node): [node: Node, formula: Formula][] {
  const description = describe(node);
  const within =
    node.kind === "switch"
      ? node.cases.map(({ type }) => type)
      : "content" in description
        ? [description.content]
        : [];
  const isSolving = description.formula && ["counted", "sized", "if", "switch"].includes(node.kind);
  return [
    ...(isSolving ? [[node, description.formula] as [Node, Formula]] : []),
    ...within.flatMap(solvingFormulas),
  ];
}

export function isSolving(node: Node): boolean {
  return solvingFormulas(node).length > 0;
}

/** The type that a field is filled in as. One in an `If` moves what follows it, and is right from the next round on. */
function storedType({ type }: Field): Node {
  return type.kind === "if" ? type.content : type;
}

function isFlag(field: Field): boolean {
  return unordered(storedType(field)).kind === "bool";
}

function isText({ type }: Field): boolean {
  return !(valueAt(type, []) as Value).range;
}

/** The fields that a formula can fill in. */
function solvedBy(struct: StructNode, of: Outcome["of"], formula: Formula): Field[] {
  const names = of === "length" ? linearFields(formula).map(([field]) => field) : [soleField(formula)];
  return struct.fields.filter((field) => {
    const type = storedType(field);
    const isStored = !hasFormulas(type) && unordered(type).kind !== "option";
    if (!names.includes(field.name) || !isStored || soleValue(type) !== undefined) return false;
    // An absent flag is left out because it is absent.
    if (of === "condition" && type !== field.type) return false;
    return of !== "condition" || isFlag(field);
  });
}

export function solvableFields(struct: StructNode): Set<Field> {
  const formulas = struct.fields.flatMap(({ type }) => solvingFormulas(type));
  const outcomeOf = ({ kind }: Node): Outcome["of"] =>
    kind === "if" ? "condition" : kind === "switch" ? "case" : "length";
  return new Set(formulas.flatMap(([node, formula]) => solvedBy(struct, outcomeOf(node), formula)));
}

/** The writing of one struct. */
export interface Writing {
  readonly struct: StructNode;
  readonly output: Name;
  /** The variable that holds each field's value. */
  readonly values: ReadonlyMap<Field, Name>;
  /** For each field that can be filled in: a variable that holds the runtime's `Blank` for as long as it has not been. */
  readonly blanks: ReadonlyMap<Field, Name>;
  /** Those of the segments that have been started, but the first. */
  readonly starts: Name[];
  placeOf(field: Field): Place;
}

/** A number as a value of the field's type. */
function asValueOf(field: Field, number: Expr): Expr {
  if (isFlag(field)) return typeof number === "object" ? number : number !== 0;
  if (readsAsBigint(field.type))
    return typeof number === "object" ? call(name("BigInt"), number) : BigInt(number);
  return number;
}

/** Stores a field that was left out. If its size varies, what follows it moves, and so `value` may come to differ. */
function fillIn(writing: Writing, field: Field, value: Expr): Code {
  const { output, starts } = writing;
  const [held, blank, place] = [
    writing.values.get(field)!,
    writing.blanks.get(field)!,
    writing.placeOf(field),
  ];
  const { emit } = place.scope;
  const type = withoutWrapping(storedType(field));
  const done = [assign(get(blank, "value"), held), assign(blank, UNDEFINED)];
  if (field.type.size !== undefined) return [assign(held, value), putReached(type, held, place), done];
  const moved = place.scope.name("moved");
  const replace = invoke(output, "replace", place.at, place.end, emit.stage(type, held, place));
  const shift = starts.slice(field.segment).map((start) => op(start, "+=", moved));
  return [
    loop([[moved, 1]], op(moved, ">", 0), 0, [assign(held, value), assign(moved, replace), shift]),
    done,
  ];
}

function solveLength(writing: Writing, field: Field, formula: Formula, length: Expr, place: Place): Code {
  const [, factor] = linearFields(formula).find(([each]) => each === field.name)!;
  if (factor === 0) return undefined;
  const read = pathsIn(formula.term).map(fieldOf);
  const others = [...writing.blanks.keys()].filter((each) => each !== field && read.includes(each.name));
  const isReady = and(...others.map((each) => op(writing.values.get(each)!, "!==", UNDEFINED)));
  const isWholeLength = soleField(formula) !== undefined;
  const solved = isWholeLength
    ? length
    : runtime(place, "solve", length, factor, evaluateWithout(formula, place, field.name));
  const value = isFlag(field) ? op(solved, ">", 0) : asValueOf(field, solved);
  return when(isReady, fillIn(writing, field, value), isNeeded(writing, field));
}

function isNeeded({ blanks }: Writing, field: Field): Code {
  return assign(get(blanks.get(field)!, "isNeeded"), true);
}

function solveCase(writing: Writing, field: Field, cases: readonly Case[], index: Expr, place: Place): Code {
  const valueOf = ({ key }: Case): Expr =>
    isText(field) ? String(key) : asValueOf(field, literal(numberOfKey(key)!).code);
  const keyed = cases.filter(({ key }) => key !== DEFAULT_KEY);
  const isKeyed = keyed.length === cases.length || op(index, "<", keyed.length);
  return when(
    isKeyed,
    fillIn(writing, field, get(table(place, keyed.map(valueOf)), index)),
    isNeeded(writing, field),
  );
}

/** What a field's place gets as its `solve`. */
export function solver(writing: Writing): NonNullable<Place["solve"]> {
  return (formula, outcome, place) => {
    const fields = solvedBy(writing.struct, outcome.of, formula);
    const length = outcome.of === "length" && fields.length > 0 && place.scope.name("length");
    const solve = (field: Field): Code => {
      if (outcome.of === "length") return solveLength(writing, field, formula, length, place);
      return outcome.of === "case"
        ? solveCase(writing, field, outcome.cases, outcome.index, place)
        : fillIn(writing, field, outcome.holds);
    };
    return [
      outcome.of === "length" && length && constant(length, outcome.length),
      fields.map((field) => when(writing.blanks.get(field)!, solve(field))),
    ];
  };
}

/** Starts a field that may have been left out. In a later round, it has the value that the last one found. */
export function openBlank({ output, values, blanks }: Writing, field: Field): Code {
  const [value, blank] = [values.get(field)!, blanks.get(field)!];
  return [
    declare("let", [[blank]]),
    when(op(value, "===", UNDEFINED), assign(value, get(assign(blank, invoke(output, "blank")), "value"))),
  ];
}

/** For a field that nothing has filled in: it is absent or zero, if no value that was written depends on it. */
export function closeBlank(writing: Writing, field: Field): Code {
  if (field.type.kind === "if") return undefined;
  const blank = writing.blanks.get(field)!;
  const refusal = invoke(writing.output, "lack", writing.placeOf(field).path);
  return when(
    blank,
    !isText(field)
      ? when(get(blank, "isNeeded"), refusal, fillIn(writing, field, asValueOf(field, 0)))
      : refusal,
  );
}
