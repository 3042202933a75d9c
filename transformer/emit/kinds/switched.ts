import {
  array,
  assign,
  call,
  concat,
  construct,
  get,
  invoke,
  name,
  object,
  op,
  sequence,
} from "../../code/expressions.js";
import { constant, returns, when } from "../../code/statements.js";
import type { Code, Expr, Member, Name, Offset } from "../../code/tree.js";
import { identityOf } from "../../layout/identity.js";
import type { Case, SwitchNode } from "../../layout/model.js";
import { valueTypeOf } from "../../layout/queries.js";
import { contextIn, contextObject, keysFor, VIEW_CONTEXT } from "../context.js";
import { blameContent } from "../formats/enclosed.js";
import { expect, reach } from "../formats/output.js";
import { INSPECTOR, tourPart, traced } from "../formats/tour.js";
import { REVISION } from "../module.js";
import { functionBody, nameFor } from "../outline.js";
import { runtime } from "../place.js";
import { fromJson } from "../scalar-access.js";
import type { Backing, Emitter, Kind, Place } from "../types.js";
import { THIS, V, viewConstructor } from "../view-class.js";
import { chooseCase, findCase, keyOfCase, keysOf, showKeys, whenCase } from "./cases.js";
import { soleValue } from "./scalar.js";
import { requireObject } from "./struct.js";

function valuePlace(place: Place): Place {
  return { ...place, path: concat(place.path, ".value") };
}

/** What `build` gives for the case that is stored. It is also given a variable with the index of that. */
function ofStoredCase(node: SwitchNode, place: Place, build: (index: Name) => Expr): Expr {
  const index = place.scope.temp();
  return sequence([assign(index, findCase(node, place))], build(index));
}

function inStoredCase(node: SwitchNode, place: Place, build: (each: Case, index: number) => Code): Code {
  const index = place.scope.temp();
  return [assign(index, findCase(node, place)), whenCase(node, index, build)];
}

function keepCase(given: Expr, stored: Expr, place: Place): Code {
  const expected = op(
    invoke(name("JSON"), "stringify", stored),
    "+",
    ", since a write in place must keep the case: use encode for another",
  );
  return when(
    op(given, "!==", stored),
    runtime(place, "range", concat(place.path, ".case"), given, expected),
  );
}

/** Declares a variable with the `value` of what is given, and runs `write` on that. */
function withValue({ type }: Case, given: Name, place: Place, write: (value: Name) => Code): Code {
  const value = place.scope.name("v");
  const taken = fromJson(type, get(given, "value"), place);
  const filledIn = soleValue(type);
  return [constant(value, filledIn === undefined ? taken : op(taken, "??", filledIn)), write(value)];
}

/** The class of `{ case, value }`. Its context also holds the index of the case, and its path. */
function viewClass(emit: Emitter, node: SwitchNode, backing: Backing): Expr {
  const context = get(THIS, VIEW_CONTEXT);
  const index = get(context, "chosen");
  const accessor = (kind: "getter" | "setter", key: string, build: (place: Place) => Code): Member => {
    const [data, at, end, little] = ["$data", "$offset", "$end", "$little"].map((each) => get(THIS, each));
    const place = { backing, data, at, end, little, path: get(context, "path"), context: contextIn(context) };
    const body = functionBody(emit, (scope) => build({ ...place, scope }), {
      native: get(THIS, "$native"),
      sharesLoads: true,
    });
    return { kind, key, parameters: kind === "setter" ? [V] : [], body };
  };
  return emit.module.lazy(`class ${identityOf(node)} ${backing}`, `${nameFor("", node, backing)}View`, () => {
    const members = [
      viewConstructor(node, { isVariable: true, isDynamic: true, hasContext: true }),
      accessor("getter", "case", (place) => returns(keyOfCase(node, index, place))),
      accessor("setter", "case", (place) => keepCase(V, keyOfCase(node, index, place), place)),
      accessor("getter", "value", (place) =>
        returns(chooseCase(node, index, ({ type }) => emit.read(type, valuePlace(place)))),
      ),
      accessor("setter", "value", (place) =>
        whenCase(node, index, ({ type }) => emit.write(type, V, valuePlace(place))),
      ),
    ];
    const type = object({
      id: identityOf(node),
      revision: REVISION,
      name: "Switch",
      bytes: backing === "bytes" || undefined,
      fields: array(["case", "value"]),
      nested: node.cases.every((each) => valueTypeOf(each.type).kind === "struct")
        ? array(["value"])
        : undefined,
    });
    return call(emit.module.runtime("shareFormat"), { kind: "class", members }, type);
  });
}

export const switched: Kind<SwitchNode> = {
  read(node, place) {
    const { data, at, end, little, path, scope } = place;
    const context = contextObject(keysFor(...node.cases.map(({ type }) => type)), place, {
      chosen: findCase(node, place),
      path,
    });
    return construct(viewClass(scope.emit, node, place.backing), data, at, end, little, context);
  },

  decode: (node, place) =>
    ofStoredCase(node, place, (index) => {
      const value = chooseCase(node, index, ({ type }) => place.scope.emit.decode(type, valuePlace(place)));
      return object({ case: keyOfCase(node, index, place), value });
    }),

  put(node, given, place, output) {
    const [key, index] = [place.scope.name("key"), place.scope.name("index")];
    const put = (each: Case): Code => [
      place.solve?.(node.formula, { of: "case", key: each.key }, place),
      withValue(each, given, place, (value) =>
        place.scope.emit.put(each.type, value, valuePlace(place), output),
      ),
    ];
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
      whenCase(node, index, put),
    ];
  },

  write: (node, given, place) => [
    requireObject(given, place),
    inStoredCase(node, place, (each) => [
      keepCase(get(given, "case"), each.key, place),
      withValue(each, given, place, (value) => place.scope.emit.write(each.type, value, valuePlace(place))),
    ]),
  ],

  tour: (node, place, tour) =>
    ofStoredCase(node, place, (index) => {
      const key = keyOfCase(node, index, place);
      const report =
        tour === "inspect" ? invoke(INSPECTOR, "chosen", key) : traced(key, node.formula, place, tour);
      return sequence(
        [report],
        chooseCase(node, index, ({ type }) => tourPart("value", type, valuePlace(place), tour)),
      );
    }) as Offset,

  measure: (node, place) =>
    ofStoredCase(node, place, (index) =>
      chooseCase(node, index, ({ type }) => place.scope.emit.measure(type, valuePlace(place))),
    ) as Offset,

  // A case that is too large as a whole is put down to the field, and one that is cut inside to its part.
  blame: (node, place) =>
    inStoredCase(node, place, ({ type }) =>
      blameContent(type, type.size === undefined ? valuePlace(place) : place),
    ),

  flipReads: () => false,

  walk: (node, place, pass) =>
    inStoredCase(node, place, ({ type }) => place.scope.emit.walk(type, valuePlace(place), pass)),
};
