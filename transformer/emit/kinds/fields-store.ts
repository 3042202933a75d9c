// Stores the checked fields of a struct or tuple.
import type { Field, ScalarNode } from "../../layout/model.js";
import { bitsOf, shiftInRun } from "../../layout/numbers.js";
import { dataFields } from "../../layout/queries.js";
import { placeBits } from "../bits.js";
import { storeInteger, zero } from "../numbers.js";
import { scalarOf } from "../scalars.js";
import type { Composite } from "../segments.js";
import { byOrder, isOrderKnown, shift, type Prepared, type Site, type Target } from "../site.js";
import { lines } from "../text.js";
import { runOf } from "./fields.js";

const WORD = 4;

export interface Draft {
  readonly node: Composite;
  readonly site: Site;
  /** The variable that holds each field's value. */
  readonly values: Map<Field, string>;
  readonly prepared: Map<Field, Prepared>;
}

/** Part of a segment. With a `word`, it is an integer that may be stored together with its neighbours. */
interface Piece {
  readonly offset: number;
  readonly size: number;
  readonly word?: string;
  readonly store: string;
}

function rawValue({ values }: Draft, field: Field): string {
  const value = values.get(field)!;
  return scalarOf(field.type as ScalarNode).toRaw?.(value) ?? value;
}

/** A run of up to four bytes is put together and stored at once. */
function runPiece(draft: Draft, first: Field, site: Site): Piece {
  const run = runOf(draft.node, first);
  const [offset, size] = [first.offset, first.bits!.runSize];
  if (size > WORD) {
    const stores = run.map((field) => draft.prepared.get(field)!.commit(targetOf(site)));
    return { offset, size, store: lines(zero(site, size), ...stores) };
  }
  const word = byOrder(site, (_, little) => {
    const parts = run.map((field) => {
      const { width } = bitsOf(field.type)!;
      return placeBits(rawValue(draft, field), width, shiftInRun(field.bits!, width, little));
    });
    return `(${parts.join(" | ")})`;
  });
  return { offset, size, word, store: `${storeInteger(site, size, word)};` };
}

function fieldPiece(draft: Draft, field: Field, site: Site): Piece {
  const { type, offset } = field;
  const store = draft.prepared.get(field)!.commit(targetOf(site));
  if (type.kind !== "integer" || type.size >= WORD) return { offset, size: type.size ?? 0, store };
  const value = draft.values.get(field)!;
  return {
    offset,
    size: type.size,
    store,
    word: type.signed || type.wrapping ? placeBits(value, type.size * 8, 0) : value,
  };
}

/** Through a DataView, neighbours that fill four bytes between them take one store. */
function mergeStores(pieces: readonly Piece[], site: Site): string[] {
  const canMerge = site.backing === "view" && isOrderKnown(site);
  const stores: string[] = [];
  for (let i = 0; i < pieces.length;) {
    const start = pieces[i].offset;
    const group = pieces.slice(i, i + WORD).filter(({ offset, size }) => offset + size <= start + WORD);
    const filled = group.reduce((sum, { size }) => sum + size, 0);
    if (!canMerge || group.length < 2 || filled !== WORD || !group.every(({ word }) => word)) {
      stores.push(pieces[i++].store);
      continue;
    }
    const parts = group.map(({ offset, size, word }) => {
      const below = site.little === "true" ? offset - start : start + WORD - offset - size;
      return below === 0 ? word : `${word} << ${below * 8}`;
    });
    stores.push(`${storeInteger(shift(site, start), WORD, parts.join(" | "))};`);
    i += group.length;
  }
  return stores;
}

function targetOf({ backing, data, at, known }: Target): Target {
  return { backing, data, at, known };
}

/** Stores one segment's fields, the last one first, and zeroes whatever lies between them. */
export function commitSegment(draft: Draft, segment: number, site: Site): string {
  const pieces: Piece[] = [];
  const fillTo = (end: number): void => {
    const last = pieces.at(-1);
    const offset = last ? last.offset + last.size : 0;
    if (offset < end)
      pieces.push({ offset, size: end - offset, store: zero(shift(site, offset), end - offset) });
  };
  // A tail lies last, wherever it is declared.
  const fields = dataFields(draft.node).filter((field) => field.segment === segment && !field.bits?.position);
  for (const field of fields.sort(
    (a, b) => a.offset - b.offset || Number(a.type.takesRest) - Number(b.type.takesRest),
  )) {
    fillTo(field.offset);
    pieces.push((field.bits ? runPiece : fieldPiece)(draft, field, shift(site, field.offset)));
  }
  fillTo(draft.node.segments[segment]);
  return lines(...mergeStores(pieces, site).reverse());
}
