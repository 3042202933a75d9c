// Finds the fields of a struct or tuple. Each variable-size field ends a segment, so every field lies at a fixed
// offset from the start of its own. For `{ id: u32; name: Str<u8>; age: u8 }`, the starts are found like this:
//
//   if (at + 4 > end) <cut short>                  segment 0 holds `id`, and then `name`
//   const p1 = <where `name` ends>;
//   if (p1 > end) <cut short>
//   if (p1 + 1 > end) <cut short>                  segment 1 holds `age`
import { assign, choose, get, name, op } from "../code/expressions.js";
import { compare, minus, plus } from "../code/offsets.js";
import { constant, returns, unless, when } from "../code/statements.js";
import type { Block, Code, Compound, Expr, Name, Offset } from "../code/tree.js";
import { fieldsIn } from "../layout/formula.js";
import type { Field, Node, StructNode, TupleNode } from "../layout/model.js";
import { formulaOf, valueTypeOf } from "../layout/queries.js";
import { readLength } from "./lengths.js";
import { outline } from "./outline.js";
import { fieldPlace, runtime } from "./place.js";
import { isTail, readTable, requireFilled, tableSize } from "./tails.js";
import type { Place } from "./types.js";

export type Composite = StructNode | TupleNode;

/** What a walk over the segments does along the way. */
interface Walk {
  /** The source ends before `needed`. `error` throws for that, and `blame` for a list item if one is at fault. */
  whenCut(needed: Offset, error: Compound, blame?: () => Block): Code;
  /** The start of a segment is known, and its fixed-size fields are there. */
  whenFound(segment: number, start: Offset): Code;
}

const THROWING: Walk = { whenCut: (_, error) => error, whenFound: () => undefined };

/** The place of a field, given where each segment starts. */
export function placeAmong(
  node: Composite,
  field: Field,
  owner: Place,
  startOf: (segment: number) => Offset,
): Place {
  const place = fieldPlace(node, field, owner, startOf(field.segment));
  if (field.type.size !== undefined) return place;
  const formula = formulaOf(field.type);
  const earlier = (formula ? fieldsIn(formula) : []).map((name): [string, Offset] => {
    const length = node.fields.find((each) => each.name === name)!;
    return [name, readLength(length.type, placeAmong(node, length, owner, startOf))];
  });
  return { ...place, end: startOf(field.segment + 1), earlier: new Map(earlier) };
}

/** Whether earlier fields say just how many bytes this takes. Otherwise a cut value may need more than is known. */
function hasStatedSize(type: Node): boolean {
  const content = valueTypeOf(type);
  return formulaOf(type) !== undefined && (content.kind !== "list" || content.item.size !== undefined);
}

/** Checks that the source reaches `needed`, for the value that starts at `place`. */
function requireUpTo(walk: Walk, place: Place, needed: Offset, isExact = false, blame?: () => Block): Code {
  const { path, at, end } = place;
  const error = runtime(place, "short", path, at, minus(needed, at), end, ...(isExact ? [] : [true]));
  return when(compare(needed, ">", end), walk.whenCut(needed, error, blame));
}

/** Declares `next` as where a variable-size field ends. The end of `place` is that of the source. */
function stepOverField(walk: Walk, { type }: Field, place: Place, next: Name): Code {
  const { emit } = place.scope;
  return [
    constant(next, emit.measure(type, place)),
    requireUpTo(walk, place, next, hasStatedSize(type), () => emit.blame(type, place)),
  ];
}

/** Code that declares where each segment starts and checks the bounds, and those starts. */
export function findSegments(node: Composite, place: Place, walk = THROWING): [code: Code, starts: Offset[]] {
  if (node.size !== undefined) return [undefined, [place.at]];
  const later = node.segments.slice(1).map(() => place.scope.name("p"));
  const starts = [place.at, ...later];
  const table = node.tails && place.scope.name("tails");

  const findNext = (segment: number, fixedEnd: Offset): Code => {
    const next = later[segment];
    if (table && segment === node.tails.after) {
      const isWhole = requireUpTo(walk, place, plus(fixedEnd, tableSize(node)));
      return [
        isWhole,
        constant(table, readTable(node, { ...place, at: fixedEnd })),
        constant(next, get(table, 0)),
      ];
    }
    const field = node.fields.find((each) => each.segment === segment && each.type.size === undefined)!;
    const own = placeAmong(node, field, place, (index) => starts[index]);
    if (!table || !isTail(node, field)) return stepOverField(walk, field, { ...own, end: place.end }, next);
    return [constant(next, get(table, segment - node.tails.after)), requireFilled(field.type, own)];
  };

  const code = node.segments.map((size, segment) => {
    const fixedEnd = plus(starts[segment], size);
    return [
      size > 0 && requireUpTo(walk, place, fixedEnd),
      segment > 0 && walk.whenFound(segment, starts[segment]),
      segment < later.length && findNext(segment, fixedEnd),
    ];
  });
  return [code, starts];
}

const SEGMENT = name("segment");
/** The first segment needs no finding, so its number is free to ask for the end of the whole. */
const WHOLE = 0;

/** A call of the one function that walks a layout's segments, and stops at the one that it is asked for. */
function callLocate(node: Composite, place: Place, segment: number): Compound {
  const isMeasuring = op(SEGMENT, "===", WHOLE);
  const last = node.segments.length - 1;
  const walk: Walk = {
    whenCut: (needed, error, blame) => [
      blame && unless(isMeasuring, blame()),
      returns(choose(isMeasuring, needed, error)),
    ],
    // An empty last segment starts where the whole ends, which the function returns anyway.
    whenFound: (found, start) =>
      (found < last || node.segments[last] > 0) && when(op(SEGMENT, "===", found), returns(start)),
  };
  const build = (inner: Place): Code => {
    const [code, starts] = findSegments(node, inner, walk);
    return [code, returns(plus(starts[last], node.segments[last]))];
  };
  return outline("locate", node, place, build, [[SEGMENT, segment]]);
}

/** Where the whole ends. If the source ends first, this is a lower bound past that, and no error. */
export function measureFields(node: Composite, place: Place): Offset {
  return callLocate(node, place, WHOLE);
}

/** Throws with the name of the field that is cut short, as finding the last segment does. */
export function blameField(node: Composite, place: Place): Code {
  return callLocate(node, place, node.segments.length - 1);
}

/** Assignments that find one field of a view, and the field's place. They throw if the source ends first. */
export function findField(node: Composite, field: Field, owner: Place): [setup: Expr[], place: Place] {
  const setup: Expr[] = [];
  const starts = new Map([[0, owner.at]]);
  const startOf = (segment: number): Offset => {
    if (!starts.has(segment)) {
      const start = owner.scope.temp();
      setup.push(assign(start, callLocate(node, owner, segment)));
      starts.set(segment, start);
    }
    return starts.get(segment)!;
  };
  return [setup, placeAmong(node, field, owner, startOf)];
}
