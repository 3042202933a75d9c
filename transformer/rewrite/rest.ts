// A rest element copies own properties, and a view's fields are accessors. This holds with inlining off too.
//
//   const { a, ...rest } = h       ->   const { a, ...rest } = $fields(h)
//   for (const { ...rest } of xs)  ->   for (const x of xs) { const { ...rest } = $fields(x); … }
//   function f({ ...rest }, b)     ->   function f(x, b, ...{ x: { ...rest } = $fields(x) })
import type { RestPlan } from "../analyze/rest.js";
import { assign, sequence } from "../code/expressions.js";
import { ts, type TS } from "../compiler.js";
import { isPlainAssignment, isValueUnused, keywordOf } from "../syntax.js";
import { forRest } from "./object-helpers.js";
import type { Rewriter } from "./rewriter.js";

function prepared(rewriter: Rewriter, value: TS.Expression, plan: RestPlan): TS.Expression {
  return rewriter.convert.expression(forRest(rewriter.emit.module, rewriter.convert.hole(value), plan));
}

/** Wraps a pattern's default value, or a destructured declaration's initializer. */
export function exposeFields(rewriter: Rewriter, original: TS.Node, visited: TS.Node): TS.Node {
  const { facts } = rewriter;
  const parent = original.parent as TS.Node | undefined;
  const isInitializer = parent && ts.isVariableDeclaration(parent) && parent.initializer === original;
  const plan = isInitializer ? facts.restPatterns.get(parent.name) : facts.restDefaults.get(original);
  return plan ? prepared(rewriter, visited as TS.Expression, plan) : visited;
}

function planFor({ facts }: Rewriter, pattern: TS.Node): RestPlan | undefined {
  return facts.restPatterns.get(ts.getOriginalNode(pattern));
}

function rewritePatternAssignment(
  rewriter: Rewriter,
  node: TS.BinaryExpression,
  plan: RestPlan,
): TS.Expression {
  const { factory, convert } = rewriter;
  const [left, right] = [rewriter.visit(node.left), rewriter.visit(node.right)];
  if (isValueUnused(ts.getOriginalNode(node) as TS.Expression)) {
    return factory.updateBinaryExpression(node, left, node.operatorToken, prepared(rewriter, right, plan));
  }
  // The assignment's value is the view itself.
  const temp = rewriter.scope.temp();
  const value = prepared(rewriter, convert.expression(temp), plan);
  const assignment = factory.updateBinaryExpression(node, left, node.operatorToken, value);
  const steps = sequence([assign(temp, convert.hole(right)), convert.hole(assignment)], temp);
  return factory.createParenthesizedExpression(convert.expression(steps));
}

function rewritePatternLoop(rewriter: Rewriter, node: TS.ForOfStatement): TS.Statement | undefined {
  const { factory } = rewriter;
  const { initializer } = node;
  const pattern = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0].name : initializer;
  const plan = planFor(rewriter, pattern);
  if (!plan) return undefined;
  const item = rewriter.emit.module.name("$value").name;
  const value = prepared(rewriter, factory.createIdentifier(item), plan);
  const declare = (
    name: TS.BindingName | string,
    flags: TS.NodeFlags,
    from?: TS.Expression,
  ): TS.VariableDeclarationList =>
    factory.createVariableDeclarationList(
      [factory.createVariableDeclaration(name, undefined, undefined, from)],
      flags,
    );
  const destructure = ts.isVariableDeclarationList(initializer)
    ? factory.createVariableStatement(
        undefined,
        declare(rewriter.visit(pattern as TS.BindingName), keywordOf(initializer), value),
      )
    : factory.createExpressionStatement(factory.createAssignment(rewriter.visit(initializer), value));
  const body = factory.createBlock([destructure, ...rewriter.visitStatement(node.statement)], true);
  return factory.updateForOfStatement(
    node,
    node.awaitModifier,
    declare(item, ts.NodeFlags.Const),
    rewriter.visit(node.expression),
    body,
  );
}

export function rewriteRest(rewriter: Rewriter, node: TS.Node): TS.Node | undefined {
  if (ts.isForOfStatement(node)) return rewritePatternLoop(rewriter, node);
  const plan = isPlainAssignment(node) ? planFor(rewriter, node.left) : undefined;
  return plan && rewritePatternAssignment(rewriter, node as TS.BinaryExpression, plan);
}

/**
 * Moves a pattern into the default value of a rest parameter's property, which the arguments never have. It is
 * still bound before the body runs, as a generator needs, and the function's `length` stays as it was.
 */
export function rewriteParameter(
  rewriter: Rewriter,
  node: TS.ParameterDeclaration,
): TS.ParameterDeclaration[] | undefined {
  const original = ts.getOriginalNode(node) as TS.ParameterDeclaration;
  const all = (original.parent as TS.SignatureDeclaration | undefined)?.parameters ?? [];
  const moved = all.filter(({ name }) => planFor(rewriter, name));
  if (moved.length === 0) return undefined;
  const { factory, emit } = rewriter;
  const nameOf = (parameter: TS.ParameterDeclaration): string =>
    emit.module.reserve(`parameter ${parameter.pos}`, "$value").name;
  const visitedDefault = (): TS.Expression | undefined =>
    node.initializer && rewriter.visit(node.initializer);
  const own = moved.includes(original)
    ? factory.updateParameterDeclaration(
        node,
        node.modifiers,
        undefined,
        nameOf(original),
        undefined,
        node.type,
        visitedDefault(),
      )
    : rewriter.visitChildren(node);
  if (original !== all.at(-1)) return [own];
  const elements = moved.map((parameter) => {
    const value = prepared(
      rewriter,
      factory.createIdentifier(nameOf(parameter)),
      planFor(rewriter, parameter.name)!,
    );
    return factory.createBindingElement(undefined, nameOf(parameter), rewriter.visit(parameter.name), value);
  });
  const dots = factory.createToken(ts.SyntaxKind.DotDotDotToken);
  return [
    own,
    factory.createParameterDeclaration(undefined, dots, factory.createObjectBindingPattern(elements)),
  ];
}
