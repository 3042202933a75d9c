// Sends each node to the rule for its kind.
import type { Facts } from "../analyze/facts.js";
import type { Variables } from "../analyze/variables.js";
import { ts, type TS } from "../compiler.js";
import { createEmitter } from "../emit/emitter.js";
import { Module } from "../emit/module.js";
import { canHoldTemporaries, isAccess, isAssignment, isTypeOnly, isUpdate, linksOf } from "../syntax.js";
import { rewriteArithmetic } from "./arithmetic.js";
import { rewriteAssignment, rewriteUpdate } from "./assignment.js";
import { rewriteCall, rewriteSpan } from "./call.js";
import { rewriteForIndex } from "./for-index.js";
import { rewriteForOf } from "./for-of.js";
import { rewriteFunctionBody } from "./hoisted-guard.js";
import { rewriteObjectUse } from "./object-use.js";
import { rewritePropertyRead } from "./property-read.js";
import { rewriteReadOnlyLoop } from "./read-only-loop.js";
import type { Rewriter } from "./rewriter.js";
import { exposeFields, rewriteParameter, rewriteRest } from "./rest.js";
import { GLOBALS, Templates } from "./template.js";
import { rewriteVariableStatement } from "./variable-statement.js";

type Result = TS.Node | TS.Node[] | undefined;

export function targetOf(context: TS.TransformationContext): TS.ScriptTarget {
  const { ES2022, ES2015 } = ts.ScriptTarget;
  // Before version 6, the default is older than any that matters here.
  return context.getCompilerOptions().target ?? (Number.parseInt(ts.version) >= 6 ? ES2022 : ES2015 - 1);
}

function inlineLoop(rewriter: Rewriter, node: TS.Node, relabel = (loop: TS.Statement) => loop): Result {
  if (ts.isForOfStatement(node)) return rewriteForOf(rewriter, node, relabel);
  if (ts.isForStatement(node)) return rewriteForIndex(rewriter, node, relabel);
  if (!ts.isLabeledStatement(node)) return undefined;
  return inlineLoop(rewriter, node.statement, (loop) =>
    relabel(rewriter.factory.createLabeledStatement(node.label, loop)),
  );
}

function inline(rewriter: Rewriter, node: TS.Node): Result {
  if (isAccess(node)) return canHoldTemporaries(node) ? rewritePropertyRead(rewriter, node) : undefined;
  if (isAssignment(node)) return canHoldTemporaries(node) ? rewriteAssignment(rewriter, node) : undefined;
  if (isUpdate(node)) return canHoldTemporaries(node) ? rewriteUpdate(rewriter, node) : undefined;
  if (ts.isBinaryExpression(node)) return rewriteArithmetic(rewriter, node);
  if (ts.isCallExpression(node)) return rewriteSpan(rewriter, node);
  if (ts.isVariableStatement(node)) return rewriteVariableStatement(rewriter, node);
  return inlineLoop(rewriter, node);
}

/** The rules that a program needs to be right, with inlining or without. */
function translate(rewriter: Rewriter, node: TS.Node, original: TS.Node): Result {
  if (ts.isCallExpression(node)) return rewriteCall(rewriter, node, original);
  if (rewriter.facts.restPatterns.size === 0) return undefined;
  return ts.isParameter(node) ? rewriteParameter(rewriter, node) : rewriteRest(rewriter, node);
}

/** As `translate`, for the rules that put something around a node, whatever has become of it. */
function surround(rewriter: Rewriter, original: TS.Node, visited: TS.Node): TS.Node {
  const noted = rewriteReadOnlyLoop(rewriter, original, visited);
  return exposeFields(rewriter, original, rewriteObjectUse(rewriter, original, noted));
}

function visitOperands(rewriter: Rewriter, chain: TS.BinaryExpression): TS.Expression {
  const links = linksOf(chain);
  return links.reduce(
    (left, link) =>
      rewriter.factory.updateBinaryExpression(link, left, link.operatorToken, rewriter.visit(link.right)),
    rewriter.visit(links[0].left),
  );
}

export function createRewriter(
  context: TS.TransformationContext,
  facts: Facts,
  variables: Variables,
  inlines: boolean,
): Rewriter {
  const { factory } = context;
  const module = new Module((name) => variables.isMentioned(name));
  const emit = createEmitter(module);

  const visitor = (node: TS.Node): TS.Node | TS.Node[] => {
    if (isTypeOnly(node)) return node;
    const original = ts.getOriginalNode(node);
    const result =
      (inlines ? inline(rewriter, node) : undefined) ??
      translate(rewriter, node, original) ??
      rewriter.visitChildren(node);
    const finished = Array.isArray(result) ? result : surround(rewriter, original, result);
    while (rewriter.origins.length < module.declarations.length) rewriter.origins.push(original);
    return finished;
  };

  const rewriter: Rewriter = {
    factory,
    target: targetOf(context),
    facts,
    variables,
    emit,
    templates: new Templates(context, new Set(GLOBALS.filter((name) => variables.isDeclared(name)))),
    folded: new Map(),
    counters: new Map(),
    itemOffsets: new Set(),
    sharedLoads: new Map(),
    origins: [],
    hoist: (name) => context.hoistVariableDeclaration(factory.createIdentifier(name)),
    scope: {
      emit,
      get native() {
        return module.native();
      },
      name: (hint) => module.name(`$${hint}`),
      temp() {
        const name = module.name("$t");
        rewriter.hoist(name);
        return name;
      },
    },
    visit: <T extends TS.Node>(node: T) => visitor(node) as T,
    visitStatement: (node) => [visitor(node)].flat() as TS.Statement[],
    visitChildren(node) {
      if (ts.isBinaryExpression(node)) return visitOperands(rewriter, node) as TS.Node as typeof node;
      const owner = inlines && ts.isFunctionLike(node) ? (node as TS.FunctionLikeDeclaration) : undefined;
      if (!owner?.body) return ts.visitEachChild(node, visitor, context);
      const visitPart = (part: TS.Node): TS.Node | TS.Node[] =>
        (part === owner.body && rewriteFunctionBody(rewriter, owner.body, owner)) || visitor(part);
      return ts.visitEachChild(node, visitPart, context);
    },
  };
  return rewriter;
}
