// Decides whether a local view needs an object. Any use that is not known to do without one means that it does.
import { scopeOf } from "../analyze/variables.js";
import { ts, type TS } from "../compiler.js";
import { needsRuntime } from "../emit/scalars.js";
import type { Field, Node } from "../layout/model.js";
import { unordered } from "../layout/queries.js";
import { isScalar } from "../layout/traits.js";
import {
  accessedName,
  canHoldTemporaries,
  constantName,
  isAccess,
  roleOf,
  wrapped,
  type Access,
} from "../syntax.js";
import { effectsOf } from "./call.js";
import { fieldOf, indexableList, isDownleveled, stepInto } from "./chain.js";
import type { Rewriter } from "./rewriter.js";

export interface Candidate {
  readonly node: Node;
  /** From `tryView`. */
  readonly mayBeAbsent?: boolean;
  /** Whether its code must do without the runtime. */
  readonly fallsBack?: boolean;
}

/** Whether this is a `let`, `const` or `var` statement whose declarations can be split up. */
export function isPlainStatement(node: TS.Node): node is TS.VariableStatement {
  if (!ts.isVariableStatement(node) || node.modifiers?.length) return false;
  const { parent, declarationList } = node;
  const isUsing = /^(await\s+)?using\b/.test(
    node.getSourceFile().text.slice(declarationList.getStart(), declarationList.declarations.pos),
  );
  return !isUsing && "statements" in parent;
}

/** The fields that a pattern such as `{ sport, dport: port }` takes, if it does nothing more. */
export function destructuredFields(
  rewriter: Rewriter,
  pattern: TS.BindingName,
  node: Node,
): [TS.BindingName, Field][] | undefined {
  if (!ts.isObjectBindingPattern(pattern) || rewriter.facts.restPatterns.has(pattern)) return undefined;
  const fields = pattern.elements.map((element): [TS.BindingName, Field] | undefined => {
    const field =
      element.initializer || element.dotDotDotToken
        ? undefined
        : fieldOf(node, constantName(element.propertyName ?? element.name));
    return field && [element.name, field];
  });
  return fields.every((each) => each !== undefined) ? fields : undefined;
}

/** The variable of a `for…of` loop that can become a counting loop. */
export function loopVariable(
  rewriter: Rewriter,
  loop: TS.ForOfStatement,
): TS.VariableDeclaration | undefined {
  const { initializer } = loop;
  if (
    loop.awaitModifier ||
    !ts.isVariableDeclarationList(initializer) ||
    !/^(const|let|var)\b/.test(initializer.getText())
  )
    return undefined;
  const [declaration] = initializer.declarations;
  return rewriter.facts.restPatterns.has(declaration.name) ? undefined : declaration;
}

/** Whether all that matters of the value is if it is undefined. */
function isPresenceTest(expression: TS.Expression): boolean {
  const node = wrapped(expression);
  const { parent } = node;
  const { SyntaxKind } = ts;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return true;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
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

function isInlineAccess(rewriter: Rewriter, access: Access, { node, fallsBack }: Candidate): boolean {
  const role = roleOf(access);
  if (indexableList(node) && accessedName(access) === "length")
    return role === "read" && !fallsBack && !ts.isOptionalChain(access);
  const [step, type] = stepInto(rewriter, node, access) ?? [];
  if (!step || !type || role !== "write") return step !== undefined && role === "read";
  if (isDownleveled(rewriter, access)) return false;
  const leaf = unordered(type);
  return isScalar(leaf) && !(fallsBack && needsRuntime(leaf)) && !("field" in step && step.field.isLength);
}

function needsNoObject(rewriter: Rewriter, reference: TS.Identifier, candidate: Candidate): boolean {
  if (candidate.mayBeAbsent && !rewriter.variables.isProvedPresent(reference)) return false;
  const use = wrapped(reference);
  const { parent } = use;
  if (isAccess(parent)) return parent.expression === use && isInlineAccess(rewriter, parent, candidate);
  if (candidate.fallsBack) return false;
  if (ts.isVariableDeclaration(parent)) {
    return (
      parent.initializer === use &&
      isPlainStatement(parent.parent.parent) &&
      !!destructuredFields(rewriter, parent.name, candidate.node)
    );
  }
  if (ts.isForOfStatement(parent))
    return parent.expression === use && !!indexableList(candidate.node) && !!loopVariable(rewriter, parent);
  const isSpan =
    ts.isCallExpression(parent) &&
    rewriter.facts.spans.has(parent) &&
    parent.arguments.length === 1 &&
    !effectsOf(parent.expression);
  return isSpan && unordered(candidate.node).kind === "struct";
}

/** Whether a reference might run before the declaration has, where the error must name the variable. */
export function mayRunEarly(reference: TS.Identifier, declaration: TS.VariableDeclaration): boolean {
  if (reference.pos < declaration.end) return true;
  const scope = scopeOf(declaration);
  const outermost = ts.findAncestor(reference, (node) => node.parent === scope)!;
  if (ts.isForOfStatement(scope)) return outermost !== scope.statement;
  if (!ts.isCaseBlock(scope)) return ts.isFunctionDeclaration(outermost);
  return (
    outermost !== declaration.parent.parent.parent ||
    !!ts.findAncestor(reference, (node) => node.parent === outermost && ts.isFunctionDeclaration(node))
  );
}

/** The references to a view's variable that need no object, and whether any other does. */
export function analyzeUses(
  rewriter: Rewriter,
  declaration: TS.VariableDeclaration,
  candidate: Candidate,
): { foldable: TS.Identifier[]; escapes: boolean } | undefined {
  const { name } = declaration;
  const { variables } = rewriter;
  const hasParts = unordered(candidate.node).kind === "struct" || indexableList(candidate.node);
  // An assertion or an annotation would hide from the checker that the view may be absent.
  if (candidate.mayBeAbsent && (declaration.type || !ts.isCallExpression(declaration.initializer!)))
    return undefined;
  if (!ts.isIdentifier(name) || !hasParts || !variables.isConstant(name)) return undefined;
  const references = variables
    .references(name)
    .filter((each) => !(candidate.mayBeAbsent && isPresenceTest(each)));
  const foldable = references.filter(
    (each) =>
      !mayRunEarly(each, declaration) && canHoldTemporaries(each) && needsNoObject(rewriter, each, candidate),
  );
  return { foldable, escapes: foldable.length < references.length };
}
