// Within arithmetic that can run no other code, nothing writes between two reads, so a scan's neighbouring
// fields share one load.
//
//   r.sport - r.dport   ->   ((t = data.getInt32(r_at)) >>> 16) - (t & 65535)
import { ts, type TS } from "../compiler.js";
import { extractBits } from "../emit/bits.js";
import { loadInteger } from "../emit/numbers.js";
import { enter, type Site } from "../emit/site.js";
import { plus, splitSum } from "../emit/text.js";
import type { IntegerNode } from "../layout/model.js";
import { isAtFixedPlace } from "../layout/queries.js";
import { isAssignment, literalValue, unwrap, wrapped } from "../syntax.js";
import { chainOf, isCertain, type Step } from "./chain.js";
import { locate } from "./locate.js";
import type { Rewriter } from "./rewriter.js";

const WORD = 4;
const OPERATORS = new Set("+ - * / % ** & | ^ << >> >>> < <= > >= === !==".split(" "));

interface Read {
  readonly access: TS.Expression;
  readonly node: IntegerNode;
  readonly site: Site;
  /** The variable that holds the item's offset, and the field's offset from there. */
  readonly base: string;
  readonly start: number;
}

function isArithmetic(node: TS.Node): node is TS.BinaryExpression {
  return (
    ts.isBinaryExpression(node) &&
    !isAssignment(node) &&
    OPERATORS.has(ts.tokenToString(node.operatorToken.kind)!)
  );
}

/** In the order of evaluation. */
function operandsOf(expression: TS.Expression): TS.Expression[] {
  const operands: TS.Expression[] = [];
  for (const pending = [expression]; pending.length > 0;) {
    const node = unwrap(pending.pop()!);
    if (isArithmetic(node)) pending.push(node.right, node.left);
    else operands.push(node);
  }
  return operands;
}

/** A read of a scanned item's plain integer, which fails only if the buffer is gone. */
function readOf(rewriter: Rewriter, access: TS.Expression): Read | undefined {
  const chain = chainOf(rewriter, access);
  if (chain?.root.kind !== "folded" || !isCertain(chain)) return undefined;
  const isFree = (step: Step): boolean =>
    "field" in step ? isAtFixedPlace(step.field) : rewriter.counters.has(step.index);
  if (!chain.steps.every(isFree)) return undefined;
  const { place, setup, fallback } = locate(rewriter, rewriter.scope, chain, "read");
  if (setup.length > 0 || fallback?.guard) return undefined;
  const [node, site] = enter(place.node, place.site);
  const [base, start] = splitSum(site.at);
  const isPlain = node.kind === "integer" && node.size <= WORD && !node.nonZero && site.backing === "view";
  return isPlain && rewriter.itemOffsets.has(base) ? { access, node, site, base, start } : undefined;
}

/** Gives each read within the word that ends where `last` does its part of that word. */
function share(rewriter: Rewriter, last: Read, reads: readonly Read[]): void {
  const { base, site } = last;
  const start = last.start + last.node.size - WORD;
  const isWithin = (read: Read): boolean =>
    read.base === base &&
    read.start >= start &&
    read.start + read.node.size <= start + WORD &&
    (read.node.size === 1 || read.site.little === site.little) &&
    !rewriter.sharedLoads.has(read.access);
  const sharing = reads.filter(isWithin);
  if (
    start < 0 ||
    !["true", "false"].includes(site.little) ||
    new Set(sharing.map((read) => read.start)).size < 2
  )
    return;
  const word = rewriter.scope.temp();
  sharing.forEach(({ access, node, start: at }, i) => {
    const loaded =
      i === 0 ? `(${word} = ${loadInteger({ ...site, at: plus(base, start) }, WORD, true)})` : word;
    const below = site.little === "true" ? at - start : start + WORD - at - node.size;
    rewriter.sharedLoads.set(
      access,
      extractBits(loaded, 32, below * 8, { width: node.size * 8, signed: node.signed }),
    );
  });
}

/** Notes which of the expression's reads share a load. They are then rewritten as any others are. */
export function planSharedLoads(rewriter: Rewriter, node: TS.BinaryExpression): void {
  if (rewriter.itemOffsets.size === 0 || !isArithmetic(node) || isArithmetic(wrapped(node).parent)) return;
  const reads: Read[] = [];
  for (const operand of operandsOf(node)) {
    const read = readOf(rewriter, operand);
    if (read) reads.push(read);
    // An object's `valueOf` could write.
    else if (literalValue(operand) === undefined && !rewriter.variables.isPrimitive(operand)) return;
  }
  // A word ends with a field that is read anyway, so it is out of bounds only if that field is.
  const fromLast = [...reads].sort((a, b) => b.start + b.node.size - (a.start + a.node.size));
  for (const read of fromLast) if (!rewriter.sharedLoads.has(read.access)) share(rewriter, read, reads);
}
