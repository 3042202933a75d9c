// Walks a file, and sends each site to the rule for its kind.
import type { Facts } from "../analyze/facts.js";
import { choose } from "../code/expressions.js";
import type { Name } from "../code/tree.js";
import { ts, type TS } from "../compiler.js";
import { createEmitter } from "../emit/emitter.js";
import { Module } from "../emit/module.js";
import type { Scope } from "../emit/types.js";
import { inlineArithmetic, type Reads } from "../inline/arithmetic.js";
import { inlineExpression } from "../inline/replacement.js";
import type { Arithmetic, Plan } from "../plan/plan.js";
import type { PlannedFile } from "../plan/planner.js";
import { isTypeOnly, statementsOf, visitOperands } from "../syntax.js";
import { rewriteCall } from "./call.js";
import { Converter, GLOBALS } from "./convert.js";
import { Copies } from "./copies.js";
import { rewriteFunctionBody, rewriteVariableStatement } from "./declarations.js";
import { rewriteLoop } from "./loops.js";
import { rewriteObjectUse } from "./object-use.js";
import { rewriteReadOnlyLoop } from "./read-only-loop.js";
import { exposeFields, rewriteParameter, rewriteRest } from "./rest.js";
import { replacement, type Rewriter } from "./rewriter.js";

type Result = TS.Node | TS.Node[] | undefined;

/** What all the rewriters of one file share. */
type FileState = Pick<
  Rewriter,
  | "factory"
  | "facts"
  | "syntax"
  | "convert"
  | "origins"
  | "hoist"
  | "emit"
  | "scope"
  | "slots"
  | "rebinders"
  | "memos"
  | "itemOffsets"
> & {
  readonly copies: Copies;
  /** In a file with no plan, the only nodes of the user's that can change. */
  readonly holders: ReadonlySet<TS.Node> | undefined;
};

const NO_READS: Reads = new Map();

function rewriteArithmetic(rewriter: Rewriter, node: TS.Expression, arithmetic: Arithmetic): TS.Expression {
  const { guard, quick, slow } = inlineArithmetic(rewriter, arithmetic);
  const withReads = (reads: Reads): TS.Expression => rewriter.substituting(reads).visitChildren(node);
  if (guard === true) return withReads(quick);
  const [yes, no] = [quick, slow].map((reads) => rewriter.convert.hole(withReads(reads)));
  return replacement(rewriter, node, choose(guard, yes, no));
}

/** Does what the plan says. */
function applyPlan(rewriter: Rewriter, node: TS.Node): Result {
  if (ts.isVariableStatement(node)) return rewriteVariableStatement(rewriter, node);
  if (ts.isLabeledStatement(node)) return rewriteLoop(rewriter, node);
  const decision = rewriter.decisionFor(node);
  switch (decision?.kind) {
    // These are applied by their statement, and by the function's `visitChildren`.
    case "variable":
    case "guard":
    case "function":
    case undefined:
      return undefined;
    case "for-of":
    case "for-index":
    case "two-way":
    case "over-bytes":
      return rewriteLoop(rewriter, node as TS.Statement);
    case "arithmetic":
      return rewriteArithmetic(rewriter, node as TS.Expression, decision);
    default:
      return replacement(rewriter, node, inlineExpression(rewriter, decision!));
  }
}

/** The rules that a program needs to be right, with inlining or without. */
function translate(rewriter: Rewriter, node: TS.Node, original: TS.Node): Result {
  if (ts.isCallExpression(node)) return rewriteCall(rewriter, node, original);
  if (rewriter.facts.restPatterns.size === 0) return undefined;
  return ts.isParameter(node) ? rewriteParameter(rewriter, node) : rewriteRest(rewriter, node);
}

/** A bundler may parse the output as TypeScript, to which `f(a < b, c > (d))` is a call with type arguments. */
function enclosed({ factory }: Rewriter, original: TS.Node, visited: TS.Node): TS.Node {
  if (visited === original || original.pos < 0 || !ts.isBinaryExpression(original)) return visited;
  if (original.operatorToken.kind !== ts.SyntaxKind.GreaterThanToken) return visited;
  const whole = ts.findAncestor(original, ({ parent }) => !parent || statementsOf(parent) !== undefined)!;
  const before = original.getSourceFile().text.slice(whole.pos, original.pos);
  const isAmbiguous = before.includes("<") && before.includes(",", before.indexOf("<"));
  return isAmbiguous ? factory.createParenthesizedExpression(visited as TS.Expression) : visited;
}

/** As `translate`, for the rules that put something around a node, whatever has become of it. */
function surround(rewriter: Rewriter, original: TS.Node, visited: TS.Node): TS.Node {
  const noted = rewriteReadOnlyLoop(rewriter, original, enclosed(rewriter, original, visited));
  return exposeFields(rewriter, original, rewriteObjectUse(rewriter, original, noted));
}

function rewriterFor(
  context: TS.TransformationContext,
  state: FileState,
  plan: Plan,
  reads: Reads,
): Rewriter {
  const { factory, syntax, convert, origins, emit, copies, holders } = state;

  const visitor = (node: TS.Node): TS.Node | TS.Node[] => {
    if (isTypeOnly(node)) return node;
    const original = ts.getOriginalNode(node);
    // A pattern's neighbours among the parameters change with it.
    if (holders && node === original && node.pos >= 0 && !holders.has(node) && !ts.isParameter(node))
      return node;
    const read = reads.size > 0 ? reads.get(syntax.find(node) ?? -1) : undefined;
    const result =
      (read === undefined ? applyPlan(rewriter, node) : replacement(rewriter, node, read)) ??
      translate(rewriter, node, original) ??
      rewriter.visitChildren(node);
    const finished = Array.isArray(result) ? result : surround(rewriter, original, result);
    while (origins.length < emit.module.declarations.length) origins.push(original);
    return finished;
  };

  const visitBlock = (node: TS.Block | TS.SourceFile): TS.Block | TS.SourceFile => {
    const visited = ts.visitEachChild(node, visitor, context);
    const statements = copies.addTo(rewriter, node, visited.statements);
    if (!statements) return visited;
    const all = ts.setTextRange(factory.createNodeArray(statements), visited.statements);
    return ts.isBlock(visited) ? factory.updateBlock(visited, all) : factory.updateSourceFile(visited, all);
  };

  const rewriter: Rewriter = {
    ...state,
    decisionFor: (node) => plan.get(syntax.find(node) ?? -1),
    following: (inner) => rewriterFor(context, state, inner, NO_READS),
    substituting: (inner) => rewriterFor(context, state, plan, inner),
    operand: ({ id, variable }) =>
      convert.hole(rewriter.visit(syntax.node<TS.Expression>(id)), variable ? "variable" : "hole"),
    copyOf: (variant, shapes) => copies.nameOf(variant, shapes),
    visit: <T extends TS.Node>(node: T) => visitor(node) as T,
    visitStatement: (node) => [visitor(node)].flat() as TS.Statement[],
    visitChildren(node) {
      if (ts.isBinaryExpression(node))
        return visitOperands(factory, node, (each) => rewriter.visit(each)) as TS.Node as typeof node;
      if (ts.isBlock(node) || ts.isSourceFile(node)) return visitBlock(node) as TS.Node as typeof node;
      const decision = rewriter.decisionFor(node);
      if (decision?.kind !== "function") return ts.visitEachChild(node, visitor, context);
      const { body } = node as TS.Node as TS.FunctionLikeDeclaration;
      const visitPart = (part: TS.Node): TS.Node | TS.Node[] =>
        part === body
          ? rewriteFunctionBody(rewriter.following(decision.plan), body, decision.guards)
          : visitor(part);
      return ts.visitEachChild(node, visitPart, context);
    },
  };
  return rewriter;
}

/** The sites, and all the nodes around them. */
function holdersOf({ calls, objectUses, readOnlyLoops, restPatterns, restDefaults }: Facts): Set<TS.Node> {
  const holders = new Set(
    [calls, objectUses, readOnlyLoops, restPatterns, restDefaults].flatMap((sites) => [...sites.keys()]),
  );
  for (const { parent } of restPatterns.keys())
    if (ts.isVariableDeclaration(parent) && parent.initializer) holders.add(parent.initializer);
  for (const { parent } of holders) if (parent) holders.add(parent);
  return holders;
}

export function createRewriter(
  context: TS.TransformationContext,
  { facts, variables, syntax }: Pick<PlannedFile, "facts" | "variables" | "syntax">,
  plan: Plan,
): Rewriter {
  const { factory } = context;
  const module = new Module((name) => variables.isMentioned(name));
  const emit = createEmitter(module);
  const hoist = ({ name }: Name): void => context.hoistVariableDeclaration(factory.createIdentifier(name));
  const scope: Scope = {
    emit,
    get native() {
      return module.native();
    },
    name: (hint) => module.name(`$${hint}`),
    temp() {
      const temp = module.name("$t");
      hoist(temp);
      return temp;
    },
  };
  const convert = new Converter(context, (name) => GLOBALS.includes(name) && variables.isDeclared(name));
  const state = {
    factory,
    facts,
    syntax,
    convert,
    origins: [],
    hoist,
    emit,
    scope,
    slots: new Map(),
    rebinders: new Map(),
    memos: new Map(),
    itemOffsets: new Map(),
    copies: new Copies(context, module),
    holders: plan.size === 0 ? holdersOf(facts) : undefined,
  };
  return rewriterFor(context, state, plan, NO_READS);
}
