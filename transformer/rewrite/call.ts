//   decode<Udp>(bytes, 4)   ->   $decodeUdp(bytes, 4)
//   sizeOf<Udp>()           ->   8
//   restOf(udp)             ->   $nocopy.$rest(udp_data, udp_at + 8)
import type { Call } from "../analyze/calls.js";
import { ts, type TS } from "../compiler.js";
import { entry } from "../emit/entries.js";
import { endOf, runtime } from "../emit/site.js";
import type { Operation } from "../layout/operations.js";
import { isAccess, unwrap } from "../syntax.js";
import { hole, replacement, type Rewriter } from "./rewriter.js";

/** In `(await import("nocopy")).view<T>(…)`, the part that must still be evaluated. */
export function effectsOf(callee: TS.Expression): TS.Expression | undefined {
  const node = unwrap(callee);
  if (ts.isIdentifier(node)) return undefined;
  return isAccess(node) ? effectsOf(node.expression) : node;
}

function compile(
  rewriter: Rewriter,
  node: TS.CallExpression,
  { name, layout, hint, constant }: Call,
): TS.Expression {
  const { emit, templates, factory } = rewriter;
  if (constant !== undefined) return factory.createNumericLiteral(constant);
  if (name === "layout") return templates.expression(emit.layout(layout));
  const callee =
    name === "offsetOf" ? `${emit.layout(layout)}.offsetOf` : entry(emit, name as Operation, layout, hint);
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
  const effects = effectsOf(node.expression);
  const before = effects ? `${hole(rewriter, effects)}, ` : "";
  return replacement(rewriter, original, before + rewriter.templates.hole(compile(rewriter, node, call)));
}

export function rewriteSpan(rewriter: Rewriter, node: TS.CallExpression): TS.Expression | undefined {
  const name = rewriter.facts.spans.get(node);
  const place =
    name && node.arguments.length === 1 ? rewriter.folded.get(unwrap(node.arguments[0])) : undefined;
  if (!place) return undefined;
  const { site } = place;
  const end = endOf(place.node, site);
  const code =
    name === "restOf"
      ? `${runtime(site, "rest")}(${site.data}, ${end})`
      : `${runtime(site, "span")}(${site.data}, ${site.at}, ${end})`;
  return replacement(rewriter, node, code);
}
