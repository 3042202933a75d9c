// Formulas as trees, with their text and their value in BigInt arithmetic, as docs/formats.md defines them.
// A term is `{ value, text }`, `{ steps }` or `{ op, args }`. A step is a name, a term for an index, or
// `{ lengthIn }`, which names the encoding if it measures text.
import { check, Undecided } from "./fault.js";

export const literal = (value, text = String(value)) => ({ value: BigInt(value), text });
export const quoted = (value) => ({ value, text: `'${value}'` });
export const path = (...steps) => ({ steps });
export const apply = (op, ...args) => ({
  op,
  args: args.map((arg) => (typeof arg === "number" ? literal(arg) : arg)),
});

const LEVELS = ["?:", "||", "&&", "|", "^", "&", "== != === !==", "< <= > >=", "<< >>", "+ -", "* / %"].map(
  (level) => level.split(" "),
);
export const BINARY = LEVELS.slice(1).flat();
const isCall = ({ op }) => op === "min" || op === "max";

function levelOf(term) {
  if (!term.op || isCall(term)) return LEVELS.length + 1;
  return term.args.length === 1 ? LEVELS.length : LEVELS.findIndex((level) => level.includes(term.op));
}

function printStep(step, i) {
  if (typeof step === "string") return i === 0 ? step : `.${step}`;
  return "lengthIn" in step ? ".length" : `[${print(step)}]`;
}

/** The text with no more parentheses than it needs. */
export function print(term) {
  if (term.steps) return term.steps.map(printStep).join("");
  if (!term.op) return term.text;
  if (isCall(term)) return `${term.op}(${term.args.map(print).join(", ")})`;
  const level = levelOf(term);
  const within = (arg, least) => (levelOf(arg) < least ? `(${print(arg)})` : print(arg));
  const [a, b, c] = term.args;
  if (c) return `${within(a, 1)} ? ${print(b)} : ${print(c)}`;
  if (b) return `${within(a, level)} ${term.op} ${within(b, level + 1)}`;
  return `${term.op}${within(a, level)}`.replace(/^--/, "- -");
}

/** A term and all the terms within it. */
export function termsOf(term) {
  const inner = term.args ?? term.steps?.filter((step) => typeof step === "object") ?? [];
  return [term, ...inner.flatMap(termsOf)];
}

export const reads = (term, name) => termsOf(term).some(({ steps }) => steps?.[0] === name);
export const isConstant = (term) => !termsOf(term).some(({ steps }) => steps);

function divide(a, b) {
  check(b !== 0n, "division by zero");
  return a / b - BigInt(a % b !== 0n && a < 0n !== b < 0n);
}

function power(bits) {
  check(bits >= 0n && bits <= 1024n, "shift");
  return 2n ** bits;
}

const UNARY = { "-": (a) => -a, "~": (a) => -a - 1n, "!": (a) => a === 0n };
const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": divide,
  "%": (a, b) => a - b * divide(a, b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a * power(b),
  ">>": (a, b) => divide(a, power(b)),
  "==": (a, b) => a === b,
  "===": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "!==": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  min: (...all) => all.reduce((a, b) => (a < b ? a : b)),
  max: (...all) => all.reduce((a, b) => (a > b ? a : b)),
};

function follow([first, ...steps], lookUp) {
  let value = lookUp(first);
  const checkPresent = () => {
    if (value instanceof Undecided) throw value;
    check(value !== undefined && value !== null, "absent");
  };
  for (const step of steps) {
    checkPresent();
    if (typeof step === "string") value = value[step];
    else if (!("lengthIn" in step)) value = value[evaluate(step, lookUp)];
    else value = step.lengthIn ? Buffer.byteLength(value, step.lengthIn) : value.length;
  }
  checkPresent();
  return typeof value === "string" ? value : BigInt(value);
}

/** A bigint or a string. `lookUp` gives the value of a path's first name. */
export function evaluate(term, lookUp) {
  if (term.steps) return follow(term.steps, lookUp);
  if (!term.op) return term.value;
  const arg = (i) => evaluate(term.args[i], lookUp);
  if (term.op === "?:") return arg(0) ? arg(1) : arg(2);
  if (term.op === "&&") return arg(0) && arg(1);
  if (term.op === "||") return arg(0) || arg(1);
  const operation = (term.args.length === 1 && UNARY[term.op]) || OPERATIONS[term.op];
  return BigInt(operation(...term.args.map((_, i) => arg(i))));
}

/** A length or an offset, as a number. */
export function asLength(value) {
  check(value >= 0n && value < 2n ** 53n, "length");
  return Number(value);
}
