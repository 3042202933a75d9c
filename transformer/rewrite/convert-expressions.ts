// Turns the expressions of the code tree into the compiler's nodes, which its own printer writes out.
import { op } from "../code/expressions.js";
import {
  isAtom,
  type Block,
  type Compound,
  type Expr,
  type Member,
  type Operator,
  type Routine,
  type Sum,
  type Template,
} from "../code/tree.js";
import { ts, type Compiler, type TS } from "../compiler.js";
import { Level, operandLevels } from "./precedence.js";

/** What expressions need of `Converter`, which holds them together with statements. */
export interface Conversion {
  readonly factory: TS.NodeFactory;
  /** An expression, in parentheses unless it binds at least as tightly as `level`. */
  expression(value: Expr, level?: number): TS.Expression;
  /** What a name or a hole stands for. */
  named(name: string): TS.Expression;
  template(template: Template): TS.Statement[];
  body(statements: Block): TS.Block;
  /** What `build` gives, and whether that is too much for one line. */
  measured<T>(build: () => T): [built: T, isLong: boolean];
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

function tokenOf(operator: Operator): TS.BinaryOperator {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, undefined, operator);
  scanner.scan();
  // The scanner stops after one `>`, as that may close a list of type arguments.
  return scanner.reScanGreaterToken() as TS.BinaryOperator;
}

// By compiler, as the numbers of tokens differ between versions.
const tokens = new WeakMap<Compiler, Partial<Record<Operator, TS.BinaryOperator>>>();

function binary(
  { factory }: Conversion,
  left: TS.Expression,
  operator: Operator,
  right: TS.Expression,
): TS.Expression {
  const known = tokens.get(ts) ?? tokens.set(ts, {}).get(ts)!;
  return factory.createBinaryExpression(left, (known[operator] ??= tokenOf(operator)), right);
}

function literal({ factory }: Conversion, value: number | bigint | boolean | string): TS.Expression {
  if (typeof value === "string") return factory.createStringLiteral(value);
  if (typeof value === "boolean") return value ? factory.createTrue() : factory.createFalse();
  const size = value < 0 ? -value : value;
  const digits =
    typeof size === "bigint"
      ? factory.createBigIntLiteral(`${size}n`)
      : factory.createNumericLiteral(String(size));
  return value < 0 ? factory.createPrefixMinus(digits) : digits;
}

/** Terms that are added come before those that are subtracted, and the constant comes last unless it is needed first. */
function sum(to: Conversion, { terms, constant }: Sum): TS.Expression {
  const addends = terms.map(({ value, factor }): [Expr, boolean] => [
    Math.abs(factor) === 1 ? value : op(value, "*", Math.abs(factor)),
    factor < 0,
  ]);
  const leading = addends.findIndex(([, isNegative]) => !isNegative);
  const first = leading < 0 ? constant : addends.splice(leading, 1)[0][0];
  if (leading >= 0 && constant !== 0) addends.push([Math.abs(constant), constant < 0]);
  return addends.reduce(
    (total, [value, isNegative]) =>
      binary(to, total, isNegative ? "-" : "+", to.expression(value, Level.product)),
    to.expression(first, Level.product),
  );
}

export function parametersOf({ factory }: Conversion, { parameters }: Routine): TS.ParameterDeclaration[] {
  return parameters.map(({ name }) => factory.createParameterDeclaration(undefined, undefined, name));
}

function member(
  to: Conversion,
  each: Member,
  isInClass: boolean,
): TS.ObjectLiteralElementLike & TS.ClassElement {
  const { factory } = to;
  const quoted = (): TS.StringLiteral => factory.createStringLiteral(each.key);
  const key = IDENTIFIER.test(each.key) ? each.key : quoted();
  // Only a computed key may be an accessor called "constructor".
  const accessorKey = key === "constructor" ? factory.createComputedPropertyName(quoted()) : key;
  const build = (): TS.Node => {
    if (each.kind === "property") {
      const value = to.expression(each.value);
      const isSameName = ts.isIdentifier(value) && value.text === key && value.pos < 0;
      return isSameName
        ? factory.createShorthandPropertyAssignment(value)
        : factory.createPropertyAssignment(key, value);
    }
    const [parameters, body] = [parametersOf(to, each), to.body(each.body)];
    if (each.kind === "getter")
      return factory.createGetAccessorDeclaration(undefined, accessorKey, [], undefined, body);
    if (each.kind === "setter")
      return factory.createSetAccessorDeclaration(undefined, accessorKey, parameters, body);
    if (isInClass && key === "constructor")
      return factory.createConstructorDeclaration(undefined, parameters, body);
    return factory.createMethodDeclaration(
      undefined,
      undefined,
      key,
      undefined,
      undefined,
      parameters,
      undefined,
      body,
    );
  };
  return build() as TS.ObjectLiteralElementLike & TS.ClassElement;
}

function access(
  to: Conversion,
  { object, key, isOptional }: Extract<Compound, { kind: "get" }>,
): TS.Expression {
  const { factory } = to;
  const owner = to.expression(object, Level.call);
  const isName = typeof key === "string" && IDENTIFIER.test(key);
  if (!isOptional)
    return isName
      ? factory.createPropertyAccessExpression(owner, key)
      : factory.createElementAccessExpression(owner, to.expression(key));
  const token = factory.createToken(ts.SyntaxKind.QuestionDotToken);
  return isName
    ? factory.createPropertyAccessChain(owner, token, key)
    : factory.createElementAccessChain(owner, token, to.expression(key));
}

function arrowFunction(to: Conversion, routine: Routine): TS.Expression {
  const first = routine.body.at(0);
  const result = first?.kind === "return" ? first.value : undefined;
  const body = result === undefined ? to.body(routine.body) : to.expression(result);
  return to.factory.createArrowFunction(
    undefined,
    undefined,
    parametersOf(to, routine),
    undefined,
    undefined,
    body,
  );
}

export function convertExpression(to: Conversion, value: Expr): TS.Expression {
  if (typeof value !== "object") return literal(to, value);
  const { factory } = to;
  const each = (values: readonly Expr[]): TS.Expression[] => values.map((part) => to.expression(part));
  switch (value.kind) {
    case "name":
    case "hole":
      return to.named(value.name);
    case "sum":
      return sum(to, value);
    case "concat":
      return value.parts
        .map((part) => to.expression(part, Level.product))
        .reduce((left, right) => binary(to, left, "+", right));
    case "binary": {
      const [left, right] = operandLevels(value.operator);
      return binary(to, to.expression(value.left, left), value.operator, to.expression(value.right, right));
    }
    case "prefix": {
      const operand = to.expression(value.operand, Level.prefix);
      if (value.operator === "typeof") return factory.createTypeOfExpression(operand);
      return value.operator === "!" ? factory.createLogicalNot(operand) : factory.createBitwiseNot(operand);
    }
    case "postfix":
      return factory[value.operator === "++" ? "createPostfixIncrement" : "createPostfixDecrement"](
        to.expression(value.operand),
      );
    case "choice": {
      const [test, yes, no] = each([value.test, value.yes, value.no]);
      return factory.createConditionalExpression(test, undefined, yes, undefined, no);
    }
    case "get":
      return access(to, value);
    case "call": {
      const callee = to.expression(value.callee, Level.call);
      // In `a?.b()`, the call is skipped too.
      return ts.isOptionalChain(callee)
        ? factory.createCallChain(callee, undefined, undefined, each(value.args))
        : factory.createCallExpression(callee, undefined, each(value.args));
    }
    case "new":
      return factory.createNewExpression(
        to.expression(value.callee, Level.call),
        undefined,
        each(value.args),
      );
    case "array": {
      const [items, isLong] = to.measured(() => each(value.items));
      return factory.createArrayLiteralExpression(items, isLong && !value.items.every(isAtom));
    }
    case "object":
      return factory.createObjectLiteralExpression(
        ...to.measured(() => value.members.map((part) => member(to, part, false))),
      );
    case "class":
      return factory.createClassExpression(
        undefined,
        undefined,
        undefined,
        undefined,
        value.members.map((part) => member(to, part, true)),
      );
    case "arrow":
      return arrowFunction(to, value);
    case "template":
      return (to.template(value)[0] as TS.ExpressionStatement).expression;
  }
}
