// The steps into a field or an item, which any view can take.
import { assign, or, sequence } from "../code/expressions.js";
import { minus } from "../code/offsets.js";
import type { Expr, Offset } from "../code/tree.js";
import { itemPlace } from "../emit/kinds/list-walks.js";
import { inField, marksWithin, NO_MARKS, startKey, type Marks } from "../emit/marks.js";
import { probe } from "../emit/numbers.js";
import { enter, runtime, viewPlace } from "../emit/place.js";
import { findField, type Composite } from "../emit/segments.js";
import type { Place } from "../emit/types.js";
import type { Field, Node } from "../layout/model.js";
import { wholeLiteral, type Operand } from "../plan/plan.js";
import { type Slot } from "./inliner.js";
import { enterList, isIndexBelow, itemAtOffset } from "./lists.js";
import { type PlainStep } from "./own-steps.js";
import { hold, store, type Context } from "./roots.js";

/** What one step comes to. */
export interface Move {
  readonly setup: readonly Expr[];
  /** Throws, or with a fallback gives false, unless the step may be taken. */
  readonly check?: Expr;
  readonly node: Node;
  readonly place: Place;
  readonly marks?: Marks;
  /** The field's name or the item's index. */
  readonly key: Expr;
}

/** Where the segments of a struct start, as far as that needs no walk. */
function knownStarts({ segments }: Composite, { marks, place }: Slot): Map<number, Offset> {
  const last = segments.length - 1;
  const startOf = (segment: number): Offset | undefined =>
    segment === last ? marks && minus(place.end, segments[last]) : marks?.get(startKey(segment));
  const starts = [...segments.keys()].slice(1).map((segment) => [segment, startOf(segment)] as const);
  return new Map(starts.filter((each): each is [number, Offset] => each[1] !== undefined));
}

function enterField(owner: Slot, field: Field): Move {
  const [node, outer] = enter(owner.node, owner.place) as [Composite, Place];
  const inner = node.kind === "tuple" ? outer : viewPlace(node, outer);
  const [found, place] = findField(node, field, inner, () => outer.scope.temp(), knownStarts(node, owner));
  const setup = found.map(([start, value]) => assign(start, value));
  // Finding a field that varies in size measures it.
  const marks = marksWithin(owner.marks ?? NO_MARKS, inField(field.segment), field.type);
  const move = { setup, node: field.type, place, marks, key: field.name };
  if (node.kind !== "tuple") return move;
  // On a buffer that is gone, this fails just as the read of the whole tuple does.
  const isThere = probe(outer, node.minSize);
  return owner.fallback
    ? { ...move, check: sequence([isThere], true) }
    : { ...move, setup: [isThere, ...setup] };
}

function enterIndex(context: Context, owner: Slot, operand: Operand): Move {
  const { item, place, length } = enterList(owner);
  const moveTo = (index: Offset, setup: Expr[], check: Expr): Move => ({
    setup,
    check,
    node: item,
    place: itemPlace(item, place, index),
    key: index,
  });
  const literal = wholeLiteral(operand);
  if (owner.fallback) {
    const [setup, index] = literal === undefined ? hold(context, operand) : [[], literal];
    return moveTo(index, setup, isIndexBelow(index, length));
  }
  const refuse = (index: Offset): Expr => runtime(place, "index", index, length, place.path);
  if (literal !== undefined) return moveTo(literal, [], or(isIndexBelow(literal, length), refuse(literal)));
  // The runtime's check also takes an index that is a string, and gives it as a number.
  const [setup, index] = store(context, operand);
  return moveTo(index, setup, or(isIndexBelow(index, length), assign(index, refuse(index))));
}

export function moveBy(context: Context, owner: Slot, step: PlainStep): Move {
  switch (step.kind) {
    case "field":
      return enterField(owner, step.field);
    case "index":
      return enterIndex(context, owner, step.index);
    case "constant": {
      const { item, place } = enterList(owner);
      return { setup: [], node: item, place: itemPlace(item, place, step.index), key: step.index };
    }
    case "counter": {
      const list = enterList(owner);
      const [place, key] = itemAtOffset(list, context.inliner.itemOffsets.get(step.counter)!);
      return { setup: [], node: list.item, place, key };
    }
  }
}
