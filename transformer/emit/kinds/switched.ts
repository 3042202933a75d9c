import { assign, concat, get, invoke, object, op, sequence } from "../../code/expressions.js";
import { constant, when } from "../../code/statements.js";
import type { Code, Expr, Name, Offset } from "../../code/tree.js";
import { casesOf } from "../../layout/alternatives.js";
import type { Node, SwitchNode } from "../../layout/model.js";
import { blameContent } from "../formats/enclosed.js";
import { expect, reach } from "../formats/output.js";
import { isSolving } from "../formats/solve.js";
import { INSPECTOR, isToured, reached, tourPart, traced } from "../formats/tour.js";
import { outlinePut, outlineSteps, OUTPUT } from "../outline.js";
import { runtime, VALUE, valuePlace } from "../place.js";
import { fromJson } from "../scalar-access.js";
import type { Kind, Place } from "../types.js";
import {
  chooseType,
  CHOSEN,
  findCase,
  keyOfCase,
  keysOf,
  measureCase,
  MOST_INLINED,
  ofCase,
  showKeys,
  whenType,
} from "./cases.js";
import { orSoleValue } from "./fields-check.js";
import { requireObject } from "./struct.js";
import { chosenIn, newView } from "./switched-view.js";

type Build<Result> = (type: Node, place: Place) => Result;

/** Runs the code that `build` gives for the case that is stored. */
function inStoredCase(verb: string, node: SwitchNode, place: Place, build: Build<Code>): Code {
  const index = place.scope.temp();
  const branch = (chosen: Name, inner: Place): Code =>
    whenType(node, chosen, inner, (type) => build(type, inner));
  return [
    assign(index, findCase(node, place)),
    node.cases.length <= MOST_INLINED
      ? branch(index, place)
      : outlineSteps(verb, casesOf(node), place, (inner) => branch(CHOSEN, inner), [[CHOSEN, index]]),
  ];
}

/** What `build` makes of a variable with the index of the case that is stored. */
function withStoredCase(node: SwitchNode, place: Place, build: (index: Name) => Expr): Expr {
  const index = place.scope.temp();
  return sequence([assign(index, findCase(node, place))], build(index));
}

function putCase(node: SwitchNode, index: Name, given: Name, place: Place, output: Name): Code {
  return whenType(node, index, place, (type) => {
    const value = place.scope.name("v");
    return [
      constant(value, orSoleValue(type, get(given, "value"), place)),
      place.scope.emit.put(type, value, { ...valuePlace(place), isRare: true }, output),
    ];
  });
}

export const switched: Kind<SwitchNode> = {
  read: newView,

  decode: (node, place) =>
    withStoredCase(node, place, (index) => {
      const value = ofCase("decode", node, index, place, (type, inner) =>
        inner.scope.emit.decode(type, valuePlace(inner)),
      );
      return object({ case: keyOfCase(node, index, place), value });
    }),

  put(node, given, place, output) {
    const [key, index] = [place.scope.name("key"), place.scope.name("index")];
    // A case that fills in a field of the struct has to be written where the struct is.
    const isInlined =
      node.cases.length <= MOST_INLINED || (place.solve && node.cases.some(({ type }) => isSolving(type)));
    return [
      requireObject(given, place),
      constant(key, get(given, "case")),
      constant(index, invoke(keysOf(node, place), "indexOf", key)),
      when(
        op(index, "<", 0),
        runtime(place, "range", concat(place.path, ".case"), key, showKeys(node.cases)),
      ),
      reach(output, place.at),
      expect(output, key),
      place.solve?.(node.formula, { of: "case", cases: node.cases, index }, place),
      isInlined
        ? putCase(node, index, given, place, output)
        : outlinePut(
            casesOf(node),
            given,
            place,
            output,
            (inner) => putCase(node, CHOSEN, VALUE, inner, OUTPUT),
            [[CHOSEN, index]],
          ),
    ];
  },

  write(node, given, place) {
    const [view, index] = [place.scope.name("view"), place.scope.name("index")];
    const value = chooseType(node, index, place, (type) => fromJson(type, get(given, "value"), place));
    return [
      requireObject(given, place),
      constant(view, newView(node, place)),
      constant(index, chosenIn(view)),
      assign(get(view, "case"), get(given, "case")),
      assign(get(view, "value"), value),
    ];
  },

  tour: (node, place, tour) =>
    withStoredCase(node, place, (index) => {
      const key = keyOfCase(node, index, place);
      const report =
        tour === "inspect" ? invoke(INSPECTOR, "chosen", key) : traced(key, node.formula, place, tour);
      const end = isToured(casesOf(node), tour)
        ? ofCase(tour, node, index, place, (type, inner) => tourPart("value", type, valuePlace(inner), tour))
        : reached(place, measureCase(node, index, place), false);
      return sequence([report], end);
    }) as Offset,

  measure: (node, place) => withStoredCase(node, place, (index) => measureCase(node, index, place)) as Offset,

  // A case that is too large as a whole is put down to the field, and one that is cut inside to its part.
  blame: (node, place) =>
    inStoredCase("blame", node, place, (type, inner) =>
      blameContent(type, type.size === undefined ? valuePlace(inner) : inner),
    ),

  flipReads: () => false,

  walk: (node, place, pass) =>
    inStoredCase(pass, node, place, (type, inner) => inner.scope.emit.walk(type, valuePlace(inner), pass)),
};
