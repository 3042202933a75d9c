// Walks a file in source order, and makes a plan for each function. Nothing is generated here.
import { ts, type TS } from "../compiler.js";
import { isPlainStatement, isTypeOnly } from "../syntax.js";
import { planAccess } from "./access.js";
import { planArithmetic } from "./arithmetic.js";
import { planForIndex, planForOf } from "./loops.js";
import type { Plan } from "./plan.js";
import { Planner, type PlannedFile } from "./planner.js";
import { planGuard, planVariable } from "./variables.js";

function planFunction(outer: Planner, node: TS.FunctionLikeDeclaration, body: TS.ConciseBody): void {
  ts.forEachChild(node, (part) => void (part !== body && outer.visit(part)));
  const planner = outer.branch();
  const guards = node.parameters.flatMap(
    (parameter) => planGuard(planner, parameter, (use) => use.pos >= body.pos) ?? [],
  );
  planner.visit(body);
  if (guards.length + planner.plan.size > 0)
    outer.decide(node, { kind: "function", guards, plan: planner.plan });
}

function visit(planner: Planner, node: TS.Node): void {
  if (ts.isIdentifier(node)) {
    // An index that stepping by offset makes unnecessary is never visited.
    const counter = planner.counterAt(node);
    if (counter) planner.file.readCounters.add(counter);
    return;
  }
  if (isTypeOnly(node) || planAccess(planner, node)) return;
  if (ts.isForOfStatement(node) && planForOf(planner, node)) return;
  if (ts.isForStatement(node) && planForIndex(planner, node)) return;
  if (isPlainStatement(node))
    return node.declarationList.declarations.forEach((each) => planVariable(planner, each));
  const body = ts.isFunctionLike(node) ? (node as TS.FunctionLikeDeclaration).body : undefined;
  if (body) return planFunction(planner, node as TS.FunctionLikeDeclaration, body);
  if (ts.isBinaryExpression(node)) planArithmetic(planner, node);
  planner.visitChildren(node);
}

/** The plan of a file's top level, which holds those of its functions. */
export function planFile(
  file: TS.SourceFile,
  input: Pick<PlannedFile, "facts" | "variables" | "syntax" | "language">,
): Plan {
  let count = 0;
  const planner = new Planner({ ...input, readCounters: new Set(), nextKey: () => String(count++), visit });
  planner.visitChildren(file);
  return planner.plan;
}
