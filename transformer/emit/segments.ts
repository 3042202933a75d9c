// Finds the fields of a struct or tuple. Each variable-size field ends a segment, so every field lies at a fixed
// offset from the start of its own. For `{ id: u32; name: Str<u8>; age: u8 }`, the starts are found like this:
//
//   if (at + 4 > end) <cut short>                  segment 0 holds `id`, and then `name`
//   const p1 = <where `name` ends>;
//   if (p1 > end) <cut short>
//   if (p1 + 1 > end) <cut short>                  segment 1 holds `age`
//
// One function for each layout does that, and everything that needs the checks calls it.
import { get, name, op } from "../code/expressions.js";
import { compare, minus, plus } from "../code/offsets.js";
import { arrow, constant, returns, when } from "../code/statements.js";
import type { Block, Code, Compound, Expr, Name, Offset } from "../code/tree.js";
import { soleField } from "../layout/formula/terms.js";
import { nodesIn } from "../layout/graph.js";
import { identityOf } from "../layout/identity.js";
import type { Field, Node, StructNode, TupleNode } from "../layout/model.js";
import { hasFormulas, isFormat } from "../layout/needs.js";
import { lengthFormulaOf, unordered } from "../layout/queries.js";
import { isWalkedAgain } from "../layout/rewalks.js";
import { contextObject, isResumable, keysFor, quantity, rooted } from "./context.js";
import { fieldContext, type Placer } from "./formulas/field-context.js";
import { readLength } from "./lengths.js";
import { outline } from "./outline.js";
import { fieldPlace, runtime } from "./place.js";
import { isTail, readTable, requireFilled, tableSize } from "./tails.js";
import type { Place } from "./types.js";

export type Composite = StructNode | TupleNode;

/** The parameter that tells the function where to stop. */
const SEGMENT = name("segment");
/** Segment 0 is never looked up, so 0 means: give the end of the whole, and do not throw if it is cut short. */
const WHOLE = 0;
const TABLE = name("tails");

/** Each field is placed once for the same starts, or a chain of formulas would take exponential time. */
function formatPlacer(node: StructNode): Placer {
  const known = new Map<unknown, Map<Field, Place>>();
  const placeOf: Placer = (field, owner, startOf) => {
    const places = known.get(startOf) ?? known.set(startOf, new Map()).get(startOf)!;
    if (!places.has(field)) {
      const place = fieldPlace(node, field, owner, startOf(field.segment));
      const context = hasFormulas(field.type)
        ? fieldContext(node, field, owner, startOf, placeOf)
        : undefined;
      places.set(field, {
        ...place,
        context,
        end: field.type.size === undefined ? startOf(field.segment + 1) : owner.end,
      });
    }
    return places.get(field)!;
  };
  return placeOf;
}

/** The place of a field, given where each segment starts. */
export function placeAmong(
  node: Composite,
  field: Field,
  owner: Place,
  startOf: (segment: number) => Offset,
): Place {
  if (node.kind === "struct" && isFormat(node))
    return formatPlacer(node)(field, rooted(node, owner), startOf);
  const place = fieldPlace(node, field, rooted(node, owner), startOf(field.segment));
  if (field.type.size !== undefined) return place;
  const formula = node.kind === "struct" ? lengthFormulaOf(field.type) : undefined;
  const length = formula && node.fields.find(({ name }) => name === soleField(formula));
  const statedLength = length && readLength(length.type, placeAmong(node, length, owner, startOf));
  return { ...place, end: startOf(field.segment + 1), statedLength };
}

/** Whether earlier fields say just how many bytes this takes. Otherwise a cut value may need more than is known. */
export function hasStatedSize(type: Node): boolean {
  const node = unordered(type);
  const hasVariableItems =
    node.kind === "counted" && node.content.kind === "list" && node.content.item.size === undefined;
  return (
    node.size !== undefined ||
    node.kind === "pad" ||
    (lengthFormulaOf(node) !== undefined && !hasVariableItems)
  );
}

/** The variable-size field that ends a segment, and its place. That ends where `owner` does, as it is not yet measured. */
export function endOfSegment(
  node: Composite,
  owner: Place,
  starts: readonly Offset[],
  segment: number,
): [Field, Place] {
  const field = node.fields.find((each) => each.segment === segment && each.type.size === undefined)!;
  return [field, { ...placeAmong(node, field, owner, (index) => starts[index]), end: owner.end }];
}

/** Code that declares where the segment after this one starts. It checks no bounds. */
function findNext(node: Composite, owner: Place, starts: readonly Offset[], segment: number): Code {
  const next = starts[segment + 1] as Name;
  const { tails } = node;
  if (!tails || segment < tails.after) {
    const [field, place] = endOfSegment(node, owner, starts, segment);
    return constant(next, owner.scope.emit.measure(field.type, place));
  }
  const table = { ...owner, at: plus(starts[segment], node.segments[segment]) };
  return [
    segment === tails.after && constant(TABLE, readTable(node, table)),
    constant(next, get(TABLE, segment - tails.after)),
  ];
}

/** The start of the whole, and a name for that of each later segment. */
export function nameStarts(node: Composite, place: Place): Offset[] {
  return node.segments.map((_, segment) => (segment === 0 ? place.at : place.scope.name("p")));
}

/** For a value that has been measured, and so ends just at `place.end`: where its segments start, and code that finds them. */
export function findSegments(node: Composite, place: Place): [code: Code, starts: Offset[]] {
  const starts = nameStarts(node, place);
  const last = starts.length - 1;
  if (last > 0) starts[last] = minus(place.end, node.segments[last]);
  const measured: Place = { ...place, known: "present" };
  return [starts.slice(0, -2).map((_, segment) => findNext(node, measured, starts, segment)), starts];
}

/** Returns or throws unless the source reaches `needed`, for the value that starts at `place`. */
function requireUpTo(place: Place, needed: Offset, isExact = false, blame?: Block): Code {
  const { path, at, end } = place;
  const cut = runtime(place, "cut", SEGMENT, path, at, needed, end, ...(isExact ? [false] : []));
  return when(compare(needed, ">", end), [when(op(SEGMENT, "!==", WHOLE), blame), returns(cut)]);
}

/** As `findNext`, with the checks. */
function checkNext(node: Composite, owner: Place, starts: readonly Offset[], segment: number): Code {
  const find = findNext(node, owner, starts, segment);
  if (segment === node.tails?.after)
    return [requireUpTo(owner, plus(starts[segment], node.segments[segment], tableSize(node))), find];
  const [field, place] = endOfSegment(node, owner, starts, segment);
  const end = starts[segment + 1];
  if (isTail(node, field)) return [find, requireFilled(field.type, { ...place, end })];
  return [
    find,
    requireUpTo(place, end, hasStatedSize(field.type), place.scope.emit.blame(field.type, place)),
  ];
}

/** The body of the function that walks the segments, and returns the start of the one that it is asked for. */
function walkSegments(node: Composite, place: Place): Code {
  const starts = nameStarts(node, place);
  return node.segments.map((size, segment) => {
    const [start, isLast] = [starts[segment], segment === starts.length - 1];
    // An empty last segment starts where the whole ends, which is returned anyway.
    const mayBeAsked = segment !== WHOLE && !(isLast && size === 0);
    return [
      size > 0 && requireUpTo(place, plus(start, size)),
      mayBeAsked && when(op(SEGMENT, "===", segment), returns(start)),
      isLast ? returns(plus(start, size)) : checkNext(node, place, starts, segment),
    ];
  });
}

function callLocate(node: Composite, place: Place, segment: number): Compound {
  const start = outline("locate", node, place, (inner) => walkSegments(node, inner), [[SEGMENT, segment]]);
  if (!isWalkedAgain(node)) return start;
  const [id, depth] = [`${identityOf(node)} ${segment}`, quantity(rooted(node, place), "depth")];
  return runtime(place, "locateOnce", id, depth, place.at, place.end, arrow([], returns(start)));
}

/** Where the whole ends. If the source ends first, this is a lower bound past that, and no error. */
export function measureFields(node: Composite, place: Place): Offset {
  return callLocate(node, place, WHOLE);
}

/** Throws with the name of the field that is cut short, as finding the last segment does. */
export function blameField(node: Composite, place: Place): Code {
  return callLocate(node, place, node.segments.length - 1);
}

/** Whether a struct has a list whose walks the runtime cannot note by themselves, as they depend on its context. */
function hasUnnotedList(node: Composite): boolean {
  const isUnnoted = (each: Node): boolean =>
    each.kind === "until"
      ? !isResumable(each)
      : each.kind === "list" && each.item.size === undefined && !isResumable(each.item);
  // The end of these is found without a look at their content.
  const isWalked = ({ kind }: Node): boolean => kind !== "sized" && kind !== "at";
  return isFormat(node) && [...nodesIn(node, isWalked)].some(isUnnoted);
}

function locateNoted(node: Composite, place: Place, segment: number): Expr {
  const start = callLocate(node, place, segment);
  const { data, at, end, little } = place;
  const context = keysFor(node).length > 0 ? contextObject(keysFor(node), place) : undefined;
  return runtime(
    place,
    "locateNoted",
    `${identityOf(node)} ${segment}`,
    data,
    at,
    end,
    little,
    context,
    arrow([], returns(start)),
  );
}

function locateInView(node: Composite, outer: Place, segment: number): Expr {
  const place = rooted(node, outer);
  if (!hasUnnotedList(node)) return callLocate(node, place, segment);
  // Where it stands, a closure would keep the variables around it out of registers.
  return outline(`locate${segment}Of`, node, place, (inner) => returns(locateNoted(node, inner, segment)));
}

/** The variables that finding one field of a view needs, and its place. Their values throw if the source ends first. */
export function findField(
  node: Composite,
  field: Field,
  owner: Place,
  fresh = (): Name => owner.scope.name("p"),
  known: ReadonlyMap<number, Offset> = new Map(),
): [found: [Name, Expr][], place: Place] {
  const found: [Name, Expr][] = [];
  const starts = new Map([[0, owner.at], ...known]);
  const startOf = (segment: number): Offset => {
    if (!starts.has(segment)) {
      const start = fresh();
      found.push([start, locateInView(node, owner, segment)]);
      starts.set(segment, start);
    }
    return starts.get(segment)!;
  };
  return [found, placeAmong(node, field, owner, startOf)];
}
