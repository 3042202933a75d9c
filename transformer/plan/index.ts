// Walks a file in source order, and makes a plan for each function. Nothing is generated here.
import { ts, type TS } from "../compiler.js";
import { isPlainStatement, isTypeOnly } from "../syntax.js";
import { planAccess } from "./access.js";
import { planArithmetic } from "./arithmetic.js";
import { planByteLoop } from "./byte-loops.js";
import { planCall, planFunction } from "./calls.js";
import { planForIndex, planForOf } from "./loops.js";
import { planRebinding } from "./merges.js";
import type { Plan } from "./plan.js";
import { Planner, type Callees, type PlannedFile } from "./planner.js";
import { planVariable } from "./variables.js";

function planLoop(planner: Planner, loop: TS.IterationStatement): void {
  if (ts.isForOfStatement(loop) && planForOf(planner, loop)) return;
  if (ts.isForStatement(loop) && planForIndex(planner, loop)) return;
  planner.visitChildren(loop);
}

function visit(planner: Planner, node: TS.Node): void {
  if (ts.isIdentifier(node)) {
    // An index that stepping by offset makes unnecessary is never visited.
    const counter = planner.counterAt(node);
    if (counter) planner.file.readCounters.add(counter);
    return;
  }
  if (isTypeOnly(node) || planAccess(planner, node) || planRebinding(planner, node)) return;
  if (ts.isCallExpression(node) && planCall(planner, node)) return;
  if (ts.isIterationStatement(node, false)) {
    if (!planByteLoop(planner, node, (inner) => planLoop(inner, node))) planLoop(planner, node);
    return;
  }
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
  input: Pick<PlannedFile, "facts" | "variables" | "steadiness" | "syntax" | "language">,
): Plan {
  let count = 0;
  const callees: Callees = {
    verdicts: new Map(),
    assumed: [],
    variants: new Map(),
    pending: [],
    surroundings: new Map(),
  };
  const nextKey = (): string => String(count++);
  const planner = new Planner({ ...input, readCounters: new Set(), callees, nextKey, visit });
  planner.visitChildren(file);
  for (const planVariant of callees.pending) planVariant();
  return planner.plan;
}
