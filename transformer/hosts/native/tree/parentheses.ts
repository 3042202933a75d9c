// Where an expression needs parentheses, as a child of a node that was made or spliced.
import { ts, type TS } from "../../../compiler.js";
import type { Operator } from "../../../code/tree.js";
import { Level, levelOfOperator, operandLevels } from "../../../rewrite/precedence.js";

function operatorOf({ operatorToken }: TS.BinaryExpression): Operator {
  return ts.tokenToString(operatorToken.kind) as Operator;
}

function levelOf(node: TS.Node): number {
  const { SyntaxKind } = ts;
  switch (node.kind) {
    case SyntaxKind.BinaryExpression:
      return levelOfOperator(operatorOf(node as TS.BinaryExpression));
    case SyntaxKind.ConditionalExpression:
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.YieldExpression:
      return Level.assignment;
    case SyntaxKind.AsExpression:
    case SyntaxKind.SatisfiesExpression:
      return levelOfOperator("<");
    case SyntaxKind.PrefixUnaryExpression:
    case SyntaxKind.TypeOfExpression:
    case SyntaxKind.VoidExpression:
    case SyntaxKind.DeleteExpression:
    case SyntaxKind.AwaitExpression:
    case SyntaxKind.TypeAssertionExpression:
      return Level.prefix;
    case SyntaxKind.PostfixUnaryExpression:
    case SyntaxKind.NumericLiteral:
      return Level.postfix;
    case SyntaxKind.NewExpression:
      return (node as TS.NewExpression).arguments ? Level.call : Level.postfix;
    default:
      return Level.call;
  }
}

/** Whether a node is written with its `expression` or `tag` first, and more right behind it. */
function isSuffixed(node: TS.Node): node is TS.Node & { expression?: TS.Expression; tag?: TS.Expression } {
  return (
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isCallExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isExpressionWithTypeArguments(node)
  );
}

/** The operand that an expression starts with. */
function firstPartOf(node: TS.Node): TS.Node | undefined {
  if (isSuffixed(node)) return node.expression ?? node.tag;
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return node.expression;
  if (ts.isBinaryExpression(node)) return node.left;
  if (ts.isConditionalExpression(node)) return node.condition;
  return ts.isPostfixUnaryExpression(node) ? node.operand : undefined;
}

function startsWith(start: TS.Node, test: (node: TS.Node) => boolean): boolean {
  for (let node: TS.Node | undefined = start; node; node = firstPartOf(node)) if (test(node)) return true;
  return false;
}

function looksLikeStatement(node: TS.Node): boolean {
  return ts.isObjectLiteralExpression(node) || ts.isFunctionExpression(node) || ts.isClassExpression(node);
}

/** Whether the text ends in a comparison `a < b`. */
function endsInLessThan(node: TS.Node): boolean {
  if (ts.isBinaryExpression(node)) return operatorOf(node) === "<" || endsInLessThan(node.right);
  if (ts.isConditionalExpression(node)) return endsInLessThan(node.whenFalse);
  if (ts.isYieldExpression(node)) return !!node.expression && endsInLessThan(node.expression);
  return ts.isArrowFunction(node) && endsInLessThan(node.body);
}

/**
 * The text is parsed as TypeScript, to which `a < b, c > (d)` is a call with type arguments. A change in any later
 * operand can complete that, so even a child that is itself unchanged gets parentheses.
 */
export function mayLookGeneric(parent: TS.Node, child: TS.Node): boolean {
  const mayGoOnAsType = ts.isBinaryExpression(parent)
    ? parent.left === child && /^[,|&>]$/.test(operatorOf(parent))
    : ts.isCallExpression(parent) || ts.isNewExpression(parent) || ts.isArrayLiteralExpression(parent);
  return mayGoOnAsType && endsInLessThan(child);
}

function neededLevel(parent: TS.Node, child: TS.Node): number {
  if (ts.isBinaryExpression(parent)) return operandLevels(operatorOf(parent))[parent.right === child ? 1 : 0];
  if (ts.isConditionalExpression(parent) && parent.condition === child) return Level.assignment + 1;
  if (ts.isPostfixUnaryExpression(parent) || ts.isDecorator(parent)) return Level.call;
  if (firstPartOf(parent) === child) return isSuffixed(parent) ? Level.call : levelOf(parent);
  if (levelOf(parent) === Level.prefix) return Level.prefix;
  const takesAny =
    ts.isParenthesizedExpression(parent) ||
    ts.isExpressionStatement(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isForStatement(parent);
  return takesAny ? Level.comma : Level.assignment;
}

export function needsParentheses(parent: TS.Node, child: TS.Node): boolean {
  if (levelOf(child) < neededLevel(parent, child) || mayLookGeneric(parent, child)) return true;
  if (
    ts.isExpressionStatement(parent) ||
    ts.isExportAssignment(parent) ||
    (ts.isArrowFunction(parent) && parent.body === child)
  )
    return startsWith(child, looksLikeStatement);
  if (ts.isNewExpression(parent) && parent.expression === child)
    return levelOf(child) < Level.call || startsWith(child, ts.isCallExpression);
  // `- -1` would be written `--1`.
  if (ts.isPrefixUnaryExpression(parent) && ts.isPrefixUnaryExpression(child))
    return parent.operator !== ts.SyntaxKind.ExclamationToken;
  return (
    isSuffixed(parent) &&
    firstPartOf(parent) === child &&
    ts.isOptionalChain(child) &&
    !ts.isOptionalChain(parent)
  );
}
