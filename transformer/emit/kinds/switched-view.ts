// The class behind the `{ case, value }` that a `Switch` reads as.
import { array, call, concat, construct, get, invoke, name, object, op } from "../../code/expressions.js";
import { returns, when } from "../../code/statements.js";
import type { Code, Expr, Member } from "../../code/tree.js";
import { casesOf } from "../../layout/alternatives.js";
import { identityOf } from "../../layout/identity.js";
import type { SwitchNode } from "../../layout/model.js";
import { mayBeStruct } from "../../layout/queries.js";
import { contextIn, contextObject, keysFor, VIEW_CONTEXT } from "../context.js";
import { REVISION } from "../module.js";
import { functionBody, nameFor } from "../outline.js";
import { runtime, valuePlace } from "../place.js";
import type { Backing, Emitter, Place } from "../types.js";
import { THIS, V, viewConstructor } from "../view-class.js";
import { chooseType, findCase, keyOfCase, whenType } from "./cases.js";

/** The index of a view's case. */
export function chosenIn(view: Expr): Expr {
  return get(get(view, VIEW_CONTEXT), "chosen");
}

function keepCase(stored: Expr, place: Place): Code {
  const expected = op(
    invoke(name("JSON"), "stringify", stored),
    "+",
    ", since a write in place must keep the case: use encode for another",
  );
  return when(op(V, "!==", stored), runtime(place, "range", concat(place.path, ".case"), V, expected));
}

/** Its context also holds the index of the case, and its path. */
function viewClass(emit: Emitter, node: SwitchNode, backing: Backing): Expr {
  const context = get(THIS, VIEW_CONTEXT);
  const index = chosenIn(THIS);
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
      accessor("setter", "case", (place) => keepCase(keyOfCase(node, index, place), place)),
      accessor("getter", "value", (place) =>
        returns(chooseType(node, index, place, (type) => emit.read(type, valuePlace(place)))),
      ),
      accessor("setter", "value", (place) =>
        whenType(node, index, place, (type) => emit.write(type, V, { ...valuePlace(place), isRare: true })),
      ),
    ];
    const type = object({
      id: identityOf(node),
      revision: REVISION,
      name: "Switch",
      isSwitch: true,
      bytes: backing === "bytes" || undefined,
      fields: array(["case", "value"]),
      framed: mayBeStruct(node) ? array(["value"]) : undefined,
    });
    return call(emit.module.runtime("shareFormat"), { kind: "class", members }, type);
  });
}

export function newView(node: SwitchNode, place: Place, chosen = findCase(node, place)): Expr {
  const { data, at, end, little, path, scope } = place;
  const cases = casesOf(node);
  const context = contextObject(keysFor(cases), place, { chosen, path });
  return construct(viewClass(scope.emit, cases, place.backing), data, at, end, little, context);
}
