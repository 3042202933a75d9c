// Questions about syntax that need no checker.
import { ts, type TS } from "./compiler.js";

export type Access = TS.PropertyAccessExpression | TS.ElementAccessExpression;

type Wrapper = TS.Expression & { readonly expression: TS.Expression };

/** Parentheses and type assertions, which change nothing at run time. */
function isWrapper(node: TS.Node): node is Wrapper {
  const { SyntaxKind } = ts;
  return (
    node.kind === SyntaxKind.ParenthesizedExpression ||
    node.kind === SyntaxKind.NonNullExpression ||
    node.kind === SyntaxKind.AsExpression ||
    node.kind === SyntaxKind.SatisfiesExpression ||
    node.kind === SyntaxKind.TypeAssertionExpression
  );
}

export function unwrap(node: TS.Expression): TS.Expression {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

/** The expression along with the wrappers around it. */
export function wrapped(node: TS.Expression): TS.Expression {
  return isWrapper(node.parent) && node.parent.expression === node ? wrapped(node.parent) : node;
}

export function isAccess(node: TS.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isFunctionLiteral(node: TS.Node): node is TS.ArrowFunction | TS.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** The name in `a.name` or `a["name"]`. */
export function accessedName(access: Access): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  return ts.isStringLiteralLike(access.argumentExpression) ? access.argumentExpression.text : undefined;
}

export function constantName(name: TS.PropertyName | TS.BindingName): string | undefined {
  if (ts.isComputedPropertyName(name))
    return ts.isStringLiteralLike(name.expression) ? name.expression.text : undefined;
  return ts.isIdentifier(name) || ts.isStringLiteralLike(name) || ts.isNumericLiteral(name)
    ? name.text
    : undefined;
}

export function isAssignment(node: TS.Node): node is TS.AssignmentExpression<TS.AssignmentOperatorToken> {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isPlainAssignment(node: TS.Node): node is TS.AssignmentExpression<TS.EqualsToken> {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

/** Whether this is `a ?? b`. */
export function isEither(node: TS.Node): node is TS.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken;
}

export function isUpdate(node: TS.Node): node is TS.PrefixUnaryExpression | TS.PostfixUnaryExpression {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

/** Whether a destructuring assignment or a loop stores into this. */
export function isPatternAssignee(expression: TS.Expression): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  if (isPlainAssignment(parent) && parent.left === node) {
    return (
      ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node) || isPatternAssignee(parent)
    );
  }
  if (ts.isArrayLiteralExpression(parent)) return isPatternAssignee(parent);
  const isElement =
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent) ||
    (ts.isShorthandPropertyAssignment(parent) && parent.name === node) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === node);
  const owner = parent.parent as TS.Node | undefined;
  return (
    isElement &&
    !!owner &&
    (ts.isObjectLiteralExpression(owner) || ts.isArrayLiteralExpression(owner)) &&
    isPatternAssignee(owner)
  );
}

/**
 * What is done with an expression: it is `read`, it is assigned to or updated (`write`), or
 * the reference itself matters, as in a pattern, a method call or `delete`.
 */
export function roleOf(expression: TS.Expression): "read" | "write" | "reference" {
  if (isPatternAssignee(expression)) return "reference";
  const node = wrapped(expression);
  const { parent } = node;
  if ((isAssignment(parent) && parent.left === node) || isUpdate(parent)) return "write";
  const isCalled =
    (ts.isCallExpression(parent) && parent.expression === node) ||
    (ts.isTaggedTemplateExpression(parent) && parent.tag === node) ||
    ts.isExpressionWithTypeArguments(parent);
  return isCalled || ts.isDeleteExpression(parent) ? "reference" : "read";
}

/** Whether anything stores into this, a pattern or a loop included. */
export function isWritten(expression: TS.Expression): boolean {
  return roleOf(expression) === "write" || isPatternAssignee(expression);
}

export function isValueUnused(expression: TS.Expression): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  return ts.isExpressionStatement(parent) || (ts.isForStatement(parent) && parent.condition !== node);
}

export function literalValue(expression: TS.Expression): number | bigint | string | undefined {
  if (ts.isParenthesizedExpression(expression)) return literalValue(expression.expression);
  if (ts.isStringLiteralLike(expression)) return expression.text;
  if (ts.isNumericLiteral(expression)) return Number(expression.text);
  if (ts.isBigIntLiteral(expression)) return BigInt(expression.text.slice(0, -1));
  if (!ts.isPrefixUnaryExpression(expression) || expression.operator !== ts.SyntaxKind.MinusToken)
    return undefined;
  const operand = literalValue(expression.operand);
  return typeof operand === "number" || typeof operand === "bigint" ? -operand : undefined;
}

/** Whether nothing in this node exists at run time. */
export function isTypeOnly(node: TS.Node): boolean {
  if (ts.isExpressionWithTypeArguments(node)) return false;
  return ts.isTypeNode(node) || ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
}

/** The operations of a chain such as `a + b - c`, innermost first. Generated code has chains too long to recurse on. */
export function linksOf(chain: TS.BinaryExpression): TS.BinaryExpression[] {
  const { PlusToken, MinusToken } = ts.SyntaxKind;
  const family = ({ operatorToken: { kind } }: TS.BinaryExpression): TS.SyntaxKind =>
    kind === MinusToken ? PlusToken : kind;
  const links = [chain];
  for (let { left } = chain; ts.isBinaryExpression(left) && family(left) === family(chain); { left } = left)
    links.push(left);
  return links.reverse();
}

/** The chain with each operand replaced by what `visit` gives for it, from left to right. */
export function visitOperands(
  factory: TS.NodeFactory,
  chain: TS.BinaryExpression,
  visit: (operand: TS.Expression) => TS.Expression,
): TS.Expression {
  const links = linksOf(chain);
  return links.reduce(
    (left, link) => factory.updateBinaryExpression(link, left, link.operatorToken, visit(link.right)),
    visit(links[0].left),
  );
}

/** As `ts.forEachChild`, but the children of a chain are its operands. */
export function forEachPart<T>(node: TS.Node, visit: (part: TS.Node) => T | undefined): T | undefined {
  if (node.kind !== ts.SyntaxKind.BinaryExpression) return ts.forEachChild(node, visit);
  const links = linksOf(node as TS.BinaryExpression);
  return links.reduce((found, { right }) => found || visit(right), visit(links[0].left));
}

export function hasDescendant(node: TS.Node, test: (node: TS.Node) => boolean): boolean {
  return forEachPart(node, (child) => test(child) || hasDescendant(child, test)) ?? false;
}

/** Whether the code never goes on to the statement after this one. */
export function endsAbruptly(statement: TS.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return endsAbruptly(statement.statements.at(-1));
  return (
    ts.isBreakOrContinueStatement(statement) ||
    ts.isReturnStatement(statement) ||
    ts.isThrowStatement(statement)
  );
}

/** Whether a second copy of this node would be something else than the first. */
export function hasIdentity(node: TS.Node): boolean {
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isClassLike(node) ||
    ts.isEnumDeclaration(node) ||
    // A tagged template has one identity for each time that it is written.
    ts.isTaggedTemplateExpression(node)
  );
}

const LONGEST_REPEATED_OPERAND = 120;

/** Whether an expression may be written out again, for a branch that is rarely taken. */
export function isShortAndRepeatable(node: TS.Expression): boolean {
  const isSingle = (each: TS.Node): boolean => hasIdentity(each) || isFunctionLiteral(each);
  return node.getWidth() <= LONGEST_REPEATED_OPERAND && !isSingle(node) && !hasDescendant(node, isSingle);
}

/** Whether a later part of an optional chain is skipped along with this one, so that they cannot be parted. */
export function isInOptionalChain(node: TS.Expression): boolean {
  const { parent } = node;
  if (!ts.isOptionalChain(node) || !ts.isOptionalChain(parent) || parent.expression !== node) return false;
  return ts.isNonNullExpression(parent) ? isInOptionalChain(parent) : !parent.questionDotToken;
}

/** Whether all that matters of the value is if it is undefined. */
export function isPresenceTest(expression: TS.Expression): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  const { SyntaxKind } = ts;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) return true;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === node;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === SyntaxKind.ExclamationToken;
  if (!ts.isBinaryExpression(parent)) return false;
  const operator = ts.tokenToString(parent.operatorToken.kind)!;
  if (operator === "&&" || operator === "||")
    return (operator === "&&" && parent.left === node) || isPresenceTest(parent);
  const other = parent.left === node ? parent.right : parent.left;
  return (
    /^[!=]==?$/.test(operator) &&
    (other.kind === SyntaxKind.NullKeyword || (ts.isIdentifier(other) && other.text === "undefined"))
  );
}

/**
 * Whether code here runs in a function body, which can hold temporaries. A parameter's default or a class
 * field would have to share them between calls.
 */
export function canHoldTemporaries(start: TS.Node): boolean {
  for (let node = start; ; node = node.parent) {
    if (ts.isSourceFile(node) || ts.isClassStaticBlockDeclaration(node)) return true;
    if (
      ts.isParameter(node) ||
      ts.isPropertyDeclaration(node) ||
      ts.isDecorator(node) ||
      ts.isEnumMember(node)
    )
      return false;
    if (ts.isFunctionLike(node.parent) && (node.parent as TS.FunctionLikeDeclaration).body === node)
      return true;
  }
}

/** Whether a list is declared by `let`, `const` or `var`, as flags for a new one. */
export function keywordOf(list: TS.Node): TS.NodeFlags {
  return list.flags & (ts.NodeFlags.Let | ts.NodeFlags.Const);
}

/** In `(await import("nocopy")).view<T>(…)`, the part that must still be evaluated. */
export function effectsOf(callee: TS.Expression): TS.Expression | undefined {
  const node = unwrap(callee);
  if (ts.isIdentifier(node)) return undefined;
  return isAccess(node) ? effectsOf(node.expression) : node;
}

/** The statements of a block, a file or a case. */
export function statementsOf(node: TS.Node): readonly TS.Statement[] | undefined {
  return (node as Partial<TS.Block>).statements;
}

// TypeScript 7 has other names for these three parts.

export function nameOfBase(base: TS.ExpressionWithTypeArguments | TS.TypeReferenceNode): TS.Node {
  return ts.isTypeReferenceNode(base) ? base.typeName : base.expression;
}

export function isOptional(property: TS.PropertySignature & { postfixToken?: TS.Node }): boolean {
  return (property.questionToken ?? property.postfixToken) !== undefined;
}

export function defaultOf(
  parameter: (TS.TypeParameterDeclaration & { defaultType?: TS.TypeNode }) | undefined,
): TS.TypeNode | undefined {
  return parameter?.default ?? parameter?.defaultType;
}

/** Whether this is a `let`, `const` or `var` statement whose declarations can be split up. */
export function isPlainStatement(node: TS.Node): node is TS.VariableStatement {
  if (!ts.isVariableStatement(node) || node.modifiers?.length) return false;
  const { parent, declarationList } = node;
  const isUsing = /^(await\s+)?using\b/.test(
    node.getSourceFile().text.slice(declarationList.getStart(), declarationList.declarations.pos),
  );
  return !isUsing && statementsOf(parent) !== undefined;
}
