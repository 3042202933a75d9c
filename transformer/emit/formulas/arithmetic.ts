// Exact arithmetic. Each value has a range: within 2^53 the code uses JavaScript's operators, and past that the runtime.
import { choose, invoke, name, op } from "../../code/expressions.js";
import type { Expr } from "../../code/tree.js";
import type { Range } from "../../layout/formula/paths.js";
import type { Arithmetic } from "../../layout/formula/terms.js";
import { runtime } from "../place.js";
import type { Place } from "../types.js";

export interface Whole {
  /** A number where that is exact, and otherwise a bigint. */
  readonly code: Expr;
  readonly range: Range;
}

export const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
export const LONGEST_SHIFT = 1024n;
const INT32: Range = [-(2n ** 31n), 2n ** 31n - 1n];
const UINT32: Range = [0n, 2n ** 32n - 1n];
const MATH = name("Math");

export function isWithin([min, max]: Range, [least, most]: Range): boolean {
  return min >= least && max <= most;
}

export function isSafe(range: Range): boolean {
  return isWithin(range, [-SAFE, SAFE]);
}

export function rangeAround(values: readonly bigint[]): Range {
  return [values.reduce((a, b) => (b < a ? b : a)), values.reduce((a, b) => (b > a ? b : a))];
}

export function literal(value: bigint): Whole {
  return { code: isSafe([value, value]) ? Number(value) : value, range: [value, value] };
}

export function fromTest(test: Expr): Whole {
  return { code: choose(test, 1, 0), range: [0n, 1n] };
}

function magnitudeOf([min, max]: Range): bigint {
  return -min > max ? -min : max;
}

function rangeOfBits(operator: "&" | "|" | "^", a: Range, b: Range): Range {
  const masks = [a, b].filter(([min]) => min >= 0n).map(([, max]) => max);
  if (operator === "&" && masks.length > 0) return [0n, rangeAround(masks)[0]];
  const power = 1n << BigInt(magnitudeOf(rangeAround([...a, ...b])).toString(2).length);
  return [masks.length === 2 ? 0n : -power, power - 1n];
}

function rangeOf(a: Range, operator: Arithmetic, b: Range): Range {
  const corners = (combine: (x: bigint, y: bigint) => bigint, right: Range = b): Range =>
    rangeAround(a.flatMap((x) => right.map((y) => combine(x, y))));
  const clamped = (count: bigint): bigint =>
    count < 0n ? 0n : count > LONGEST_SHIFT ? LONGEST_SHIFT : count;
  const counts: Range = [clamped(b[0]), clamped(b[1])];
  switch (operator) {
    case "+":
      return corners((x, y) => x + y);
    case "-":
      return corners((x, y) => x - y);
    case "*":
      return corners((x, y) => x * y);
    case "/":
      return a[0] >= 0n && b[0] >= 0n ? [0n, a[1] / (b[0] || 1n)] : [-magnitudeOf(a), magnitudeOf(a)];
    case "%":
      return [b[0] < 0n ? b[0] + 1n : 0n, b[1] > 0n ? b[1] - 1n : 0n];
    case "<<":
      return corners((x, y) => x << y, counts);
    case ">>":
      return corners((x, y) => x >> y, counts);
    default:
      return rangeOfBits(operator, a, b);
  }
}

/** The code for numbers, where JavaScript's operators give the exact result. */
function inNumbers(a: Whole, operator: Arithmetic, b: Whole, result: Range): Expr | undefined {
  const plain = op(a.code, operator, b.code);
  const power = typeof b.code === "number" ? 2 ** b.code : op(2, "**", b.code);
  switch (operator) {
    case "+":
    case "-":
    case "*":
      return plain;
    case "/":
      return invoke(MATH, "floor", plain);
    case "%":
      if (a.range[0] >= 0n && b.range[0] >= 0n) return plain;
      return typeof b.code === "number" && isWithin(b.range, INT32)
        ? op(op(plain, "+", b.code), "%", b.code)
        : undefined;
    case "<<":
      return b.range[1] < 53n ? op(a.code, "*", power) : undefined;
    case ">>":
      if (isWithin(a.range, INT32) && b.range[1] < 32n) return plain;
      return b.range[1] < 64n ? invoke(MATH, "floor", op(a.code, "/", power)) : undefined;
    default:
      // These keep the low 32 bits of any number.
      return isWithin(result, INT32) ? plain : isWithin(result, UINT32) ? op(plain, ">>>", 0) : undefined;
  }
}

/** A divisor or a shift has been checked. */
export function calculate(place: Place, a: Whole, operator: Arithmetic, b: Whole): Whole {
  const range = rangeOf(a.range, operator, b.range);
  const areLiterals = typeof a.code !== "object" && typeof b.code !== "object";
  if (areLiterals && range[0] === range[1]) return literal(range[0]);
  const code = [a.range, b.range, range].every(isSafe) ? inNumbers(a, operator, b, range) : undefined;
  return { code: code ?? runtime(place, "exact", a.code, operator, b.code), range };
}
