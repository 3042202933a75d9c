// Stores the checked fields of a struct or tuple.
import { shiftUp } from "../../code/bitwise.js";
import { chain } from "../../code/expressions.js";
import type { Code, Expr, Name } from "../../code/tree.js";
import type { Field, ScalarNode } from "../../layout/model.js";
import { bitsOf, shiftInRun } from "../../layout/numbers.js";
import { dataFields } from "../../layout/queries.js";
import { insertedBits } from "../bits.js";
import { storeInteger, zero } from "../numbers.js";
import { byOrder, shift } from "../place.js";
import { rawValue } from "../scalar-access.js";
import type { Composite } from "../segments.js";
import type { Address, Place, Prepared } from "../types.js";
import { runOf } from "./fields.js";

const WORD = 4;

export interface Draft {
  readonly node: Composite;
  readonly place: Place;
  /** The variable that holds each field's value. */
  readonly values: Map<Field, Name>;
  readonly prepared: Map<Field, Prepared>;
}

/** Part of a segment. With a `word`, it is an integer that may be stored together with its neighbours. */
interface Piece {
  readonly offset: number;
  readonly size: number;
  readonly word?: Expr;
  readonly store: Code;
}

function commitField(draft: Draft, field: Field, { backing, data, at, known }: Address): Code {
  return draft.prepared.get(field)!.commit({ backing, data, at, known });
}

/** A field's bits, moved up. */
function bitsOfField({ values }: Draft, field: Field, width: number, by: number): Expr {
  return insertedBits(rawValue(field.type as ScalarNode, values.get(field)!), width, by);
}

/** A run of up to four bytes is put together and stored at once. */
function runPiece(draft: Draft, first: Field, place: Place): Piece {
  const run = runOf(draft.node, first);
  const [offset, size] = [first.offset, first.bits!.runSize];
  if (size > WORD)
    return { offset, size, store: [zero(place, size), run.map((field) => commitField(draft, field, place))] };
  const word = byOrder(place, (_, little) => {
    const parts = run.map((field) => {
      const { width } = bitsOf(field.type)!;
      return bitsOfField(draft, field, width, shiftInRun(field.bits!, width, little));
    });
    return chain("|", parts);
  });
  return { offset, size, word, store: storeInteger(place, size, word) };
}

function fieldPiece(draft: Draft, field: Field, place: Place): Piece {
  const { type, offset } = field;
  const word =
    type.kind === "integer" && type.size < WORD ? bitsOfField(draft, field, type.size * 8, 0) : undefined;
  return { offset, size: type.size ?? 0, word, store: commitField(draft, field, place) };
}

/** Through a DataView, neighbours that fill four bytes between them take one store. */
function mergeStores(pieces: readonly Piece[], place: Place): Code[] {
  const canMerge = place.backing === "view" && typeof place.little === "boolean";
  const stores: Code[] = [];
  for (let i = 0; i < pieces.length;) {
    const start = pieces[i].offset;
    const group = pieces.slice(i, i + WORD).filter(({ offset, size }) => offset + size <= start + WORD);
    const filled = group.reduce((sum, { size }) => sum + size, 0);
    if (!canMerge || group.length < 2 || filled !== WORD || group.some(({ word }) => word === undefined)) {
      stores.push(pieces[i++].store);
      continue;
    }
    const parts = group.map(({ offset, size, word }) =>
      shiftUp(word!, 8 * (place.little ? offset - start : start + WORD - offset - size)),
    );
    stores.push(storeInteger(shift(place, start), WORD, chain("|", parts)));
    i += group.length;
  }
  return stores;
}

/** Stores one segment's fields, the last one first, and zeroes whatever lies between them. */
export function commitSegment(draft: Draft, segment: number, place: Place): Code {
  const pieces: Piece[] = [];
  const fillTo = (end: number): void => {
    const last = pieces.at(-1);
    const offset = last ? last.offset + last.size : 0;
    if (offset < end)
      pieces.push({ offset, size: end - offset, store: zero(shift(place, offset), end - offset) });
  };
  // A tail lies last, wherever it is declared.
  const fields = dataFields(draft.node)
    .filter((field) => field.segment === segment && !field.bits?.position)
    .sort((a, b) => a.offset - b.offset || Number(a.type.takesRest) - Number(b.type.takesRest));
  for (const field of fields) {
    fillTo(field.offset);
    pieces.push((field.bits ? runPiece : fieldPiece)(draft, field, shift(place, field.offset)));
  }
  fillTo(draft.node.segments[segment]);
  return mergeStores(pieces, place).reverse();
}
