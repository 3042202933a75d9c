// The parts of a formula that generated code does not work out on the spot.
import { NoCopyError } from "../../error.js";
import type { Encoding } from "../../fields.js";
import { show } from "../failures.js";
import { isList } from "../list.js";
import { $encodeText } from "../text.js";

/** A number wherever that is exact, and a bigint only past 2^53. So `===` compares any two. */
export type Whole = number | bigint;

const SAFE = Number.MAX_SAFE_INTEGER;

/** A field's value as formulas take it: a `Whole`, text, or `undefined` if it is absent. */
export function $narrow(value: unknown): unknown {
  if (typeof value === "bigint") return value >= -SAFE && value <= SAFE ? Number(value) : value;
  return typeof value === "boolean" ? Number(value) : (value ?? undefined);
}

function inBigints(a: bigint, operator: string, b: bigint): bigint {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return (a - inBigints(a, "%", b)) / b;
    case "%":
      return ((a % b) + b) % b;
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
    case "<<":
      return a << b;
    default:
      return a >> b;
  }
}

/** The result where numbers are sure to give it, if that is a safe integer. Otherwise anything else. */
function inNumbers(a: number, operator: string, b: number): number {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "*") return a * b;
  if (a >>> 0 !== a || b >>> 0 !== b) return NaN;
  if (operator === "&") return (a & b) >>> 0;
  if (operator === "|") return (a | b) >>> 0;
  if (operator === "%") return a % b;
  return operator === "/" ? Math.floor(a / b) : operator === ">>" && b < 32 ? a >>> b : NaN;
}

/** Arithmetic whose operands or result may be past 2^53. A divisor or a shift has been checked. */
export function $exact(a: Whole, operator: string, b: Whole): Whole {
  if (typeof a === "number" && typeof b === "number") {
    const quick = inNumbers(a, operator, b);
    if (Math.abs(quick) <= SAFE) return quick;
  }
  return $narrow(inBigints(BigInt(a), operator, BigInt(b))) as Whole;
}

/** An item of a list, a tuple or bytes, or `undefined` if there is none. */
export function $itemOf(items: ArrayLike<unknown> | null | undefined, index: Whole): unknown {
  if (!items || index < 0 || index >= items.length) return undefined;
  return isList(items) ? items.$get(index) : items[index as number];
}

export function $byteLength(text: string | null | undefined, encoding: Encoding): number | undefined {
  return typeof text === "string" ? $encodeText(text, encoding, false, "").length : undefined;
}

function showValue(value: unknown): string {
  return typeof value === "bigint" ? String(value) : show(value);
}

/** `values` are those that the formula has read so far, under their names. A `result` is shown after the problem. */
export function $badFormula(
  path: string,
  at: number,
  formula: string,
  values: Record<string, unknown>,
  problem: string,
  result?: unknown,
): never {
  const known = Object.entries(values).filter(([, value]) => value !== undefined);
  const given = known.map(([name, value]) => `${name} is ${showValue(value)}`).join(", ");
  const outcome = result === undefined ? problem : `gives ${showValue(result)}, ${problem}`;
  const message = `${path} at offset ${at} has the formula ${JSON.stringify(formula)}, which ${outcome}`;
  throw new NoCopyError("invalid", path, given ? `${message} (${given})` : message);
}
