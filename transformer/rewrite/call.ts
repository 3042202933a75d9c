//   decode<Udp>(bytes, 4)   ->   $decodeUdp(bytes, 4)
//   sizeOf<Udp>()           ->   8
import type { Call } from "../analyze/calls.js";
import { get, sequence } from "../code/expressions.js";
import type { TS } from "../compiler.js";
import { entry } from "../emit/entries.js";
import type { Operation } from "../layout/operations.js";
import { effectsOf } from "../syntax.js";
import { replacement, type Rewriter } from "./rewriter.js";

function compile(
  rewriter: Rewriter,
  node: TS.CallExpression,
  { name, layout, hint, constant }: Call,
): TS.Expression {
  const { emit, templates, factory } = rewriter;
  if (constant !== undefined) return factory.createNumericLiteral(constant);
  if (name === "layout") return templates.expression(emit.layout(layout));
  const callee =
    name === "offsetOf" ? get(emit.layout(layout), "offsetOf") : entry(emit, name as Operation, layout, hint);
  const args = node.arguments.map((argument) => rewriter.visit(argument));
  return factory.createCallExpression(templates.expression(callee), undefined, args);
}

export function rewriteCall(
  rewriter: Rewriter,
  node: TS.CallExpression,
  original: TS.Node,
): TS.Expression | undefined {
  const call = rewriter.facts.calls.get(original);
  if (!call) return undefined;
  const { templates } = rewriter;
  const effects = effectsOf(node.expression);
  const before = effects && templates.hole(rewriter.visit(effects));
  return replacement(rewriter, original, sequence([before], templates.hole(compile(rewriter, node, call))));
}
