// Builders of expressions. A test that is known now leaves only the branch that it takes.
import {
  isAtom,
  type Compound,
  type Expr,
  type Member,
  type Name,
  type Operator,
  type Text,
} from "./tree.js";

/** Past this many operands a chain is nested evenly, as one long chain would overflow the compiler's stack. */
const LONGEST_CHAIN = 16;

export function name(text: string): Name {
  return { kind: "name", name: text };
}

/** `const [data, at] = names("data", "at")`. */
export function names(...texts: readonly string[]): Name[] {
  return texts.map(name);
}

export const UNDEFINED = name("undefined");
export const NULL = name("null");

/** `object.key`, or `object[key]`. */
export function get(object: Expr, key: Expr): Compound {
  return { kind: "get", object, key, isOptional: false };
}

/** `object?.key`. */
export function getOptional(object: Expr, key: string): Compound {
  return { kind: "get", object, key, isOptional: true };
}

export function call(callee: Expr, ...args: readonly (Expr | undefined)[]): Compound {
  return { kind: "call", callee, args: args.map((arg) => arg ?? UNDEFINED) };
}

/** `object.method(…)`. */
export function invoke(object: Expr, method: string, ...args: readonly (Expr | undefined)[]): Compound {
  return call(get(object, method), ...args);
}

export function construct(callee: Expr, ...args: readonly Expr[]): Compound {
  return { kind: "new", callee, args };
}

export function op(left: Expr, operator: Operator, right: Expr): Compound {
  return { kind: "binary", operator, left, right };
}

export function assign(variable: Expr, value: Expr): Compound {
  return op(variable, "=", value);
}

export function increment(variable: Name): Compound {
  return { kind: "postfix", operator: "++", operand: variable };
}

export function not(test: Expr): Expr {
  if (typeof test !== "object") return !test;
  if (test.kind === "binary" && (test.operator === "===" || test.operator === "!=="))
    return op(test.left, test.operator === "===" ? "!==" : "===", test.right);
  return { kind: "prefix", operator: "!", operand: test };
}

/** `typeof value === type`. */
export function isType(value: Expr, type: string): Compound {
  return op({ kind: "prefix", operator: "typeof", operand: value }, "===", type);
}

/** `value instanceof Class`, for a global class. */
export function isInstance(value: Expr, className: string): Compound {
  return op(value, "instanceof", name(className));
}

/** `a | b | c`, for at least one operand. */
export function chain(operator: Operator, operands: readonly Expr[]): Expr {
  if (operands.length <= LONGEST_CHAIN) return operands.reduce((left, right) => op(left, operator, right));
  const half = operands.length >> 1;
  return op(chain(operator, operands.slice(0, half)), operator, chain(operator, operands.slice(half)));
}

/** The operands of an operator whose grouping makes no difference, with nested ones taken out. */
function flatten(operator: "&&" | "||" | ",", operands: readonly (Expr | undefined)[]): Expr[] {
  return operands.flatMap((each) => {
    const isNested = typeof each === "object" && each.kind === "binary" && each.operator === operator;
    return isNested ? flatten(operator, [each.left, each.right]) : (each ?? []);
  });
}

function logical(operator: "&&" | "||", operands: readonly (Expr | undefined)[]): Expr {
  const neutral = operator === "&&";
  const given = flatten(operator, operands).filter((each) => each !== neutral);
  const decisive = given.indexOf(!neutral);
  const reached = decisive < 0 ? given : given.slice(0, decisive + 1);
  return reached.length === 0 ? neutral : chain(operator, reached);
}

/** With nothing left to test, this is `true`. */
export function and(...tests: readonly (Expr | undefined)[]): Expr {
  return logical("&&", tests);
}

/** With nothing left to test, this is `false`. */
export function or(...tests: readonly (Expr | undefined)[]): Expr {
  return logical("||", tests);
}

/** `test ? yes : no`. */
export function choose<A extends Expr, B extends Expr>(test: Expr, yes: A, no: B): A | B | Compound {
  if (typeof test !== "object") return test ? yes : no;
  return { kind: "choice", test, yes, no };
}

/** Runs `otherwise` unless the test holds. Unlike with `||`, engines need not work out the test's value. */
export function orElse(test: Expr, otherwise: Expr): Expr {
  return choose(test, 0, otherwise);
}

/** `a, b, result`. Steps that are absent or do nothing are left out. */
export function sequence(steps: readonly (Expr | undefined)[], result: Expr): Expr {
  const all = flatten(",", [...steps, result]);
  return chain(
    ",",
    all.filter((step, i) => i === all.length - 1 || !isAtom(step)),
  );
}

export function array(items: readonly Expr[]): Compound {
  return { kind: "array", items };
}

export function property(key: string, value: Expr): Member {
  return { kind: "property", key, value };
}

/** An object literal of the properties that have a value, and then of any other `members`. */
export function object(
  properties: Record<string, Expr | undefined>,
  members: readonly Member[] = [],
): Compound {
  const given = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : property(key, value),
  );
  return { kind: "object", members: [...given, ...members] };
}

/** Joins text, and numbers as text. Neighbours that are known now become one literal. */
export function concat(start: Text, ...others: readonly Expr[]): Text {
  const parts: Expr[] = typeof start === "object" && start.kind === "concat" ? [...start.parts] : [start];
  for (const part of others) {
    const last = parts.at(-1);
    if (typeof last === "string" && typeof part !== "object") parts[parts.length - 1] = last + String(part);
    else parts.push(typeof part === "object" ? part : String(part));
  }
  return parts.length === 1 ? (parts[0] as Text) : { kind: "concat", parts };
}

/** An expression that is written out, for code that no layout changes. Its parts are put in as operands. */
export function js(pieces: TemplateStringsArray, ...parts: readonly Expr[]): Compound {
  return { kind: "template", pieces, parts };
}
