import { concat, sequence } from "../../code/expressions.js";
import { compare, plus } from "../../code/offsets.js";
import { constant, when } from "../../code/statements.js";
import type { Code, Compound, Name, Offset } from "../../code/tree.js";
import type { CountedNode, ListNode, Node } from "../../layout/model.js";
import { hasFormulas, isFormat } from "../../layout/needs.js";
import { isPlainNumber } from "../../layout/numbers.js";
import { expect, putPrepared, reach, rewrite } from "../formats/output.js";
import { inspected, isToured, reached, traced } from "../formats/tour.js";
import {
  asLength,
  endOfPrefix,
  evaluateLength,
  measurePrefixed,
  readLength,
  withoutWrapping,
} from "../lengths.js";
import { OF_ONE_VALUE, runtime, shift } from "../place.js";
import { hasStatedSize } from "../segments.js";
import type { Kind, Place, Prepared } from "../types.js";
import { overwrite } from "../write.js";
import { decodeItems } from "./list-decode.js";
import { isShownWhole, putItems, tourItems } from "./list-format.js";
import { blameItems, measureItems } from "./list-walks.js";

export function contentPlace({ prefix }: CountedNode, place: Place): Place {
  return { ...place, at: prefix ? endOfPrefix(prefix, place) : place.at, ...OF_ONE_VALUE };
}

/** The number of bytes or items. */
function countOf(node: CountedNode, place: Place): Offset {
  const { prefix, formula } = node;
  return prefix
    ? readLength(prefix, { ...place, end: contentPlace(node, place).at })
    : evaluateLength(formula!, place);
}

/** As `contentPlace`, with the count if the items' bytes cannot give it. */
export function countedPlace(node: CountedNode, place: Place): Place {
  const mayBeEmpty = node.content.kind === "list" && node.content.item.minSize === 0;
  return { ...contentPlace(node, place), count: mayBeEmpty ? countOf(node, place) : undefined };
}

function measureContent({ content }: CountedNode, place: Place, count: Offset): Offset {
  return content.kind === "list" ? measureItems(content, place, count) : plus(place.at, count);
}

/** Checks that a prefix can hold `count`. */
export function preparePrefix(prefix: Node, count: Offset, place: Place, checks: Code[]): Prepared {
  const value = asLength(prefix, count);
  const isHeld = typeof value === "object" && value.kind === "name";
  const length = isHeld ? value : { ...place.scope.name("length"), bounds: (count as Compound).bounds };
  if (!isHeld) checks.push(constant(length, value));
  const prefixPlace = { ...place, path: concat(place.path, ".length") };
  return place.scope.emit.prepare(withoutWrapping(prefix), length, prefixPlace, checks);
}

/** A list with formulas in its items, after its count. */
function putPrefixed(node: CountedNode, value: Name, place: Place, output: Name): Code {
  const checks: Code[] = [];
  const prefix = preparePrefix(
    node.prefix!,
    runtime(place, "count", value, undefined, place.path),
    place,
    checks,
  );
  const content = { ...place, at: plus(place.at, prefix.size), ...OF_ONE_VALUE };
  return [
    checks,
    reach(output, content.at),
    prefix.commit({ ...place, known: "present" }),
    putItems(node.content, node.content as ListNode, value, content, output),
  ];
}

export const counted: Kind<CountedNode> = {
  read: (node, place) => place.scope.emit.read(node.content, countedPlace(node, place)),

  decode(node, place) {
    const { content, prefix } = node;
    const inner = countedPlace(node, place);
    // Such a list needs none of the code for long ones.
    const isShort = prefix?.size === 1 && content.kind === "list" && isPlainNumber(content.item);
    return isShort ? decodeItems(content, inner, 255) : place.scope.emit.decode(content, inner);
  },

  prepare(node, value, place, checks) {
    const content = place.scope.emit.prepare(node.content, value, place, checks);
    if (!node.prefix) return content;
    const prefix = preparePrefix(node.prefix, content.count!, place, checks);
    return {
      size: plus(content.size, prefix.size),
      commit: (address) => [prefix.commit(address), content.commit(shift(address, prefix.size))],
    };
  },

  put(node, value, place, output) {
    const { content, formula } = node;
    if (!formula) return putPrefixed(node, value, place, output);
    const solve = (length: Offset): Code => place.solve?.(formula, { of: "length", length }, place);
    const inner = { ...place, ...OF_ONE_VALUE };
    if (content.kind !== "list" || !hasFormulas(content)) {
      const [code, count] = putPrepared(content, value, inner, output);
      return [code, expect(output, count), solve(count!)];
    }
    // The items' own formulas may read the count, so it is filled in first.
    const count = place.scope.name("count");
    return [
      constant(count, runtime(place, "count", value, undefined, place.path)),
      reach(output, place.at),
      expect(output, count),
      solve(count),
      putItems(content, content, value, inner, output),
    ];
  },

  write(node, value, place) {
    const { content, formula } = node;
    // `overwrite` would check a formula as if nothing held this value.
    if (hasFormulas(content) || isFormat(node)) return rewrite(node, value, place, place.end);
    // Only items that vary in size can fill the same bytes in another number.
    const needsCount = formula && content.kind === "list" && content.item.size === undefined;
    return overwrite(
      node,
      value,
      needsCount ? { ...place, statedLength: evaluateLength(formula, place) } : place,
    );
  },

  tour(node, place, tour) {
    const { content, prefix, formula } = node;
    const inner = contentPlace(node, place);
    const checkPrefix = prefix && reached(place, inner.at, false);
    const count = (
      formula ? traced(countOf(node, place), formula, place, tour) : countOf(node, place)
    ) as Offset;
    if (content.kind === "list" && isToured(content, tour) && !isShownWhole(content, tour))
      return sequence([checkPrefix], tourItems(content, content, inner, tour, { count })) as Offset;
    const end = sequence(
      [checkPrefix],
      reached(place, measureContent(node, inner, count), hasStatedSize(node)),
    ) as Offset;
    return tour === "inspect" ? inspected(node, place, end) : end;
  },

  measure(node, place) {
    const inner = { ...place, ...OF_ONE_VALUE };
    if (!node.prefix) return measureContent(node, inner, countOf(node, place));
    return measurePrefixed(node.prefix, place, (at, count) => measureContent(node, { ...inner, at }, count));
  },

  blame(node, place) {
    const inner = contentPlace(node, place);
    const { content } = node;
    return (
      content.kind === "list" &&
      content.item.size === undefined &&
      when(compare(inner.at, "<=", place.end), blameItems(content, inner, countOf(node, place)))
    );
  },

  flipReads: () => true,

  walk(node, place, pass) {
    const { emit } = place.scope;
    const inner = countedPlace(node, place);
    return [
      node.prefix && emit.walk(node.prefix, { ...place, end: inner.at }, pass),
      emit.walk(node.content, inner, pass),
    ];
  },
};
