import { and, assign, concat, get, invoke, name, op, or, sequence } from "../../code/expressions.js";
import { compare, minus, plus } from "../../code/offsets.js";
import { arrow, constant, returns, when } from "../../code/statements.js";
import type { Code, Expr, Name, Offset } from "../../code/tree.js";
import { readsRest, type Formula } from "../../layout/formula/terms.js";
import { hasOptionalTerminator, isDelimited } from "../../layout/kinds/delimited.js";
import type { Node, SizedNode } from "../../layout/model.js";
import { keysFor, within } from "../context.js";
import { keepingEnd, measureTerminated, tourTerminated, trimmed } from "../formats/delimiters.js";
import { fit } from "../formats/enclosed.js";
import { endOfOutput, expect, reach, rewrite, UNKNOWN_LIMIT } from "../formats/output.js";
import { INSPECTOR, isToured, reached, tourApart, traced } from "../formats/tour.js";
import { asLength, endOfPrefix, evaluateLength, measurePrefixed, withoutWrapping } from "../lengths.js";
import { endOf, runtime } from "../place.js";
import type { Kind, Place } from "../types.js";
import { fixedOrRest } from "./sizing.js";

/** The place of content that starts at `at`, and may reach to `end`. */
export function inside(place: Place, at: Offset, end: Offset): Place {
  return { ...within(place, { base: at, limit: end }), at, end, known: undefined };
}

export function contentPlace(node: SizedNode, place: Place): Place {
  return inside(place, node.prefix ? endOfPrefix(node.prefix, place) : place.at, endOf(node, place));
}

/** Steps that find where the content ends within these bytes, and its place. */
function fitContent(node: SizedNode, whole: Place): [steps: Expr[], place: Place] {
  const [trimming, inner] = trimmed(node, whole);
  const [fitting, fitted] = fit(node.content, inner);
  return [[...trimming, ...fitting], fitted];
}

function valueOf(how: "read" | "decode", node: SizedNode, place: Place): Expr {
  const whole = contentPlace(node, place);
  const [steps, inner] = fitContent(node, whole);
  const value = place.scope.emit[how](node.content, inner);
  return sequence(steps, how === "read" ? keepingEnd(node, value, place, whole) : value);
}

export type PutContent = (inner: Place) => Code;

function putComputed(node: SizedNode, formula: Formula, place: Place, output: Name, put: PutContent): Code {
  const slot = place.scope.name("slot");
  const size = minus(endOfOutput(output), place.at);
  const stated = (): Expr => arrow([], returns(evaluateLength(formula, place)));
  // A length that has been given tells `$rest` within. One that is yet to be filled in gives 0, or fails.
  const limit = keysFor(node.content).includes("limit") && place.scope.name("limit");
  const room = (given: Expr): Expr =>
    // An empty value fills no bytes without its terminator, whether or not the 0 was given.
    hasOptionalTerminator(node.content) ? op(given, "??", UNKNOWN_LIMIT) : or(given, UNKNOWN_LIMIT);
  return [
    limit && constant(limit, plus(place.at, room(invoke(output, "attempt", stated())) as Offset)),
    constant(slot, expect(output)),
    put(inside(place, place.at, limit || UNKNOWN_LIMIT)),
    place.solve?.(formula, { of: "length", length: size }, place),
    invoke(output, "padTo", place.at, stated(), readsRest(formula) && !node.padding),
    assign(get(get(output, "expected"), slot), size),
  ];
}

/** The prefix is written last, in the room that its shortest form takes. */
function putPrefixed(prefix: Node, place: Place, output: Name, put: PutContent): Code {
  const { emit } = place.scope;
  const start = plus(place.at, prefix.minSize);
  const length = place.scope.name("length");
  const bytes = emit.stage(withoutWrapping(prefix), length, {
    ...place,
    path: concat(place.path, ".length"),
  });
  return [
    put(inside(place, start, UNKNOWN_LIMIT)),
    constant(length, asLength(prefix, minus(endOfOutput(output), start))),
    invoke(output, "replace", place.at, start, bytes),
  ];
}

function putFixed(size: number, value: Name, place: Place, output: Name, put: PutContent): Code {
  const end = plus(place.at, size);
  const refusal = runtime(
    place,
    "range",
    place.path,
    value,
    op(`at most ${size} bytes, not `, "+", minus(endOfOutput(output), place.at)),
  );
  return [
    put(inside(place, place.at, end)),
    when(compare(endOfOutput(output), ">", end), refusal),
    reach(output, end),
  ];
}

export function putSized(
  node: SizedNode,
  value: Name,
  place: Place,
  output: Name,
  put: PutContent = (inner) => place.scope.emit.put(node.content, value, inner, output),
): Code {
  if (node.formula) return putComputed(node, node.formula, place, output, put);
  if (node.prefix) return putPrefixed(node.prefix, place, output, put);
  if (node.size !== undefined) return putFixed(node.size, value, place, output, put);
  return put(inside(place, place.at, UNKNOWN_LIMIT));
}

function measure(node: SizedNode, place: Place, lengthOf = evaluateLength): Offset {
  if (node.terminator) return measureTerminated(node, place);
  if (node.prefix) return measurePrefixed(node.prefix, place, plus);
  return node.formula ? plus(place.at, lengthOf(node.formula, place)) : endOf(node, place);
}

export const sized: Kind<SizedNode> = {
  ...fixedOrRest,

  read: (node, place) => valueOf("read", node, place),

  decode: (node, place) => valueOf("decode", node, place),

  put: putSized,

  write(node, value, place) {
    const inner = contentPlace(node, place);
    return rewrite(node.content, value, inner, inner.end, "sized");
  },

  tour(node, place, tour) {
    const end = place.scope.temp();
    const lengthOf = (formula: Formula): Offset =>
      traced(evaluateLength(formula, place), formula, place, tour) as Offset;
    const finding = assign(
      end,
      node.terminator
        ? tourTerminated(node, place, tour)
        : measure(node, { ...place, known: undefined }, lengthOf),
    );
    const checked = reached(place, end, !node.prefix && !node.terminator);
    if (!isToured(node.content, tour) && (tour === "guard" || !node.content.takesRest))
      return sequence([finding], checked) as Offset;
    const [trimming, inner] = trimmed(node, contentPlace(node, { ...place, end }));
    if (tour !== "inspect" || isDelimited(node))
      return sequence(
        [
          finding,
          checked,
          ...trimming,
          tourApart(place, tour, place.scope.emit.tour(node.content, inner, tour)),
        ],
        end,
      ) as Offset;
    // An inspection shows as much of a cut value as there is.
    const there = invoke(name("Math"), "min", end, place.end);
    const checkPrefix = node.prefix && reached(place, inner.at, false);
    const noteCut = and(
      op(end, ">", place.end),
      invoke(INSPECTOR, "cutAt", place.end, arrow([], returns(checked))),
    );
    return sequence(
      [finding, checkPrefix, noteCut, place.scope.emit.tour(node.content, { ...inner, end: there }, tour)],
      checked,
    ) as Offset;
  },

  measure: (node, place) => measure(node, place),

  walk(node, place, pass) {
    const { emit } = place.scope;
    if (pass === "fill")
      return node.content.size !== undefined && emit.walk(node.content, contentPlace(node, place), pass);
    const [steps, inner] = fitContent(node, contentPlace(node, place));
    return [
      node.prefix && emit.walk(node.prefix, { ...place, end: inner.at }, pass),
      steps,
      emit.walk(node.content, inner, pass),
    ];
  },
};
