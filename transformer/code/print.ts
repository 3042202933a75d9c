// Turns a tree into text.
import { Level, levelOf, operandLevels } from "./precedence.js";
import {
  isAtom,
  isSame,
  type Block,
  type Expr,
  type Member,
  type Routine,
  type Statement,
  type Sum,
  type Template,
} from "./tree.js";

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
/** A list or a body that is no longer than this stays on one line. */
const SHORT = 150;

function literal(value: number | bigint | boolean | string): string {
  if (typeof value !== "string") return typeof value === "bigint" ? `${value}n` : String(value);
  // JSON leaves two line separators raw, which would start new lines in the output.
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}

function enclose(open: string, lines: readonly string[], separator: string, close: string): string {
  const space = open === "{" && lines.length > 0 ? " " : "";
  const inOneLine = lines.join(`${separator} `);
  if (inOneLine.length <= SHORT && !inOneLine.includes("\n")) return open + space + inOneLine + space + close;
  return `${open}\n  ${lines.join(`${separator}\n`).replaceAll("\n", "\n  ")}\n${close}`;
}

function fill({ pieces, parts }: Template): string {
  return pieces.reduce((text, piece, i) => text + operand(parts[i - 1], Level.prefix) + piece);
}

function printSum({ terms, constant }: Sum): string {
  const addends = terms.map(({ value, factor }) => ({
    isNegative: factor < 0,
    text: operand(value, Level.product) + (Math.abs(factor) === 1 ? "" : ` * ${Math.abs(factor)}`),
  }));
  const startsWithConstant = addends.every(({ isNegative }) => isNegative);
  if (constant !== 0 && !startsWithConstant)
    addends.push({ isNegative: constant < 0, text: String(Math.abs(constant)) });
  const [first] = startsWithConstant
    ? [{ text: String(constant) }]
    : addends.splice(
        addends.findIndex(({ isNegative }) => !isNegative),
        1,
      );
  return addends.reduce(
    (sum, { isNegative, text }) => `${sum} ${isNegative ? "-" : "+"} ${text}`,
    first.text,
  );
}

function printParameters({ parameters }: Routine): string {
  return `(${parameters.map(({ name }) => name).join(", ")})`;
}

function printMember(member: Member): string {
  const key = IDENTIFIER.test(member.key) ? member.key : literal(member.key);
  if (member.kind === "property")
    return isSame(member.value, { kind: "name", name: key })
      ? key
      : `${key}: ${operand(member.value, Level.assignment)}`;
  // Only a computed key may be an accessor called "constructor".
  const accessor = key === "constructor" ? `[${literal(key)}]` : key;
  const head = { method: key, getter: `get ${accessor}`, setter: `set ${accessor}` }[member.kind];
  return `${head}${printParameters(member)} ${braces(member.body)}`;
}

function operands(values: readonly Expr[]): string[] {
  return values.map((value) => operand(value, Level.assignment));
}

/** An expression, in parentheses unless it binds at least this tightly. */
function operand(value: Expr, level: number): string {
  return levelOf(value) < level ? `(${printExpression(value)})` : printExpression(value);
}

export function printExpression(value: Expr): string {
  if (typeof value !== "object") return literal(value);
  switch (value.kind) {
    case "name":
    case "hole":
      return value.name;
    case "sum":
      return printSum(value);
    case "concat":
      return value.parts.map((part) => operand(part, Level.product)).join(" + ");
    case "binary": {
      const [left, right] = operandLevels(value.operator);
      const space = value.operator === "," ? "" : " ";
      return `${operand(value.left, left)}${space}${value.operator} ${operand(value.right, right)}`;
    }
    case "prefix":
      return `${value.operator}${value.operator === "typeof" ? " " : ""}${operand(value.operand, Level.prefix)}`;
    case "postfix":
      return operand(value.operand, Level.call) + value.operator;
    case "choice":
      return `${operand(value.test, Level.assignment + 1)} ? ${operands([value.yes, value.no]).join(" : ")}`;
    case "get": {
      const { object, key, isOptional } = value;
      const owner = operand(object, Level.call);
      if (typeof key === "string" && IDENTIFIER.test(key)) return `${owner}${isOptional ? "?" : ""}.${key}`;
      return `${owner}${isOptional ? "?." : ""}[${printExpression(key)}]`;
    }
    case "call":
      return `${operand(value.callee, Level.call)}(${operands(value.args).join(", ")})`;
    case "new": {
      const callee = printExpression(value.callee);
      return `new ${isAtom(value.callee) ? callee : `(${callee})`}(${operands(value.args).join(", ")})`;
    }
    case "array":
      return value.items.every(isAtom)
        ? `[${operands(value.items).join(", ")}]`
        : enclose("[", operands(value.items), ",", "]");
    case "object":
      return enclose("{", value.members.map(printMember), ",", "}");
    case "class":
      return `class ${enclose("{", value.members.map(printMember), "", "}")}`;
    case "arrow": {
      const [first] = value.body;
      const result = first?.kind === "return" ? first.value : undefined;
      const body = result === undefined ? braces(value.body) : operand(result, Level.assignment + 1);
      return `${printParameters(value)} => ${body}`;
    }
    case "template":
      return fill(value);
  }
}

function braces(body: Block): string {
  return enclose("{", body.map(printStatement), "", "}");
}

/** The body of an `if`. A single statement needs no braces, unless it declares a name or could take an `else`. */
function branch(body: Block): string {
  const isBare = body.length === 1 && ["evaluate", "return", "throw", "break"].includes(body[0].kind);
  return isBare ? printStatement(body[0]) : braces(body);
}

function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case "evaluate": {
      const { value } = statement;
      // A statement that starts with a brace would be a block.
      return `${typeof value === "object" && value.kind === "object" ? operand(value, Level.call) : printExpression(value)};`;
    }
    case "declare": {
      const bindings = statement.bindings.map(([{ name }, value]) =>
        value === undefined ? name : `${name} = ${operand(value, Level.assignment)}`,
      );
      return `${statement.keyword} ${bindings.join(", ")};`;
    }
    case "return":
    case "throw":
      return statement.value === undefined
        ? "return;"
        : `${statement.kind} ${printExpression(statement.value)};`;
    case "if": {
      const { test, yes, no } = statement;
      const otherwise = no.length === 1 && no[0].kind === "if" ? printStatement(no[0]) : branch(no);
      return `if (${printExpression(test)}) ${branch(yes)}${no.length > 0 ? `\nelse ${otherwise}` : ""}`;
    }
    case "for": {
      const { start, test, step, body } = statement;
      return `for (${start ? printStatement(start) : ";"} ${printExpression(test)}; ${printExpression(step)}) ${braces(body)}`;
    }
    case "try": {
      const { body, error, handler } = statement;
      const parts = [`try ${braces(body)}`, `catch ${error ? `(${error.name}) ` : ""}${braces(handler)}`];
      return parts.join(parts[0].length + parts[1].length > SHORT ? "\n" : " ");
    }
    case "labelled":
      return `${statement.label.name}: ${statement.body.length === 1 ? printStatement(statement.body[0]) : braces(statement.body)}`;
    case "break":
      return `break ${statement.label.name};`;
    case "function":
      return `function ${statement.name.name}${printParameters(statement)} ${braces(statement.body)}`;
    case "script":
      return fill(statement);
  }
}

export function printBlock(statements: Block): string {
  return statements.map(printStatement).join("\n");
}
