//   next().len = size()   ->   (t = next(), v = size(), isView(t) && fits(v) ? store(t, v) : t.len = v, v)
//   h.len += 1            ->   (v = load(h) + 1, write(h, v), v)
//   h.len ||= 8           ->   load(h) || (v = 8, write(h, v), v)
//   h.len++               ->   (v = load(h), old = v++, write(h, v), old)
import { ts, type TS } from "../compiler.js";
import { writeScalar } from "../emit/scalars.js";
import { enter } from "../emit/site.js";
import type { ScalarNode } from "../layout/model.js";
import { isAccess, isPatternTarget, isValueUnused, unwrap } from "../syntax.js";
import { chainOf, isDownleveled, type Chain } from "./chain.js";
import { locate, wholeLiteral, type Located } from "./locate.js";
import { endsInline, readAt } from "./property-read.js";
import { hole, replacement, sequence, type Rewriter } from "./rewriter.js";
import { isKnownToFit } from "./value-range.js";

/** A length field's setter has more to check than the value's range. */
function isWritableInline(chain: Chain): boolean {
  const last = chain.steps.at(-1);
  return endsInline(chain) && !(last && "field" in last && last.field.isLength);
}

function locateTarget(rewriter: Rewriter, target: TS.Expression): Located | undefined {
  const chain = isAccess(unwrap(target)) && !isPatternTarget(target) ? chainOf(rewriter, target) : undefined;
  return chain && isWritableInline(chain) && !isDownleveled(rewriter, target)
    ? locate(rewriter, rewriter.scope, chain, "write")
    : undefined;
}

function write({ place, fallback }: Located, value: string, proves?: (node: ScalarNode) => boolean): string {
  const [node, site] = enter(place.node, place.site);
  return writeScalar(node as ScalarNode, site, value, {
    fallback,
    isKnownToFit: proves?.(node as ScalarNode),
  });
}

export function rewriteAssignment(rewriter: Rewriter, node: TS.BinaryExpression): TS.Expression | undefined {
  const target = locateTarget(rewriter, node.left);
  if (!target) return undefined;
  const operator = ts.tokenToString(node.operatorToken.kind)!.slice(0, -1);
  const numeral = wholeLiteral(node.right);
  const right = numeral ?? hole(rewriter, node.right);
  const isSimple = operator === "" && (numeral !== undefined || rewriter.variables.isStable(node.right));
  const value = isSimple && (isValueUnused(node) || !target.fallback) ? right : rewriter.scope.temp();
  const result = !isValueUnused(node) && value;
  const assign = (expression: string): string | false => value !== right && `${value} = ${expression}`;
  const proves = (scalar: ScalarNode): boolean => isKnownToFit(rewriter, node.right, scalar);

  let steps: string;
  if (operator === "")
    steps = sequence(assign(right), target.lastCheck, write(target, value, proves), result);
  else if (["&&", "||", "??"].includes(operator)) {
    steps = sequence(
      target.lastCheck,
      `${readAt(target)} ${operator} (${sequence(assign(right), write(target, value, proves), result)})`,
    );
  } else
    steps = sequence(
      target.lastCheck,
      assign(`${readAt(target)} ${operator} (${right})`),
      write(target, value),
      result,
    );
  return replacement(rewriter, node, sequence(...target.setup, steps));
}

export function rewriteUpdate(
  rewriter: Rewriter,
  node: TS.PrefixUnaryExpression | TS.PostfixUnaryExpression,
): TS.Expression | undefined {
  const target = locateTarget(rewriter, node.operand);
  if (!target) return undefined;
  const operator = ts.tokenToString(node.operator)!;
  const value = rewriter.scope.temp();
  const old = ts.isPostfixUnaryExpression(node) && !isValueUnused(node) ? rewriter.scope.temp() : undefined;
  const steps = sequence(
    ...target.setup,
    target.lastCheck,
    `${value} = ${readAt(target)}`,
    old ? `${old} = ${value}${operator}` : `${operator}${value}`,
    write(target, value),
    !isValueUnused(node) && (old ?? value),
  );
  return replacement(rewriter, node, steps);
}
