// Turns a formula into code.
//
//   "words * 4 - 20"   ->   (t2 = (t1 = data.getUint8(at) & 15) * 4 - 20) >= 0 ? t2 : $badFormula(path, …, { words: t1 }, …)
import {
  and,
  assign,
  call,
  choose,
  invoke,
  name,
  not,
  object,
  op,
  or,
  property,
  sequence,
  UNDEFINED,
} from "../../code/expressions.js";
import { bounded, minus } from "../../code/offsets.js";
import { isAtom, type Expr, type Name, type Offset } from "../../code/tree.js";
import { SIZES, valueAt, type Range, type Value } from "../../layout/formula/paths.js";
import {
  fieldOf,
  firstName,
  indicesOf,
  keyOf,
  termsIn,
  textOf,
  type Arithmetic,
  type Formula,
  type Path,
  type Term,
  type Variable,
} from "../../layout/formula/terms.js";
import { contextOf, keyOfOrigin, quantity } from "../context.js";
import { runtime } from "../place.js";
import type { Place } from "../types.js";
import {
  calculate,
  fromTest,
  isSafe,
  literal,
  LONGEST_SHIFT,
  rangeAround,
  SAFE,
  type Whole,
} from "./arithmetic.js";
import { readPath } from "./paths.js";

/** Code that is shared by all the structs around it cannot know the type of their fields. */
const ANY: Range = [-(2n ** 127n), 2n ** 128n];

export interface Result {
  readonly code: Expr;
  /** Absent for text. */
  readonly range?: Range;
  /** Whether `code` gives a boolean. */
  readonly isTest?: boolean;
  /** Whether it may be text after all. */
  readonly isUnknown?: boolean;
}

function asWhole({ code, range = ANY, isTest }: Result): Whole {
  return isTest ? fromTest(code) : { code, range };
}

function asTest({ code, isTest }: Result): Expr {
  if (isTest) return code;
  return typeof code === "object" ? op(code, "!==", 0) : code !== 0;
}

function test(code: Expr): Result {
  return { code, range: [0n, 1n], isTest: true };
}

class Evaluation {
  /** Whether any of the code throws. Only then are values kept, for the message. */
  canFail = false;
  private readonly kept = new Map<string, Name>();

  constructor(
    private readonly formula: Formula,
    private readonly place: Place,
    private readonly keepsValues: boolean,
    /** A field to take for zero. */
    private readonly zeroed?: string,
  ) {}

  /** A branch that is not taken must not leave the value of an earlier run. */
  get reset(): Expr[] {
    const hasBranch = termsIn(this.formula.term).some((term) => ["&&", "||", "?:"].includes(term.op));
    return hasBranch ? [...this.kept.values()].map((each) => assign(each, UNDEFINED)) : [];
  }

  fail(problem: string, result?: Expr): Expr {
    this.canFail = true;
    const { path, at } = this.place;
    const values = object(
      {},
      [...this.kept].map(([label, value]) => property(label, value)),
    );
    return runtime(
      this.place,
      "badFormula",
      path,
      at,
      this.formula.text,
      values,
      problem,
      ...(result === undefined ? [] : [result]),
    );
  }

  /** `code`, if it passes a test. */
  checked(code: Expr, passes: (held: Expr) => Expr, fail: (held: Expr) => Expr): Expr {
    const held = isAtom(code) ? code : this.place.scope.temp();
    return choose(sequence([held !== code && assign(held, code)], passes(held)), held, fail(held));
  }

  of(term: Term): Result {
    switch (term.op) {
      case "literal":
        return typeof term.value === "string" ? { code: term.value } : literal(term.value);
      case "variable": {
        // The target of an `At` may lie before what these two count from.
        const range: Range = ["$offset", "$position"].includes(term.name) ? [-SIZES[1], SIZES[1]] : SIZES;
        return { code: this.keep(term, this.variable(term.name)), range };
      }
      case "path":
        return this.zeroed !== undefined && fieldOf(term) === this.zeroed ? literal(0n) : this.path(term);
      case "!":
        return test(not(asTest(this.of(term.operands[0]))));
      case "?:":
        return this.choice(term.operands);
      case "&&":
      case "||":
        return this.logical(term.op, term.operands);
      case "min":
      case "max":
        return term.operands
          .map((each) => asWhole(this.of(each)))
          .reduce((a, b) => this.extreme(term.op, a, b));
      case "==":
      case "!=":
      case "<":
      case "<=":
      case ">":
      case ">=": {
        const [a, b] = term.operands.map((each) => asWhole(this.of(each)).code);
        return test(op(a, term.op === "==" || term.op === "!=" ? `${term.op}=` : term.op, b));
      }
      default:
        return this.arithmetic(term.op, term.operands);
    }
  }

  private keep(term: Term, code: Expr): Expr {
    if (!this.keepsValues) return code;
    const label = textOf(this.formula, term);
    if (!this.kept.has(label)) this.kept.set(label, this.place.scope.temp());
    return assign(this.kept.get(label)!, code);
  }

  private variable(variable: Variable): Offset {
    const { place } = this;
    if (variable === "$index") return quantity(place, "index");
    if (variable === "$rest") return minus(quantity(place, "limit"), place.at);
    return minus(place.at, quantity(place, variable === "$offset" ? "start" : "base"));
  }

  private path(path: Path): Result {
    const { scope } = this.place;
    const context = contextOf(this.place);
    const given = indicesOf(path).map((index) => asWhole(this.of(index)).code);
    const indices = given.map((index) => (typeof index === "number" ? index : scope.temp()));
    const setup = given.map((index, i) => index !== indices[i] && assign(indices[i], index));
    const fields =
      typeof path.origin === "number" && [context.fields, ...(context.outerFields ?? [])][path.origin];
    // Further out, only a number is read on the spot: the function that reads the rest keeps a list that it has found.
    const field =
      fields && (path.origin === 0 || path.steps.length === 1) ? fields.get(firstName(path)) : undefined;
    // That function's errors give the offset, so these must too.
    const own: typeof field =
      field && path.origin !== 0 ? [field[0], { ...field[1], isInFormat: true }] : field;
    const stored = path.origin === "item" ? context.item : own;
    const steps = path.origin === "item" ? path.steps : path.steps.slice(1);
    const value = stored && (valueAt(stored[0], steps) as Value);
    const read = stored
      ? readPath([stored[0], { ...stored[1], scope }], { steps, indices })
      : call(context.get(keyOfOrigin(path.origin as number | "root"), scope), keyOf(path), ...indices);
    const kept = this.keep(path, sequence(setup, read));
    const mayBeAbsent = !value || value.mayBeAbsent;
    const code = mayBeAbsent
      ? op(kept, "??", this.fail(`reads ${textOf(this.formula, path)}, and that is absent`))
      : kept;
    return value ? { code, range: value.range } : { code, range: ANY, isUnknown: true };
  }

  private choice([condition, ...branches]: readonly Term[]): Result {
    const holds = asTest(this.of(condition));
    const results = branches.map((each) => this.of(each));
    const [yes, no] = results.map(asWhole);
    const code = choose(holds, yes.code, no.code);
    if (results.some(({ range }) => !range)) return { code };
    return {
      code,
      range: rangeAround([...yes.range, ...no.range]),
      isUnknown: results.every((each) => each.isUnknown),
    };
  }

  private logical(operator: "&&" | "||", operands: readonly Term[]): Result {
    const results = operands.map((each) => this.of(each));
    if (results.every(({ isTest }) => isTest))
      return test((operator === "&&" ? and : or)(...results.map(({ code }) => code)));
    const [a, b] = results.map(asWhole);
    return { code: op(a.code, operator, b.code), range: rangeAround([...a.range, ...b.range]) };
  }

  private extreme(which: string, a: Whole, b: Whole): Whole {
    const side = which === "min" ? 0 : 1;
    const range: Range = [
      rangeAround([a.range[0], b.range[0]])[side],
      rangeAround([a.range[1], b.range[1]])[side],
    ];
    if (isSafe(a.range) && isSafe(b.range))
      return { code: invoke(name("Math"), which, a.code, b.code), range };
    const [left, right] = [this.place.scope.temp(), this.place.scope.temp()];
    return {
      code: choose(op(assign(left, a.code), side ? ">" : "<", assign(right, b.code)), left, right),
      range,
    };
  }

  private arithmetic(operator: Arithmetic, operands: readonly Term[]): Whole {
    const [a, b] = operands.map((each) => asWhole(this.of(each)));
    const [min, max] = b.range;
    let { code } = b;
    if ((operator === "/" || operator === "%") && min <= 0n && max >= 0n)
      code = this.checked(
        code,
        (held) => op(held, "!==", 0),
        () => this.fail("divides by zero"),
      );
    if ((operator === "<<" || operator === ">>") && (min < 0n || max > LONGEST_SHIFT)) {
      const isCount = (held: Expr): Expr => and(op(held, ">=", 0), op(held, "<=", Number(LONGEST_SHIFT)));
      code = this.checked(code, isCount, () =>
        this.fail(`shifts by less than 0 or more than ${LONGEST_SHIFT} bits`),
      );
    }
    return calculate(this.place, a, operator, { code, range: b.range });
  }
}

/** What `finish` makes of a formula's result. */
function evaluate(
  formula: Formula,
  place: Place,
  finish: (result: Result, evaluation: Evaluation) => Expr,
  zeroed?: string,
): Expr {
  // Only building the code shows whether it can fail. Its temporaries are not declared unless it is used.
  const trial = new Evaluation(formula, { ...place, scope: withoutTemps(place) }, false, zeroed);
  finish(trial.of(formula.term), trial);
  const evaluation = new Evaluation(formula, place, trial.canFail, zeroed);
  const code = finish(evaluation.of(formula.term), evaluation);
  return sequence(evaluation.reset, code);
}

function withoutTemps({ scope }: Place): Place["scope"] {
  return Object.create(scope, { temp: { value: () => name("t") } }) as Place["scope"];
}

/** A number from `least` up to 2^53. `noun` is what it is, for the message. */
export function evaluateOffset(
  formula: Formula,
  place: Place,
  noun: "length" | "offset",
  least: Offset = 0,
): Offset {
  const offset = evaluate(formula, place, (result, evaluation) => {
    const { code, range } = asWhole(result);
    if (range[0] >= 0n && range[1] <= SAFE) return code;
    const fits = (held: Expr): Expr =>
      and(
        range[0] < 0n ? op(held, ">=", least) : true,
        range[1] > SAFE ? op(held, "<=", Number(SAFE)) : true,
      );
    const problem =
      least === 0
        ? `but ${noun === "length" ? "a" : "an"} ${noun} is from 0 to below 2^53`
        : "which lies outside any source";
    return evaluation.checked(code, fits, (held) =>
      place.isTried ? runtime(place, "endless") : evaluation.fail(problem, held),
    );
  }) as Offset;
  return least === 0 ? bounded(offset, 0) : offset;
}

export function evaluateTest(formula: Formula, place: Place): Expr {
  return evaluate(formula, place, asTest);
}

/** The size of an `Assert`: zero, if its formula holds. */
export function evaluateAssertion(formula: Formula, place: Place): Offset {
  const size = evaluate(formula, place, (result, evaluation) =>
    choose(asTest(result), 0, place.isTried ? runtime(place, "endless") : evaluation.fail("does not hold")),
  );
  return bounded(size as Offset, 0);
}

/** What `select` makes of the result, a whole number or text. It is also given the code that refuses that. */
export function evaluateChoice(
  formula: Formula,
  place: Place,
  select: (result: Result, refuse: (problem: string, value: Expr) => Expr) => Expr,
): Expr {
  return evaluate(formula, place, (result, evaluation) =>
    select({ ...result, code: asWhole(result).code }, (problem, value) => evaluation.fail(problem, value)),
  );
}

/** The formula's value if `field` were zero. It may be negative, or past 2^53. */
export function evaluateWithout(formula: Formula, place: Place, field: string): Expr {
  return evaluate(formula, place, (result) => asWhole(result).code, field);
}
