// Proves that a value fits its field, so that the write needs no check. Types prove nothing: they may lie.
import { ts, type TS } from "../compiler.js";
import type { Node } from "../layout/model.js";
import { isBigint, isWhole, rangeOf } from "../layout/numbers.js";
import { unordered } from "../layout/queries.js";
import { canHold } from "../layout/traits.js";
import { linksOf, literalValue, unwrap } from "../syntax.js";
import { chainOf } from "./chain.js";
import type { Planner } from "./planner.js";
import { trustOf } from "./steps.js";

/** The value is certainly an integer within these bounds. */
type Range = readonly [min: number, max: number];

const INT32: Range = [-(2 ** 31), 2 ** 31 - 1];

function binaryRange(a: Range | undefined, operator: TS.SyntaxKind, b: Range | undefined): Range | undefined {
  const { SyntaxKind } = ts;
  // With one operand a number, a bitwise operator gives a 32-bit integer or throws.
  const int32 = (a ?? b) && INT32;
  switch (operator) {
    case SyntaxKind.AmpersandToken: {
      const masks = [a, b].filter(
        (range): range is Range => !!range && range[0] >= 0 && range[1] <= INT32[1],
      );
      return masks.length > 0 ? [0, Math.min(...masks.map(([, max]) => max))] : int32;
    }
    case SyntaxKind.GreaterThanGreaterThanGreaterThanToken:
      return [0, 2 ** (32 - (b && b[0] === b[1] ? b[0] & 31 : 0)) - 1];
    case SyntaxKind.BarToken:
    case SyntaxKind.CaretToken:
    case SyntaxKind.LessThanLessThanToken:
    case SyntaxKind.GreaterThanGreaterThanToken:
      return int32;
    case SyntaxKind.PlusToken:
      return a && b && [a[0] + b[0], a[1] + b[1]];
    case SyntaxKind.MinusToken:
      return a && b && [a[0] - b[1], a[1] - b[0]];
    default:
      return undefined;
  }
}

function integerRange(planner: Planner, wrapped: TS.Expression): Range | undefined {
  const expression = unwrap(wrapped);
  const literal = literalValue(expression);
  if (typeof literal === "number") return Number.isSafeInteger(literal) ? [literal, literal] : undefined;
  if (ts.isBinaryExpression(expression)) {
    const links = linksOf(expression);
    return links.reduce(
      (range, { operatorToken, right }) =>
        binaryRange(range, operatorToken.kind, integerRange(planner, right)),
      integerRange(planner, links[0].left),
    );
  }
  const chain = chainOf(planner, expression);
  const node = chain && !chain.mayExit && trustOf(chain) !== "guarded" ? unordered(chain.node) : undefined;
  if (!node || !isWhole(node) || isBigint(node)) return undefined;
  const [min, max] = rangeOf(node);
  return [Number(min), Number(max)];
}

export function isKnownToFit(planner: Planner, value: TS.Expression, type: Node): boolean {
  const node = unordered(type);
  if (!isWhole(node) || isBigint(node) || node.nonZero) return false;
  return integerRange(planner, value)?.every((bound) => canHold(node, bound)) ?? false;
}
