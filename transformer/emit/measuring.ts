// Measures a value on the spot, and sets its marks. For `{ kind: u8; name: Str<u8>; body: Switch<"kind", { 1: A; 2: B }> }`:
//
//   at + 2 <= limit && (start1 = at + 2 + data.getUint8(at + 1), start1 <= limit) && (selector = <the case>, <A or B fits>)
//
// The test only says whether the value is whole. Where it is not, `measure` is left to say what is wrong.
import { and, assign, choose, not, op, orElse, sequence } from "../code/expressions.js";
import { plus } from "../code/offsets.js";
import { isSame, type Expr, type Name, type Offset } from "../code/tree.js";
import { fieldOf, termsIn, type Formula } from "../layout/formula/terms.js";
import type { Field, IfNode, Node, StructNode, SwitchNode, TaggedNode } from "../layout/model.js";
import { isFormat } from "../layout/needs.js";
import { isBigint, isWhole } from "../layout/numbers.js";
import { unordered } from "../layout/queries.js";
import { describe } from "../layout/traits.js";
import { rooted } from "./context.js";
import { fit, refuseUnfit } from "./formats/enclosed.js";
import { measureAnew } from "./formats/growth.js";
import { evaluateTest } from "./formulas/evaluate.js";
import { findCase, measureCase, MOST_INLINED, selectCase } from "./kinds/cases.js";
import { isTagCut, selectMember } from "./kinds/members.js";
import {
  hasMarks,
  IN_VALUE,
  inField,
  markKeys,
  marksCases,
  marksPresence,
  NO_MARKS,
  SELECTOR,
  startKey,
  type Marks,
} from "./marks.js";
import { enter, fieldPlace, runtime, valuePlace } from "./place.js";
import { endOfSegment, hasStatedSize } from "./segments.js";
import type { Place } from "./types.js";

/** What spares a walk some of its work. */
interface Known {
  /** Whether it is known to be whole, so that no bound needs a check. */
  readonly isSound?: boolean;
  /** Whether its first byte is known to be there. */
  readonly hasByte?: boolean;
  /** Whether it is known to end just at `place.end`, so that only the marks are wanted. */
  readonly isEndKnown?: boolean;
  /** Whether a struct's last field, which takes the rest, is not to be looked into. */
  readonly skipsRest?: boolean;
}

interface Walk extends Known {
  /** Gives the variable for a key. */
  readonly mark: (key: string) => Name;
  /** The variable for where the value ends. */
  readonly end: Name;
}

function within(walk: Walk, prefix: string, end = walk.end): Walk {
  return { isSound: walk.isSound, end, mark: (key) => walk.mark(prefix + key) };
}

/** The steps of a test that cannot fail. Undefined for one that can. */
function stepsOf(test: Expr): Expr[] | undefined {
  if (test === true) return [];
  const isSequence = typeof test === "object" && test.kind === "binary" && test.operator === ",";
  const steps = isSequence ? stepsOf(test.right) : undefined;
  return isSequence && steps ? [test.left, ...steps] : undefined;
}

function allOf(tests: readonly Expr[]): Expr {
  return tests.reduceRight((later, test) => {
    const steps = stepsOf(test);
    return steps ? sequence(steps, later) : and(test, later);
  }, true);
}

/**
 * A test, as one branch of several. Engines leave out a call that has never been made, and the way to it. Every branch
 * then gives `true`, so that nothing has to be kept or tested where they meet.
 */
function asBranch(test: Expr, place: Place): Expr {
  return stepsOf(test) ? test : choose(test, true, runtime(place, "unfit"));
}

function reaches({ isSound }: Walk, place: Place, offset: Offset): Expr {
  return isSound === true || op(offset, "<=", place.end);
}

function endsAt(walk: Walk, place: Place, found: Offset): Expr {
  return sequence([assign(walk.end, found)], isSame(found, place.end) || reaches(walk, place, walk.end));
}

/** Where a field or a case ends that has no marks. */
function measurePart(type: Node, place: Place, known?: "present"): Offset {
  const isTried = hasStatedSize(type) && unordered(type).kind !== "restricted";
  return measureAnew(type, { ...place, known, isTried });
}

export function fixedPrefixOf(type: Node): number {
  const node = unordered(type);
  return ((node.kind === "counted" || node.kind === "sized") && node.prefix?.size) || 0;
}

/** The numbers in the first segment that measuring reads more than once. Engines would load them each time. */
function oftenRead(node: StructNode): Field[] {
  const formulasIn = (type: Node): Formula[] => {
    const own = type.size === undefined ? describe(type).formula : undefined;
    return [...(own ? [own] : []), ...(type.kind === "if" ? formulasIn(type.content) : [])];
  };
  const read = node.fields
    .flatMap(({ type }) => formulasIn(type))
    .flatMap(({ term }) => termsIn(term).map(fieldOf));
  const isPlain = (type: Node): boolean => isWhole(type) && !type.nonZero && !isBigint(type);
  return node.fields.filter(
    ({ name, segment, type }) =>
      segment === 0 && isPlain(type) && read.indexOf(name) < read.lastIndexOf(name),
  );
}

function structFits(node: StructNode, owner: Place, walk: Walk): Expr {
  const { segments } = node;
  const loaded = new Map(oftenRead(node).map((field) => [field, owner.scope.temp()]));
  const loads = [...loaded].map(([field, held]) =>
    assign(held, owner.scope.emit.read(field.type, fieldPlace(node, field, owner))),
  );
  const place = { ...owner, loaded };
  const last = segments.length - 1;
  const later = segments
    .slice(1)
    .map((size, i) => (i + 1 === last && size === 0 ? walk.end : walk.mark(startKey(i + 1))));
  const starts = [place.at, ...later];
  const tests: Expr[] = [];
  // Whether the start of the segment is known to lie in the source. If not, the check of the segment sees to it.
  let isReached = true;
  for (const [segment, next] of later.entries()) {
    const [{ type }, stored] = endOfSegment(node, place, starts, segment);
    const size = segments[segment] + fixedPrefixOf(type);
    if (size > 0 || !isReached) tests.push(reaches(walk, place, plus(starts[segment], size)));
    if (segment === 0) tests.push(sequence(loads, true));
    // A value that has been measured ends at `place.end`, which tells where its last segment starts.
    if (walk.isEndKnown && segment + 1 === last && !hasMarks(type)) return allOf(tests);
    if (walk.skipsRest && segment + 1 === last)
      return allOf([...tests, sequence([assign(next, place.end)], true)]);
    const end = hasMarks(type)
      ? undefined
      : measurePart(type, stored, size > segments[segment] ? "present" : undefined);
    tests.push(
      end === undefined
        ? fits(type, stored, within(walk, inField(segment), next))
        : sequence([assign(next, end)], true),
    );
    isReached = end === undefined || isSame(end, place.end);
  }
  if (segments[last] > 0) tests.push(endsAt(walk, place, plus(starts[last], segments[last])));
  else if (!isReached) tests.push(reaches(walk, place, walk.end));
  return allOf(tests);
}

function caseFits(node: SwitchNode, place: Place, walk: Walk): Expr {
  const selector = walk.mark(SELECTOR);
  if (!marksCases(node))
    return sequence(
      [assign(selector, findCase(node, place))],
      endsAt(walk, place, measureCase(node, selector, place)),
    );
  const inner = { ...valuePlace(place), isInFormat: place.isInFormat || node.cases.length > MOST_INLINED };
  return selectCase(node, place, selector, (type) =>
    asBranch(fits(type, inner, within(walk, IN_VALUE)), place),
  );
}

function memberFits(node: TaggedNode, place: Place, walk: Walk): Expr {
  const each = (member: StructNode): Expr => asBranch(fits(member, place, walk), place);
  const found = selectMember(node, place, walk.mark(SELECTOR), each, asBranch(false, place));
  const [{ bits, type }] = node.members[0].fields;
  const isThere = walk.isSound || (walk.hasByte && !bits && type.size === 1);
  return and(isThere || not(isTagCut(node, place)), found);
}

function contentFits(node: IfNode, place: Place, walk: Walk): Expr {
  // A number, as engines test a boolean that has been passed to a function slowly.
  const mark = (isThere: number): Expr => marksPresence(node) && assign(walk.mark(SELECTOR), isThere);
  return choose(
    evaluateTest(node.formula, place),
    sequence([mark(1)], asBranch(fits(node.content, place, within(walk, IN_VALUE)), place)),
    sequence([mark(0), assign(walk.end, place.at)], true),
  );
}

/** Whether the value ends by `outer.end`, which it must not start after. If so, its end and its marks are set. */
function fits(type: Node, outer: Place, walk: Walk): Expr {
  if (!hasMarks(type)) return endsAt(walk, outer, measurePart(type, outer));
  const [node, place] = enter(type, rooted(type, outer));
  // As in the functions that measure these two.
  const inFormat = { ...place, isInFormat: place.isInFormat || isFormat(node) };
  switch (node.kind) {
    case "struct":
      return structFits(node, inFormat, walk);
    case "tagged":
      return memberFits(node, inFormat, walk);
    case "switch":
      return caseFits(node, place, walk);
    default:
      return contentFits(node as IfNode, place, walk);
  }
}

export interface Measured {
  /** Whether the value is whole. It may throw, as `measure` does. */
  readonly isWhole: Expr;
  readonly marks: Marks;
}

function measure(
  node: Node,
  place: Place,
  walk: Omit<Walk, "mark">,
): [isWhole: Expr, marks: Map<string, Name>] {
  const marks = new Map<string, Name>();
  const mark = (key: string): Name => marks.get(key) ?? marks.set(key, place.scope.temp()).get(key)!;
  return [fits(node, { ...place, known: undefined }, { ...walk, mark }), marks];
}

/** Measures a value that starts no later than `place.end`, into `end`. */
export function measureMarked(node: Node, place: Place, end: Name, known: Known = {}): Measured {
  const [isWhole, marks] = measure(node, place, { ...known, end });
  // Engines keep a variable in a register only if it is a number whichever way the code has gone.
  const hasBranches = markKeys(node).some((key) => key.endsWith(SELECTOR));
  const zeroes = [...marks].flatMap(([key, each]) =>
    hasBranches && key !== SELECTOR ? assign(each, 0) : [],
  );
  return { isWhole: sequence(zeroes, isWhole), marks };
}

/** Code that finds the marks of a value that has just been measured without them, and those marks. */
export function findMarks(node: Node, place: Place): [code: Expr[], marks: Marks] {
  if (markKeys(node).length === 0) return [[], NO_MARKS];
  const { isWhole, marks } = measureMarked(node, place, place.scope.temp(), {
    isSound: true,
    isEndKnown: true,
  });
  return [[requireWhole(isWhole, () => runtime(place, "moved", place.path))], marks];
}

/** Code that runs a test, and `refusal` if it fails. */
export function requireWhole(isWhole: Expr, refusal: () => Expr): Expr {
  const steps = stepsOf(isWhole);
  return steps ? sequence(steps.slice(0, -1), steps.at(-1) ?? 0) : orElse(isWhole, refusal());
}

/** As `Emitter.measure`, but on the spot for a value that is whole. */
export function measureQuickly(node: Node, place: Place): Offset {
  const measured = place.scope.emit.measure(node, place);
  if (!hasMarks(node) || place.isRare) return measured;
  const end = place.scope.temp();
  return choose(measure(node, place, { end })[0], end, measured);
}

/** As `fit`, with the marks. */
export function fitMarked(node: Node, place: Place): [steps: Expr[], place: Place, marks: Marks] {
  if (!hasMarks(node)) return [...fit(node, place), NO_MARKS];
  const end = place.scope.temp();
  const { isWhole, marks } = measureMarked(node, place, end);
  // What measuring throws by itself has to be worded as it is in a getter.
  const refusal = (): Expr =>
    sequence([measureAnew(node, { ...place, known: undefined })], refuseUnfit(node, place));
  return [[requireWhole(isWhole, refusal)], { ...place, end }, marks];
}
