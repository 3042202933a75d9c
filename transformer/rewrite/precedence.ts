// How tightly each expression binds, which decides where parentheses go.
import type { Expr, Operator } from "../code/tree.js";

export const Level = {
  comma: 1,
  assignment: 2,
  or: 4,
  sum: 12,
  product: 13,
  prefix: 15,
  postfix: 16,
  call: 17,
};

const OPERATOR_LEVELS: Partial<Record<Operator | "==" | "!=" | "in", number>> = {
  ",": Level.comma,
  ...{ "??": 3, "||": Level.or, "&&": 5, "|": 6, "^": 7, "&": 8, "===": 9, "!==": 9, "==": 9, "!=": 9 },
  ...{ "<": 10, "<=": 10, ">": 10, ">=": 10, instanceof: 10, in: 10, "<<": 11, ">>": 11, ">>>": 11 },
  ...{ "+": Level.sum, "-": Level.sum, "*": Level.product, "/": Level.product, "%": Level.product, "**": 14 },
};

/** Those that are not listed assign. */
export function levelOfOperator(operator: Operator): number {
  return OPERATOR_LEVELS[operator] ?? Level.assignment;
}

/** The least levels that an operator's left and right operands must have. */
export function operandLevels(operator: Operator): [left: number, right: number] {
  const level = levelOfOperator(operator);
  if (level === Level.assignment) return [Level.call, level];
  // JavaScript refuses `-a ** b`, and `a || b ?? c`.
  if (operator === "**") return [Level.postfix, level];
  return operator === "??" ? [levelOfOperator("|"), levelOfOperator("|")] : [level, level + 1];
}

export function levelOf(value: Expr): number {
  // Even a positive number cannot have a dot after it.
  if (typeof value === "number" || typeof value === "bigint") return Level.prefix;
  if (typeof value !== "object") return Level.call;
  switch (value.kind) {
    case "name":
    case "get":
    case "call":
    case "new":
    case "array":
      return Level.call;
    case "postfix":
    case "prefix":
      return Level[value.kind];
    case "sum":
    case "concat":
      return Level.sum;
    case "binary":
      return levelOfOperator(value.operator);
    case "choice":
    case "arrow":
    case "object":
    case "class":
    case "hole":
    case "template":
      return Level.assignment;
  }
}
