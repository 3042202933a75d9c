// The reads of one arithmetic expression. Neighbouring fields share a load.
//
//   r.id + r.sport - r.dport   ->   data.getUint32(r_at) + ((t = data.getInt32(r_at + 4)) >>> 16) - (t & 65535)
import { assign } from "../code/expressions.js";
import { constantPart, knownDistance } from "../code/offsets.js";
import { isSame, type Expr } from "../code/tree.js";
import { extractBits } from "../emit/bits.js";
import { loadInteger } from "../emit/numbers.js";
import { enter, shift } from "../emit/place.js";
import type { Fallback } from "../emit/scalar-access.js";
import type { Place } from "../emit/types.js";
import type { IntegerNode } from "../layout/model.js";
import type { Arithmetic, SyntaxId } from "../plan/plan.js";
import type { Inliner } from "./inliner.js";
import { locate } from "./locate.js";

const WORD = 4;

interface Read {
  readonly id: SyntaxId;
  readonly node: IntegerNode;
  readonly place: Place;
  readonly fallback?: Fallback;
}

/** The code for some of an expression's reads. */
export type Reads = ReadonlyMap<SyntaxId, Expr>;

/** The expression is written with the `quick` reads where `guard` holds, and with the `slow` ones where not. */
export interface InlinedReads {
  readonly guard: Expr;
  readonly quick: Reads;
  readonly slow: Reads;
}

/** How far into the word at `word` a read lies, if it is wholly within it and in its byte order. */
function offsetInWord(word: Place, { node, place }: Read): number | undefined {
  const offset = isSame(place.data, word.data) ? knownDistance(word.at, place.at) : undefined;
  const isWithin = offset !== undefined && offset >= 0 && offset + node.size <= WORD;
  return isWithin && (node.size === 1 || place.little === word.little) ? offset : undefined;
}

/** Gives each of `reads` that lies in the word which ends where `last` does its part of one load of that word. */
function shareWord(last: Read, reads: readonly Read[], loads: Map<SyntaxId, Expr>): void {
  const word = shift(last.place, last.node.size - WORD);
  // The word must not start before the view does.
  if (last.node.size > WORD || typeof word.little !== "boolean" || constantPart(word.at) < 0) return;
  const sharing = reads.flatMap((read) => {
    const offset = loads.has(read.id) ? undefined : offsetInWord(word, read);
    return offset === undefined ? [] : { ...read, offset };
  });
  if (new Set(sharing.map(({ offset }) => offset)).size < 2) return;
  const held = word.scope.temp();
  sharing.forEach(({ id, node, offset }, i) => {
    const loaded = i === 0 ? assign(held, loadInteger(word, WORD, true)) : held;
    const below = word.little ? offset : WORD - offset - node.size;
    loads.set(id, extractBits(loaded, 32, below * 8, { width: node.size * 8, signed: node.signed }));
  });
}

function shareLoads([first, ...others]: readonly Read[]): Map<SyntaxId, Expr> {
  const loads = new Map<SyntaxId, Expr>();
  // On a detached buffer the first read throws, in words that name its method. So that one stays as it is.
  const later = others.filter(({ place }) => isSame(place.data, first.place.data));
  // A word ends with a field that is read anyway, so it is out of bounds only if that field is.
  const endOfRead = ({ place, node }: Read): number => constantPart(place.at) + node.size;
  for (const read of [...later].sort((a, b) => endOfRead(b) - endOfRead(a)))
    if (!loads.has(read.id)) shareWord(read, later, loads);
  return loads;
}

export function inlineArithmetic(inliner: Inliner, arithmetic: Arithmetic): InlinedReads {
  const reads = arithmetic.reads.map(({ id, chain }): Read => {
    const { slot } = locate(inliner, chain, "read");
    const [node, place] = enter(slot.node, slot.place);
    return { id, node: node as IntegerNode, place, fallback: slot.fallback };
  });
  const guard = reads[0].fallback?.guard ?? true;
  const quick = reads.every(({ place }) => place.backing === "view")
    ? shareLoads(reads)
    : new Map<SyntaxId, Expr>();
  if (guard === true) return { guard, quick, slow: new Map() };
  for (const { id, node, place } of reads)
    if (!quick.has(id)) quick.set(id, loadInteger(place, node.size, node.signed));
  return { guard, quick, slow: new Map(reads.map(({ id, fallback }) => [id, fallback!.access])) };
}
