// Within arithmetic that can run no other code, nothing writes between two reads. So a scan's neighbouring fields
// share one load, and a long formula over a view from elsewhere tests its identity once.
//
//   r.id + r.sport - r.dport   ->   data.getUint32(r_at) + ((t = data.getInt32(r_at + 4)) >>> 16) - (t & 65535)
import { ts, type TS } from "../compiler.js";
import { extractBits } from "../emit/bits.js";
import { loadInteger } from "../emit/numbers.js";
import type { Fallback } from "../emit/scalars.js";
import { enter, isOrderKnown, type Site } from "../emit/site.js";
import { plus, splitSum } from "../emit/text.js";
import type { IntegerNode } from "../layout/model.js";
import { isAtFixedOffset } from "../layout/queries.js";
import { canHoldTemporaries, literalValue, unwrap, wrapped } from "../syntax.js";
import { chainOf, type Step } from "./chain.js";
import { locate } from "./locate.js";
import { replacement, type Rewriter } from "./rewriter.js";

const WORD = 4;
const FEWEST_GUARDED_READS = 4;
const OPERATORS = new Set("+ - * / % ** & | ^ << >> >>> < <= > >= === !==".split(" "));

interface Read {
  readonly access: TS.Expression;
  readonly node: IntegerNode;
  readonly site: Site;
  /** The variable that holds the view's offset, and the field's offset from there. */
  readonly base: string;
  readonly start: number;
  readonly fallback?: Fallback;
}

function isArithmetic(node: TS.Node): node is TS.BinaryExpression {
  return ts.isBinaryExpression(node) && OPERATORS.has(ts.tokenToString(node.operatorToken.kind)!);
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

/** A read of a plain integer through a DataView, which fails only if the buffer is gone. */
function readOf(rewriter: Rewriter, access: TS.Expression): Read | undefined {
  const chain = chainOf(rewriter, access);
  const isFree = (step: Step): boolean =>
    "field" in step ? isAtFixedOffset(step.field) : rewriter.counters.has(step.index);
  if (chain?.root.kind !== "folded" || !chain.steps.every(isFree)) return undefined;
  const { place, setup, fallback } = locate(rewriter, rewriter.scope, chain, "read");
  const [node, site] = enter(place.node, place.site);
  const [base, start] = splitSum(site.at);
  const isPlain = node.kind === "integer" && node.size <= 6 && !node.nonZero && site.backing === "view";
  return isPlain && setup.length === 0 ? { access, node, site, base, start, fallback } : undefined;
}

/** Gives each read within the word that ends where `last` does its part of that word. */
function share(rewriter: Rewriter, last: Read, reads: readonly Read[]): void {
  const { base, site } = last;
  const start = last.start + last.node.size - WORD;
  const isWithin = (read: Read): boolean =>
    read.site.data === site.data &&
    read.base === base &&
    read.start >= start &&
    read.start + read.node.size <= start + WORD &&
    (read.node.size === 1 || read.site.little === site.little) &&
    !rewriter.sharedLoads.has(read.access);
  const sharing = reads.filter(isWithin);
  if (
    start < 0 ||
    last.node.size > WORD ||
    !isOrderKnown(site) ||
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

function planSharedLoads(rewriter: Rewriter, [first, ...reads]: readonly Read[]): void {
  // On a detached buffer the first read throws, in words that name its method. So that one stays as it is.
  const later = reads.filter(({ site }) => site.data === first.site.data);
  // A word ends with a field that is read anyway, so it is out of bounds only if that field is.
  const fromLast = [...later].sort((a, b) => b.start + b.node.size - (a.start + a.node.size));
  for (const read of fromLast) if (!rewriter.sharedLoads.has(read.access)) share(rewriter, read, later);
}

/** The reads in an expression, if it has nothing else but primitives: an object's `valueOf` could write. */
function readsOf(rewriter: Rewriter, node: TS.BinaryExpression): Read[] {
  const reads: Read[] = [];
  for (const operand of operandsOf(node)) {
    const read = readOf(rewriter, operand);
    if (read) reads.push(read);
    else if (literalValue(operand) === undefined && !rewriter.variables.isPrimitive(operand)) return [];
  }
  return reads;
}

export function rewriteArithmetic(rewriter: Rewriter, node: TS.BinaryExpression): TS.Expression | undefined {
  const { sharedLoads, templates } = rewriter;
  if (
    rewriter.folded.size === 0 ||
    !isArithmetic(node) ||
    isArithmetic(wrapped(node).parent) ||
    !canHoldTemporaries(node)
  )
    return undefined;
  const reads = readsOf(rewriter, node);
  const guard = reads[0]?.fallback?.guard;
  if (reads.length < 2 || reads.some(({ fallback }) => fallback?.guard !== guard)) return undefined;
  if (!guard) {
    if (reads.every(({ base }) => rewriter.itemOffsets.has(base))) planSharedLoads(rewriter, reads);
    return undefined;
  }
  if (reads.length < FEWEST_GUARDED_READS) return undefined;

  planSharedLoads(rewriter, reads);
  for (const { access, node: integer, site } of reads) {
    if (!sharedLoads.has(access)) sharedLoads.set(access, loadInteger(site, integer.size, integer.signed));
  }
  const quick = templates.hole(rewriter.visitChildren(node));
  for (const { access, fallback } of reads) sharedLoads.set(access, fallback!.access);
  return replacement(rewriter, node, `${guard} ? ${quick} : ${templates.hole(rewriter.visitChildren(node))}`);
}
