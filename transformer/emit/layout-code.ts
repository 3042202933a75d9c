// The code behind a run-time `Layout`: a few methods and primitives, from which the runtime derives the others.
// `runtime/support/layout-code.ts` says what each must do.
import { call, choose, isInstance, object, op, UNDEFINED } from "../code/expressions.js";
import { bounded } from "../code/offsets.js";
import { method, returns } from "../code/statements.js";
import type { Code, Expr, Member, Text } from "../code/tree.js";
import { identityOf } from "../layout/identity.js";
import type { Node } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { suitsBytes } from "../layout/operations.js";
import { endianRule, itemProblem, unordered } from "../layout/queries.js";
import { ITEM_PARAMETERS, numbersOf } from "./kinds/list-object.js";
import { layoutMethods, onEither } from "./layout-methods.js";
import { REVISION } from "./module.js";
import { checkMagic } from "./operations/decode.js";
import { flipPass } from "./operations/flip.js";
import { functionBody, nameFor } from "./outline.js";
import { AT, DATA, END, INDEX, itemPath, LITTLE, parameterPlace, PATH } from "./place.js";
import { shapeCode } from "./shape-code.js";
import type { Backing, Emitter, Place } from "./types.js";

function primitives(emit: Emitter, node: Node): Member[] {
  const members: Member[] = [];
  const add = (key: string, backing: Backing, build: (place: Place) => Code, path?: Text): void => {
    const body = functionBody(emit, (scope) => build(parameterPlace(scope, backing, path ?? node.name)));
    if (body.length > 0)
      members.push(method(key, path === undefined ? [DATA, AT, END, LITTLE] : ITEM_PARAMETERS, body));
  };
  const ofItem = itemPath(PATH, INDEX);
  const isBytes = suitsBytes(node) && isInstance(DATA, "Uint8Array");
  const read = (place: Place): Code =>
    onEither(isBytes, (backing) => returns(emit.read(node, { ...place, backing })));

  add("read", "view", read, choose(op(INDEX, "===", UNDEFINED), PATH, ofItem));
  if (node.size !== undefined)
    add("fill", suitsBytes(node) ? "bytes" : "view", (place) => emit.walk(node, place, "fill"));
  else if (!itemProblem(node))
    add("measureItem", "view", (place) => returns(emit.measure(node, place)), ofItem);
  add("checkMagic", "view", (place) => checkMagic(node, { ...place, at: bounded(AT, 0) }));
  add("validate", "view", (place) => emit.walk(node, { ...place, known: "present" }, "validate"));
  add("flip", "bytes", (place) => emit.walk(node, place, flipPass(node)));
  return members;
}

/** The layout of a list's items. Those of a `Big<List<T>>` are big-endian too. */
function itemLayout(emit: Emitter, node: Node): Expr | undefined {
  const inner = unordered(node);
  const list = inner.kind === "counted" ? inner.content : inner;
  if (list.kind !== "list") return undefined;
  const takesOrder = node.kind === "ordered" && endianRule(list.item) !== "fixed";
  return emit.layout(takesOrder ? nodes.ordered(node.order, list.item) : list.item);
}

export function layoutValue(emit: Emitter, node: Node): Expr {
  const { module } = emit;
  return module.lazy(`layout ${identityOf(node)}`, `${nameFor("", node)}Layout`, () => {
    const facts = {
      id: identityOf(node),
      revision: REVISION,
      shape: shapeCode(module, node),
      endianRule: endianRule(node),
      minSize: node.size === undefined ? node.minSize : undefined,
      takesRest: node.takesRest || undefined,
      needsView: !suitsBytes(node) || undefined,
      flipReads: emit.flipReads(node) || undefined,
      isUtf8: (node.kind === "text" && node.takesRest && node.encoding === "utf8") || undefined,
      numbers: numbersOf(node),
      item: itemLayout(emit, node),
      methods: layoutMethods(emit, node),
    };
    return call(module.runtime("deriveLayout"), object(facts, primitives(emit, node)));
  });
}
