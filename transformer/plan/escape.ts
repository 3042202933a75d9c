// Decides whether a local view needs an object. Any use that is not known to do without one means that it does.
import { scopeOf } from "../analyze/variables.js";
import { ts, type TS } from "../compiler.js";
import { isInlineValue } from "../emit/scalars.js";
import type { Field, Node } from "../layout/model.js";
import { unordered } from "../layout/queries.js";
import {
  accessedName,
  canHoldTemporaries,
  constantName,
  effectsOf,
  isAccess,
  isPlainStatement,
  roleOf,
  wrapped,
  type Access,
} from "../syntax.js";
import { fieldOf, indexableList, isDownleveled, isGuarded, partAt } from "./chain.js";
import type { LocalView } from "./plan.js";
import type { Planner } from "./planner.js";

export interface Candidate {
  readonly node: Node;
  /** From `tryView`. */
  readonly mayBeAbsent?: boolean;
  readonly trust: LocalView["trust"];
}

/** The fields that a pattern such as `{ sport, dport: port }` takes, if it does nothing more. */
export function destructuredFields(
  planner: Planner,
  pattern: TS.BindingName,
  node: Node,
): [TS.BindingName, Field][] | undefined {
  if (!ts.isObjectBindingPattern(pattern) || planner.facts.restPatterns.has(pattern)) return undefined;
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
export function loopVariable(planner: Planner, loop: TS.ForOfStatement): TS.VariableDeclaration | undefined {
  const { initializer } = loop;
  if (
    loop.awaitModifier ||
    !ts.isVariableDeclarationList(initializer) ||
    !/^(const|let|var)\b/.test(initializer.getText())
  )
    return undefined;
  const [declaration] = initializer.declarations;
  return planner.facts.restPatterns.has(declaration.name) ? undefined : declaration;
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

function isInlineAccess(planner: Planner, access: Access, { node, trust }: Candidate): boolean {
  const fallsBack = trust !== "own";
  const role = roleOf(access);
  if (indexableList(node) && accessedName(access) === "length")
    return role === "read" && !fallsBack && !ts.isOptionalChain(access);
  const part = partAt(planner, node, access);
  if (!part || role !== "write") return part !== undefined && role === "read";
  const needsSetter = "field" in part && isGuarded(node, part.field);
  return isInlineValue(part.node, fallsBack) && !needsSetter && !isDownleveled(planner, access);
}

function needsNoObject(planner: Planner, use: TS.Identifier, candidate: Candidate): boolean {
  if (candidate.mayBeAbsent && !planner.variables.isProvedPresent(use)) return false;
  const value = wrapped(use);
  const { parent } = value;
  if (isAccess(parent)) return parent.expression === value && isInlineAccess(planner, parent, candidate);
  if (candidate.trust !== "own") return false;
  if (ts.isVariableDeclaration(parent)) {
    return (
      parent.initializer === value &&
      isPlainStatement(parent.parent.parent) &&
      !!destructuredFields(planner, parent.name, candidate.node)
    );
  }
  if (ts.isForOfStatement(parent))
    return parent.expression === value && !!indexableList(candidate.node) && !!loopVariable(planner, parent);
  const isSpan =
    ts.isCallExpression(parent) &&
    planner.facts.spans.has(parent) &&
    parent.arguments.length === 1 &&
    !effectsOf(parent.expression);
  return isSpan && unordered(candidate.node).kind === "struct";
}

/** Whether a use might run before the declaration has, where the error must name the variable. */
export function mayRunEarly(use: TS.Identifier, declaration: TS.VariableDeclaration): boolean {
  if (use.pos < declaration.end) return true;
  const scope = scopeOf(declaration);
  const outermost = ts.findAncestor(use, (node) => node.parent === scope)!;
  if (ts.isForOfStatement(scope)) return outermost !== scope.statement;
  if (!ts.isCaseBlock(scope)) return ts.isFunctionDeclaration(outermost);
  return (
    outermost !== declaration.parent.parent.parent ||
    !!ts.findAncestor(use, (node) => node.parent === outermost && ts.isFunctionDeclaration(node))
  );
}

/** The uses of a view's variable that need no object, and whether any other does. */
export function analyzeUses(
  planner: Planner,
  declaration: TS.VariableDeclaration,
  candidate: Candidate,
): { inlined: TS.Identifier[]; escapes: boolean } | undefined {
  const { name } = declaration;
  const { variables } = planner;
  const hasParts = unordered(candidate.node).kind === "struct" || indexableList(candidate.node);
  // An assertion or an annotation would hide from the checker that the view may be absent.
  if (candidate.mayBeAbsent && (declaration.type || !ts.isCallExpression(declaration.initializer!)))
    return undefined;
  if (!ts.isIdentifier(name) || !hasParts || !variables.isConstant(name)) return undefined;
  const uses = variables.references(name).filter((each) => !(candidate.mayBeAbsent && isPresenceTest(each)));
  const inlined = uses.filter(
    (each) =>
      !mayRunEarly(each, declaration) && canHoldTemporaries(each) && needsNoObject(planner, each, candidate),
  );
  return { inlined, escapes: inlined.length < uses.length };
}
