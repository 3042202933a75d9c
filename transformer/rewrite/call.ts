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
  const { emit, convert, factory } = rewriter;
  if (constant !== undefined) return factory.createNumericLiteral(constant);
  if (name === "layout") return convert.expression(emit.layout(layout));
  const callee =
    name === "offsetOf" ? get(emit.layout(layout), "offsetOf") : entry(emit, name as Operation, layout, hint);
  const args = node.arguments.map((argument) => rewriter.visit(argument));
  return factory.createCallExpression(convert.expression(callee), undefined, args);
}

export function rewriteCall(
  rewriter: Rewriter,
  node: TS.CallExpression,
  original: TS.Node,
): TS.Expression | undefined {
  const call = rewriter.facts.calls.get(original);
  if (!call) return undefined;
  const { convert } = rewriter;
  const effects = effectsOf(node.expression);
  const before = effects && convert.hole(rewriter.visit(effects));
  return replacement(rewriter, original, sequence([before], convert.hole(compile(rewriter, node, call))));
}
