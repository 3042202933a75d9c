// Measures a value on the spot, and keeps what that finds in variables, its marks. For
// `{ kind: u8; name: Str<u8>; body: Switch<"kind", { 1: A; 2: B }> }`:
//
//   at + 2 <= limit && (start1 = at + 2 + data.getUint8(at + 1)) <= limit && (selector = <the case>, <A or B fits>)
//
// The test only says whether the value is whole. Where it is not, `measure` is left to say what is wrong.
import { and, assign, choose, not, op, or, sequence } from "../code/expressions.js";
import { plus } from "../code/offsets.js";
import { isSame, type Expr, type Name, type Offset } from "../code/tree.js";
import { typesOfCases } from "../layout/alternatives.js";
import type { Node, StructNode, SwitchNode } from "../layout/model.js";
import { isFormat } from "../layout/needs.js";
import { unordered } from "../layout/queries.js";
import { isWalkedAgain } from "../layout/rewalks.js";
import { rooted } from "./context.js";
import { fit, refuseUnfit } from "./formats/enclosed.js";
import { limitsMeasuring, measureAnew } from "./formats/growth.js";
import { evaluateTest } from "./formulas/evaluate.js";
import { findCase, isAmong, MOST_INLINED } from "./kinds/cases.js";
import { isTagCut, selectMember } from "./kinds/members.js";
import { enter, valuePlace } from "./place.js";
import { endOfSegment, hasStatedSize } from "./segments.js";
import type { Place } from "./types.js";

/** By key. Alternatives share variables, as only one of them is stored. */
export type Marks = ReadonlyMap<string, Offset>;

export const NO_MARKS: Marks = new Map();
/** Says which case of a `Switch` or which member of a union is stored, or whether an `If` is there. */
export const SELECTOR = "selector";
/** What the keys within the value of a `Switch` or an `If` start with. */
export const IN_VALUE = "value.";

/** A layout with more parts than this is measured by its own function. */
const MOST_PARTS = 48;

export function startKey(segment: number): string {
  return `start${segment}`;
}

/** What the keys within the field that ends a segment start with. */
export function inField(segment: number): string {
  return `${segment}.`;
}

/** The marks of a part that is one of these types. With none of its own, those of its keys are another alternative's. */
export function marksWithin(marks: Marks, prefix: string, ...types: readonly Node[]): Marks {
  if (!types.every((type) => type.size !== undefined || hasMarks(type))) return NO_MARKS;
  if (types.every((type) => type.size !== undefined)) return NO_MARKS;
  const within = [...marks].filter(([key]) => key.startsWith(prefix));
  return new Map(within.map(([key, mark]) => [key.slice(prefix.length), mark]));
}

/** What measuring a node goes through. Undefined for a kind that is never measured on the spot. */
function partsOf(node: Node): (readonly [prefix: string, part: Node])[] | undefined {
  switch (node.kind) {
    case "ordered":
      return [["", node.content]];
    case "if":
      return [[IN_VALUE, node.content]];
    case "tagged":
      return node.members.map((member) => ["", member]);
    case "switch":
      return typesOfCases(node).map(([type]) => [IN_VALUE, type]);
    case "struct": {
      if (node.tails || node.overlay || isWalkedAgain(node)) return undefined;
      const variable = node.fields.filter(({ type }) => type.size === undefined);
      return variable.map(({ segment, type }) => [inField(segment), type]);
    }
    default:
      return undefined;
  }
}

const counts = new WeakMap<Node, number>();

/** How many parts a node has if it is measured on the spot, and otherwise 0. */
function countParts(node: Node): number {
  if (!counts.has(node)) {
    const parts = node.size === undefined && !limitsMeasuring(node) ? partsOf(node) : undefined;
    const count = parts?.reduce((sum, [, part]) => sum + (countParts(part) || 1), 1) ?? 0;
    counts.set(node, count <= MOST_PARTS ? count : 0);
  }
  return counts.get(node)!;
}

export function hasMarks(node: Node): boolean {
  return countParts(node) > 0;
}

/** Whether this is an `If` whose size does not tell if it is there. */
function marksPresence(node: Node): boolean {
  return node.kind === "if" && node.content.minSize === 0;
}

/** The keys of the marks that measuring a node finds. The start of a last segment follows from the end. */
export function markKeys(node: Node): string[] {
  if (!hasMarks(node)) return [];
  const starts = node.kind === "struct" ? [...node.segments.keys()].slice(1, -1).map(startKey) : [];
  const within = partsOf(node)!.flatMap(([prefix, part]) => markKeys(part).map((key) => prefix + key));
  const isChoice = node.kind === "switch" || node.kind === "tagged" || marksPresence(node);
  return [...new Set([...(isChoice ? [SELECTOR] : []), ...starts, ...within])];
}

/** Gives the variable for a key. */
type Marker = (key: string) => Name;

export function fixedPrefixOf(type: Node): number {
  const node = unordered(type);
  return ((node.kind === "counted" || node.kind === "sized") && node.prefix?.size) || 0;
}

/** The same place, where a length is all that measuring the value has to find. */
function tried(type: Node, place: Place): Place {
  return { ...place, isTried: hasStatedSize(type) && unordered(type).kind !== "restricted" };
}

function endsBy(place: Place, end: Name, found: Offset): Expr {
  return isSame(found, place.end)
    ? sequence([assign(end, found)], true)
    : op(assign(end, found), "<=", place.end);
}

function structFits(node: StructNode, place: Place, end: Name, mark: Marker): Expr {
  const last = node.segments.length - 1;
  const startOf = (segment: number): Name =>
    segment === last && node.segments[last] === 0 ? end : mark(startKey(segment));
  const starts = node.segments.map((_, segment) => (segment === 0 ? place.at : startOf(segment)));
  const tests: Expr[] = [];
  // The start of a segment, if it is yet to be found and checked. That is done along with the segment's own check.
  let finding: Expr | undefined;
  const reach = (segment: number, size: number): Expr | undefined =>
    size > 0 || finding ? sequence([finding], op(plus(starts[segment], size), "<=", place.end)) : undefined;
  for (let segment = 0; segment < last; segment++) {
    const [{ type }, stored] = endOfSegment(node, place, starts, segment);
    const [next, prefix] = [starts[segment + 1] as Name, fixedPrefixOf(type)];
    tests.push(reach(segment, node.segments[segment] + prefix) ?? true);
    const isTestedHere = hasMarks(type) || (segment + 1 === last && next === end && !prefix);
    if (isTestedHere) tests.push(fits(type, stored, next, (key) => mark(inField(segment) + key)));
    const known = prefix ? "present" : undefined;
    finding = isTestedHere
      ? undefined
      : assign(next, place.scope.emit.measure(type, tried(type, { ...stored, known })));
  }
  const ending =
    node.segments[last] === 0
      ? reach(last, 0)
      : sequence([finding], endsBy(place, end, plus(starts[last], node.segments[last])));
  return and(...tests, ending);
}

function caseFits(node: SwitchNode, place: Place, end: Name, mark: Marker): Expr {
  const inner = { ...valuePlace(place), isInFormat: place.isInFormat || node.cases.length > MOST_INLINED };
  const branches = typesOfCases(node).map(([type, indices]) => ({
    test: isAmong(mark(SELECTOR), indices),
    value: fits(type, inner, end, (key) => mark(IN_VALUE + key)),
  }));
  const last = branches.pop()!.value;
  const chosen = branches.reduceRight((others, { test, value }) => choose(test, value, others), last);
  return sequence([assign(mark(SELECTOR), findCase(node, place))], chosen);
}

/** Whether the value ends by `outer.end`, which it must not start after. If so, `end` and the marks are set. */
function fits(type: Node, outer: Place, end: Name, mark: Marker): Expr {
  if (!hasMarks(type)) return endsBy(outer, end, measureAnew(type, tried(type, outer)));
  const [node, entered] = enter(type, rooted(type, outer));
  const place = { ...entered, isInFormat: entered.isInFormat || isFormat(node) };
  const partFits = (part: Node, at: Place): Expr => fits(part, at, end, mark);
  switch (node.kind) {
    case "struct":
      return structFits(node, place, end, mark);
    case "switch":
      return caseFits(node, entered, end, mark);
    case "tagged": {
      const memberFits = (member: StructNode): Expr => partFits(member, place);
      return and(not(isTagCut(node, place)), selectMember(node, place, mark(SELECTOR), memberFits, false));
    }
    case "if": {
      const isEmpty = sequence([assign(end, place.at)], true);
      const holds = evaluateTest(node.formula, entered);
      const contentFits = fits(node.content, entered, end, (key) => mark(IN_VALUE + key));
      return choose(marksPresence(node) ? assign(mark(SELECTOR), holds) : holds, contentFits, isEmpty);
    }
    default:
      return partFits(node, entered);
  }
}

export interface Measured {
  /** Whether the value is whole. It may throw, as `measure` does. */
  readonly isWhole: Expr;
  readonly marks: Marks;
}

/** Measures a value that starts no later than `place.end`, into `end`. */
export function measureMarked(node: Node, place: Place, end: Name): Measured {
  const marks = new Map<string, Name>();
  const mark: Marker = (key) => marks.get(key) ?? marks.set(key, place.scope.temp()).get(key)!;
  return { isWhole: fits(node, { ...place, known: undefined }, end, mark), marks };
}

/** As `measure`, but on the spot for a value that is whole. */
export function measureQuickly(node: Node, place: Place): Offset {
  const measured = place.scope.emit.measure(node, place);
  if (!hasMarks(node) || place.isRare) return measured;
  const end = place.scope.temp();
  return choose(measureMarked(node, place, end).isWhole, end, measured);
}

/** As `fit`, with the marks. */
export function fitMarked(node: Node, place: Place): [steps: Expr[], place: Place, marks: Marks] {
  if (!hasMarks(node)) return [...fit(node, place), NO_MARKS];
  const end = place.scope.temp();
  const { isWhole, marks } = measureMarked(node, place, end);
  return [[or(isWhole, refuseUnfit(node, place))], { ...place, end }, marks];
}
