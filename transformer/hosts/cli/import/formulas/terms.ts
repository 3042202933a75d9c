// Builds the text of formulas, with what is constant worked out and no more parentheses than they need.
import { limits } from "../../../../layout/model.js";
import { refuse } from "../refusal.js";

export interface Term {
  readonly text: string;
  /** How tightly its outermost operator binds. */
  readonly level: number;
  readonly tokens: number;
  readonly value?: bigint | string;
  /** Whether it gives another result in another place. */
  readonly readsStream?: boolean;
  readonly sum?: Sum;
  /** For a comparison: the one that holds where this does not. */
  readonly opposite?: () => Term;
}

interface Sum {
  readonly addends: readonly (readonly [sign: "+" | "-", term: Term])[];
  readonly constant: bigint;
}

const LEVELS = ["?:", "||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"];
const [UNARY, ATOM] = [LEVELS.length, LEVELS.length + 1];
const OPPOSITES = new Map(
  Object.entries({ "==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">" }),
);
const LARGEST = 2n ** 256n;

function levelOf(operator: string): number {
  return LEVELS.findIndex((level) => level.split(" ").includes(operator));
}

/** Each string counts as the tokens that it has. */
function joined(level: number, ...parts: (Term | string)[]): Term {
  const terms = parts.filter((part) => typeof part === "object");
  const own = parts.filter((part) => typeof part === "string").join(" ");
  const tokens = terms.reduce(
    (sum, term) => sum + term.tokens,
    own.match(/[\w$]+|[<>=!&|]+|\S/g)?.length ?? 0,
  );
  if (tokens > limits.formulaTokens)
    refuse(`its formula would have more than ${limits.formulaTokens} names, literals and operators`);
  const text = parts.map((part) => (typeof part === "string" ? part : part.text)).join("");
  return { text, level, tokens, readsStream: terms.some((term) => term.readsStream) };
}

function atLeast(level: number, term: Term): Term {
  return term.level >= level ? term : joined(ATOM, "(", term, ")");
}

export function name(text: string): Term {
  return joined(ATOM, text);
}

export const POSITION: Term = { ...name("$position"), readsStream: true };
export const REST: Term = { ...name("$rest"), readsStream: true };
export const TRUE: Term = { ...name("true"), value: 1n };
export const FALSE: Term = { ...name("false"), value: 0n };

export function showInteger(value: bigint, isHex = false): string {
  return isHex && value >= 0n ? `0x${value.toString(16)}` : String(value);
}

export function integer(value: bigint | number, isHex = false): Term {
  const whole = BigInt(value);
  if (whole > LARGEST || whole < -LARGEST) refuse("a constant has more than 256 bits");
  return { ...joined(whole < 0n ? UNARY : ATOM, showInteger(whole, isHex)), value: whole };
}

/** With a number in place of `true` or `false`. */
export function plain(term: Term): Term {
  return term === TRUE || term === FALSE ? integer(term.value as bigint) : term;
}

export function text(value: string): Term {
  const escaped = value.replace(
    /[^ -~]|['\\]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return { text: `'${escaped}'`, level: ATOM, tokens: 1, value };
}

export function field(owner: Term | undefined, key: string): Term {
  return owner ? joined(ATOM, owner, `.${key}`) : name(key);
}

export function item(list: Term, index: Term): Term {
  return joined(ATOM, list, "[", index, "]");
}

export function not(term: Term): Term {
  if (term.value !== undefined) return term.value ? FALSE : TRUE;
  return term.opposite?.() ?? joined(UNARY, "!", atLeast(UNARY, term));
}

export function unary(operator: "-" | "~", term: Term): Term {
  if (typeof term.value === "bigint") return integer(operator === "-" ? -term.value : ~term.value);
  return joined(UNARY, operator, atLeast(ATOM, term));
}

export function choose(test: Term, yes: Term, no: Term): Term {
  if (test.value !== undefined) return test.value ? yes : no;
  return joined(0, atLeast(1, test), " ? ", atLeast(1, yes), " : ", no);
}

function calculate(a: bigint, operator: string, b: bigint): bigint | undefined {
  const isShift = b >= 0n && b <= 256n;
  const remainder = b === 0n ? undefined : ((a % b) + b) % b;
  const results: Record<string, (() => bigint) | false> = {
    "+": () => a + b,
    "-": () => a - b,
    "*": () => a * b,
    "/": remainder !== undefined && (() => (a - remainder) / b),
    "%": remainder !== undefined && (() => remainder),
    "&": () => a & b,
    "|": () => a | b,
    "^": () => a ^ b,
    "<<": isShift && (() => a << b),
    ">>": isShift && (() => a >> b),
  };
  return results[operator] ? results[operator]() : undefined;
}

function compare<T>(a: T, operator: string, b: T): boolean | undefined {
  return { "==": a === b, "!=": a !== b, "<": a < b, "<=": a <= b, ">": a > b, ">=": a >= b }[operator];
}

function written(a: Term, operator: string, b: Term): Term {
  const level = levelOf(operator);
  // Few readers know how the operators on bits bind, or && beside ||.
  const isClear = (term: Term): boolean =>
    term.level === level ||
    term.level >= UNARY ||
    (level <= levelOf("&&") ? term.level >= levelOf("==") : !/[&|^]|<<|>>/.test(operator));
  const [left, right] = [a, b].map((term) => (isClear(term) ? term : atLeast(ATOM, term)));
  const rightLevel = operator === "&&" || operator === "||" ? level : level + 1;
  const term = joined(level, atLeast(level, left), ` ${operator} `, atLeast(rightLevel, right));
  const opposite = OPPOSITES.get(operator);
  return opposite ? { ...term, opposite: () => written(a, opposite, b) } : term;
}

function sumOf(term: Term): Sum {
  if (typeof term.value === "bigint") return { addends: [], constant: term.value };
  return term.sum ?? { addends: [["+", term]], constant: 0n };
}

/** `_io.size - _io.pos - 8` is `$position + $rest - $position - 8`, and comes out as `$rest - 8`. */
function add(a: Term, operator: "+" | "-", b: Term): Term {
  const [left, right] = [sumOf(a), sumOf(b)];
  const addends = [...left.addends];
  for (const [own, term] of right.addends) {
    const sign = own === operator ? "+" : "-";
    const opposite = addends.findIndex(([other, { text }]) => other !== sign && text === term.text);
    if (opposite >= 0) addends.splice(opposite, 1);
    else addends.push([sign, term]);
  }
  const constant = operator === "+" ? left.constant + right.constant : left.constant - right.constant;
  const isConstantFirst = addends.at(0)?.[0] !== "+";
  let result = isConstantFirst ? integer(constant) : addends[0][1];
  for (const [sign, term] of addends.slice(isConstantFirst ? 0 : 1)) result = written(result, sign, term);
  if (!isConstantFirst && constant !== 0n)
    result = written(result, constant < 0n ? "-" : "+", integer(constant < 0n ? -constant : constant));
  return { ...result, sum: { addends, constant } };
}

/** The operands of `&&` and `||` have to be booleans. */
export function binary(a: Term, operator: string, b: Term): Term {
  if (operator === "&&" || operator === "||") {
    const decides = ({ value }: Term): boolean => Boolean(value) === (operator === "||");
    if (a.value !== undefined) return decides(a) ? a : b;
    if (b.value !== undefined && !decides(b)) return a;
  } else if (a.value !== undefined && b.value !== undefined) {
    const holds = compare(a.value, operator, b.value);
    if (holds !== undefined) return holds ? TRUE : FALSE;
    const result = calculate(a.value as bigint, operator, b.value as bigint);
    if (result !== undefined) return integer(result);
  } else if (operator === "+" || operator === "-") return add(a, operator, b);
  else if (typeof b.value === "bigint" && a.sum?.constant && OPPOSITES.has(operator))
    return written(add(a, "-", integer(a.sum.constant)), operator, integer(b.value - a.sum.constant));
  return written(a, operator, b);
}

export function all(terms: readonly Term[]): Term {
  return terms.reduce((a, b) => binary(a, "&&", b), TRUE);
}

export function any(terms: readonly Term[]): Term {
  return terms.reduce((a, b) => binary(a, "||", b), FALSE);
}

/** Is `"invalid"` wherever it is evaluated. */
export const FAILURE = written(integer(0), "/", integer(0));
