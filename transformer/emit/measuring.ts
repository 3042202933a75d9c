// Measures a value on the spot, and sets its marks. For `{ kind: u8; name: Str<u8>; body: Switch<"kind", { 1: A; 2: B }> }`:
//
//   at + 2 <= limit && (start1 = at + 2 + data.getUint8(at + 1), start1 <= limit) && (selector = <the case>, <A or B fits>)
//
// The test only says whether the value is whole. Where it is not, `measure` is left to say what is wrong.
import { and, assign, choose, not, op, orElse, sequence } from "../code/expressions.js";
import { plus } from "../code/offsets.js";
import { isSame, type Expr, type Name, type Offset } from "../code/tree.js";
import { typesOfCases } from "../layout/alternatives.js";
import type { IfNode, Node, StructNode, SwitchNode, TaggedNode } from "../layout/model.js";
import { isFormat } from "../layout/needs.js";
import { unordered } from "../layout/queries.js";
import { rooted } from "./context.js";
import { fit, refuseUnfit } from "./formats/enclosed.js";
import { measureAnew } from "./formats/growth.js";
import { evaluateTest } from "./formulas/evaluate.js";
import { findCase, isAmong, measureCase, MOST_INLINED } from "./kinds/cases.js";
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
import { enter, runtime, valuePlace } from "./place.js";
import { endOfSegment, hasStatedSize } from "./segments.js";
import type { Place } from "./types.js";

interface Walk {
  /** Gives the variable for a key. */
  readonly mark: (key: string) => Name;
  /** The variable for where the value ends. */
  readonly end: Name;
  /** Whether it is known to be whole, so that no bound needs a check. */
  readonly isSound: boolean;
}

function within(walk: Walk, prefix: string, end = walk.end): Walk {
  return { ...walk, end, mark: (key) => walk.mark(prefix + key) };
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
  return isSound || op(offset, "<=", place.end);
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

function structFits(node: StructNode, place: Place, walk: Walk): Expr {
  const { segments } = node;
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
  const finding = assign(selector, findCase(node, place));
  if (!marksCases(node)) return sequence([finding], endsAt(walk, place, measureCase(node, selector, place)));
  const inner = { ...valuePlace(place), isInFormat: place.isInFormat || node.cases.length > MOST_INLINED };
  const branches = typesOfCases(node).map(([type, indices]) => ({
    test: isAmong(selector, indices),
    value: asBranch(fits(type, inner, within(walk, IN_VALUE)), place),
  }));
  const last = branches.pop()!.value;
  return sequence(
    [finding],
    branches.reduceRight((others, { test, value }) => choose(test, value, others), last),
  );
}

function memberFits(node: TaggedNode, place: Place, walk: Walk): Expr {
  const each = (member: StructNode): Expr => asBranch(fits(member, place, walk), place);
  const found = selectMember(node, place, walk.mark(SELECTOR), each, asBranch(false, place));
  return and(walk.isSound || not(isTagCut(node, place)), found);
}

function contentFits(node: IfNode, place: Place, walk: Walk): Expr {
  const holds = evaluateTest(node.formula, place);
  return choose(
    marksPresence(node) ? assign(walk.mark(SELECTOR), holds) : holds,
    asBranch(fits(node.content, place, within(walk, IN_VALUE)), place),
    sequence([assign(walk.end, place.at)], true),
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
  end: Name,
  isSound: boolean,
): [isWhole: Expr, marks: Map<string, Name>] {
  const marks = new Map<string, Name>();
  const mark = (key: string): Name => marks.get(key) ?? marks.set(key, place.scope.temp()).get(key)!;
  return [fits(node, { ...place, known: undefined }, { mark, end, isSound }), marks];
}

/** Measures a value that starts no later than `place.end`, into `end`. With `isSound`, it has been measured before. */
export function measureMarked(node: Node, place: Place, end: Name, isSound = false): Measured {
  const [isWhole, marks] = measure(node, place, end, isSound);
  // Engines keep a variable in a register only if it is a number whichever way the code has gone.
  const hasBranches = markKeys(node).some((key) => key.endsWith(SELECTOR));
  const zeroes = [...marks].flatMap(([key, each]) =>
    hasBranches && key !== SELECTOR ? assign(each, 0) : [],
  );
  return { isWhole: sequence(zeroes, isWhole), marks };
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
  return choose(measure(node, place, end, false)[0], end, measured);
}

/** As `fit`, with the marks. */
export function fitMarked(node: Node, place: Place): [steps: Expr[], place: Place, marks: Marks] {
  if (!hasMarks(node)) return [...fit(node, place), NO_MARKS];
  const end = place.scope.temp();
  const { isWhole, marks } = measureMarked(node, place, end);
  return [[requireWhole(isWhole, () => refuseUnfit(node, place))], { ...place, end }, marks];
}
