// Expressions that give one of several views, and assignments to the variable of a local view.
import { ts, type TS } from "../compiler.js";
import { identityOf } from "../layout/identity.js";
import type { Node } from "../layout/model.js";
import { isEither, isPlainAssignment, unwrap } from "../syntax.js";
import { operandsIn, ownChainOf } from "./chain.js";
import type { Chain, Merge, Operand } from "./plan.js";
import type { Planner } from "./planner.js";

/** A chain whose view can be copied to a variable that holds others too. */
function mergedChain(planner: Planner, expression: TS.Expression): Chain | undefined {
  const chain = planner.viewAt(unwrap(expression)) ? undefined : ownChainOf(planner, expression);
  return chain && !chain.isBorrowed && !chain.watched ? chain : undefined;
}

/** The operands of `a ?? b ?? c`. */
function alternativesOf(expression: TS.Expression): TS.Expression[] {
  const node = unwrap(expression);
  return isEither(node) ? [...alternativesOf(node.left), ...alternativesOf(node.right)] : [node];
}

/** The layout of the first view that a `?:` or a `??` can give. */
export function mergedLayout(planner: Planner, expression: TS.Expression): Node | undefined {
  const node = unwrap(expression);
  if (ts.isConditionalExpression(node))
    return mergedLayout(planner, node.whenTrue) ?? mergedLayout(planner, node.whenFalse);
  return mergedChain(planner, alternativesOf(node)[0])?.node;
}

export function isMerge(node: TS.Node): boolean {
  return ts.isConditionalExpression(node) || isEither(node);
}

export function mergeOf(planner: Planner, expression: TS.Expression, layout: Node): Merge {
  const node = unwrap(expression);
  const inner = (part: TS.Expression): Merge => mergeOf(planner, part, layout);
  if (ts.isConditionalExpression(node)) {
    const test = planner.operand(node.condition);
    return { kind: "choice", test, yes: inner(node.whenTrue), no: inner(node.whenFalse) };
  }
  const chainOf = (part: TS.Expression): Chain | undefined => {
    const chain = mergedChain(planner, part);
    return chain && identityOf(chain.node) === identityOf(layout) ? chain : undefined;
  };
  const other: Merge = { kind: "other", value: planner.operand(expression) };
  if (!isEither(node)) {
    const chain = chainOf(node);
    return chain ? { kind: "chain", chain } : other;
  }
  const alternatives = alternativesOf(node);
  return alternatives.slice(0, -1).reduceRight(
    (second: Merge, each): Merge => ({
      kind: "either",
      first: chainOf(each) ?? planner.operand(each),
      second,
    }),
    inner(alternatives.at(-1)!),
  );
}

export function operandsOfMerge(merge: Merge): Operand[] {
  switch (merge.kind) {
    case "chain":
      return operandsIn(merge.chain);
    case "other":
      return [merge.value];
    case "choice":
      return [merge.test, ...operandsOfMerge(merge.yes), ...operandsOfMerge(merge.no)];
    case "either":
      return [
        ...("root" in merge.first ? operandsIn(merge.first) : [merge.first]),
        ...operandsOfMerge(merge.second),
      ];
  }
}

/** Plans `view = …`. Gives false for any other node. */
export function planRebinding(planner: Planner, node: TS.Node): boolean {
  const view = isPlainAssignment(node) ? planner.viewAt(node.left) : undefined;
  if (!view) return false;
  const merge = mergeOf(planner, (node as TS.BinaryExpression).right, view.node);
  planner.decide(node, {
    kind: "rebind",
    view,
    variable: planner.operand((node as TS.BinaryExpression).left),
    merge,
  });
  planner.visitOperands(operandsOfMerge(merge));
  return true;
}
