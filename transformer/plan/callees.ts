// Which calls go to a function of the file that can be copied, so that the copy takes a view as variables.
import { ts, type TS } from "../compiler.js";
import { hasDescendant, hasIdentity, isFunctionLiteral, literalValue, unwrap, wrapped } from "../syntax.js";
import type { Planner } from "./planner.js";

export interface Callee extends TS.FunctionLikeDeclarationBase {
  readonly body: TS.ConciseBody;
}

/** The block that declares a function by name, if that is in no loop: a loop may be written twice. */
export function blockOf(callee: TS.Node): TS.Node | undefined {
  const isDeclared = ts.isFunctionDeclaration(callee);
  const block = isDeclared ? callee.parent : wrapped(callee as TS.Expression).parent.parent.parent.parent;
  const isInLoop = ts.findAncestor(block, (each) => ts.isIterationStatement(each, false));
  return (ts.isBlock(block) || ts.isSourceFile(block)) && !isInLoop ? block : undefined;
}

/** Whether this would mean something else in a copy of the function around it, or be copied in turn. */
function isTiedDown(node: TS.Node): boolean {
  const { ThisKeyword, SuperKeyword, MetaProperty } = ts.SyntaxKind;
  if (ts.isIdentifier(node)) return ["arguments", "this", "eval"].includes(node.text);
  const isNamed = isFunctionLiteral(node) && ts.isVariableDeclaration(wrapped(node).parent);
  return isNamed || hasIdentity(node) || [ThisKeyword, SuperKeyword, MetaProperty].includes(node.kind);
}

/** A default that is no literal would run after the views have been passed, and could read them. */
function isPlainParameter({ initializer, dotDotDotToken, name }: TS.ParameterDeclaration): boolean {
  const { TrueKeyword, FalseKeyword } = ts.SyntaxKind;
  const isLiteral =
    !initializer ||
    literalValue(initializer) !== undefined ||
    [TrueKeyword, FalseKeyword].includes(initializer.kind);
  return isLiteral && !dotDotDotToken && !ts.isArrayBindingPattern(name);
}

const verdicts = new WeakMap<TS.Node, boolean>();

function mayBeCopied(callee: TS.FunctionLikeDeclaration): boolean {
  const isAsync = ts.getCombinedModifierFlags(callee) & ts.ModifierFlags.Async;
  const hasOwnName = ts.isFunctionExpression(callee) && callee.name;
  if (callee.asteriskToken || isAsync || hasOwnName || !blockOf(callee)) return false;
  const patterns = callee.parameters.filter(({ name }) => !ts.isIdentifier(name));
  return (
    patterns.length <= 1 && callee.parameters.every(isPlainParameter) && !hasDescendant(callee, isTiedDown)
  );
}

export function calleeOf({ variables }: Planner, call: TS.CallExpression): Callee | undefined {
  const isPlain = !ts.isOptionalChain(call) && !call.arguments.some(ts.isSpreadElement);
  const callee = isPlain ? variables.functionOf(unwrap(call.expression)) : undefined;
  if (!callee || call.arguments.length > callee.parameters.length) return undefined;
  if (!verdicts.has(callee)) verdicts.set(callee, mayBeCopied(callee));
  return verdicts.get(callee) ? (callee as Callee) : undefined;
}
