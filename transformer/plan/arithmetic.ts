// Within arithmetic that can run no other code, nothing writes between two reads. So the reads of a loop's item may
// share loads, and a long expression over a foreign view needs to test its layout only once.
import { ts, type TS } from "../compiler.js";
import { unordered } from "../layout/queries.js";
import { canHoldTemporaries, literalValue, unwrap, wrapped } from "../syntax.js";
import { chainOf, isInItem, isStatic } from "./chain.js";
import type { Arithmetic, Chain } from "./plan.js";
import type { Planner } from "./planner.js";
import { trustOf } from "./steps.js";

const FEWEST_GUARDED_READS = 4;
const OPERATORS = new Set("+ - * / % ** & | ^ << >> >>> < <= > >= === !==".split(" "));

function isArithmetic(node: TS.Node): node is TS.BinaryExpression {
  return ts.isBinaryExpression(node) && OPERATORS.has(ts.tokenToString(node.operatorToken.kind)!);
}

/** In the order of evaluation. */
function leavesOf(expression: TS.Expression): TS.Expression[] {
  const leaves: TS.Expression[] = [];
  for (const pending = [expression]; pending.length > 0;) {
    const node = unwrap(pending.pop()!);
    if (isArithmetic(node)) pending.push(node.right, node.left);
    else leaves.push(node);
  }
  return leaves;
}

/** A read of a plain integer at a known offset in a local view, which fails only if the buffer is gone. */
function isPlainRead({ root, steps, node: type, mayExit }: Chain): boolean {
  const node = unordered(type);
  return (
    root.kind === "local" &&
    !mayExit &&
    !root.mayBeGone &&
    steps.every(isStatic) &&
    node.kind === "integer" &&
    node.size <= 6 &&
    !node.nonZero
  );
}

/** The reads in an expression, if it has nothing else but primitives: an object's `valueOf` could write. */
function readsIn(planner: Planner, node: TS.BinaryExpression): Arithmetic["reads"] {
  const reads: Arithmetic["reads"][number][] = [];
  for (const leaf of leavesOf(node)) {
    const chain = chainOf(planner, leaf);
    if (chain && isPlainRead(chain)) reads.push({ id: planner.file.syntax.add(leaf), chain });
    else if (literalValue(leaf) === undefined && !planner.variables.isPrimitive(leaf)) return [];
  }
  return reads;
}

function isWorthCombining(chains: readonly Chain[]): boolean {
  if (chains.every((chain) => trustOf(chain) !== "guarded"))
    return chains.length >= 2 && chains.every(isInItem);
  const views = new Set(chains.map(({ root }) => root.kind === "local" && root.view));
  return views.size === 1 && chains.length >= FEWEST_GUARDED_READS;
}

/** Each read in the expression is also planned on its own, in case it shares no load. */
export function planArithmetic(planner: Planner, node: TS.BinaryExpression): void {
  const isOutermost = isArithmetic(node) && !isArithmetic(wrapped(node).parent);
  if (!isOutermost || !planner.knowsViews || !canHoldTemporaries(node)) return;
  const reads = readsIn(planner, node);
  if (isWorthCombining(reads.map(({ chain }) => chain))) planner.decide(node, { kind: "arithmetic", reads });
}
