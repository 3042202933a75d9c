// The code behind a run-time `Layout`: a few methods and primitives, from which the runtime derives the others.
// `runtime/support/layout-code.ts` says what each must do.
import { call, choose, isInstance, object, op, property, UNDEFINED } from "../code/expressions.js";
import { bounded } from "../code/offsets.js";
import { method, returns } from "../code/statements.js";
import { isAtom, isSame, type Block, type Code, type Expr, type Member, type Text } from "../code/tree.js";
import { identityOf } from "../layout/identity.js";
import type { Node } from "../layout/model.js";
import { isFormat } from "../layout/needs.js";
import * as nodes from "../layout/nodes.js";
import { CANNOT, suitsBytes } from "../layout/operations.js";
import { endianRule, itemProblem, listOf } from "../layout/queries.js";
import { keysFor } from "./context.js";
import { ITEM_PARAMETERS, numbersOf } from "./kinds/list-object.js";
import { isDecodeDerived, layoutMethods, onEither } from "./layout-methods.js";
import { REVISION } from "./module.js";
import { checkMagic, decodeWhole, validateWhole } from "./operations/decode.js";
import { flipCannotFail, flipPass, isFlipDirect } from "./operations/flip.js";
import { functionBody, nameFor } from "./outline.js";
import { AT, DATA, END, INDEX, itemPath, LITTLE, parameterPlace, PATH, runtime } from "./place.js";
import { shapeCode } from "./shape-code.js";
import type { Backing, Emitter, Pass, Place } from "./types.js";

/** The parameters of a primitive. They are those of an outlined function, so that one can serve as it is. */
const PARAMETERS = [DATA, AT, END, PATH, LITTLE];

/** The function that a body only passes its own parameters on to, if it does no more. */
function forwardsTo(body: Block, path: string): Expr | undefined {
  const value = body.length === 1 && "value" in body[0] ? body[0].value : undefined;
  if (typeof value !== "object" || value.kind !== "call" || !isAtom(value.callee)) return undefined;
  return isSame(value.args, [DATA, AT, END, path, LITTLE].slice(0, value.args.length))
    ? value.callee
    : undefined;
}

type Build = (place: Place) => Code;

function primitives(emit: Emitter, node: Node): Member[] {
  const bodyOf = (build: Build, backing: Backing, path: Text): Block =>
    functionBody(emit, (scope) => build(parameterPlace(scope, backing, path)));
  const primitive = (key: string, backing: Backing, build: Build): Member[] => {
    const body = bodyOf(build, backing, node.name);
    const callee = forwardsTo(body, node.name);
    if (body.length === 0) return [];
    return [callee === undefined ? method(key, PARAMETERS, body) : property(key, callee)];
  };
  const isBytes = suitsBytes(node) && isInstance(DATA, "Uint8Array");
  const inEither =
    (build: Build): Build =>
    (place) =>
      onEither(isBytes, (backing) => build({ ...place, backing }));

  const read = inEither((place) => returns(emit.read(node, place)));
  const copy = inEither((place) => decodeWhole(node, place));
  const magic = inEither((place) => checkMagic(node, { ...place, at: bounded(AT, 0) }));
  const measure: Build = (place) => returns(emit.measure(node, place));
  const walk =
    (pass: Pass): Build =>
    (place) =>
      emit.walk(node, place, pass);
  const refuseFlip: Build = (place) =>
    runtime(place, "unsupported", place.path, `cannot be flipped, since ${CANNOT.flip}`);
  const ofItem = itemPath(PATH, INDEX);
  const isFixed = node.size !== undefined;
  return [
    method("read", ITEM_PARAMETERS, bodyOf(read, "view", choose(op(INDEX, "===", UNDEFINED), PATH, ofItem))),
    isFixed || itemProblem(node) || isFormat(node)
      ? []
      : method("measureItem", ITEM_PARAMETERS, bodyOf(measure, "view", ofItem)),
    isDecodeDerived(node) ? primitive("copy", "view", copy) : [],
    isFixed ? primitive("fill", suitsBytes(node) ? "bytes" : "view", walk("fill")) : [],
    primitive("checkMagic", "view", magic),
    primitive("validate", "view", (place) => validateWhole(node, place)),
    primitive("flip", "bytes", isFormat(node) ? refuseFlip : walk(flipPass(node))),
  ].flat();
}

/** The layout of a list's items. Those of a `Big<List<T>>` are big-endian too. */
function itemLayout(emit: Emitter, node: Node): Expr | undefined {
  const list = listOf(node);
  if (!list || keysFor(list.item).includes("index")) return undefined;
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
      flipCannotFail: (!isFlipDirect(emit, node) && flipCannotFail(node)) || undefined,
      isUtf8: (node.kind === "text" && node.takesRest && node.encoding === "utf8") || undefined,
      numbers: numbersOf(emit, node),
      item: itemLayout(emit, node),
      methods: layoutMethods(emit, node),
    };
    return call(module.runtime("deriveLayout"), object(facts, primitives(emit, node)));
  });
}
