// The code behind a run-time `Layout`: the few primitives from which the runtime derives all of its methods.
// `runtime/support/layout-code.ts` says what each must do.
import { call, isInstance, name, object } from "../code/expressions.js";
import { block, constant, method, returns, when } from "../code/statements.js";
import { isSame, type Code, type Expr, type Member, type Name, type Text } from "../code/tree.js";
import { identityOf } from "../layout/identity.js";
import type { Node } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { suitsBytes } from "../layout/operations.js";
import { endianRule, unordered } from "../layout/queries.js";
import { ITEM_PARAMETERS, numbersOf } from "./kinds/list-object.js";
import { REVISION } from "./module.js";
import { probe } from "./numbers.js";
import { blamePart } from "./open.js";
import { checkMagic } from "./operations/decode.js";
import { flipPass } from "./operations/flip.js";
import { functionBody, nameFor, withHelpers } from "./outline.js";
import { AT, DATA, END, INDEX, LITTLE, parameterPlace, PATH, VALUE } from "./place.js";
import { shapeCode } from "./shape-code.js";
import type { Backing, Emitter, Place, Scope } from "./types.js";

/** Adds the code of one primitive, given a way to get its place in each kind of memory. */
type Build = (placeIn: (backing: Backing) => Place, scope: Scope) => Code;

const ROOM = name("room");
const AT_PLACE = [DATA, AT, END, LITTLE];

/** Code for whichever kind of memory `DATA` is. */
function onEither(build: (backing: Backing) => Code): Code {
  const [view, bytes] = [block(build("view")), block(build("bytes"))];
  return isSame(view, bytes) ? view : when(isInstance(DATA, "DataView"), view, bytes);
}

/** Checks `VALUE` once, and stores it in either kind of memory. */
function write(node: Node, place: Place): Code {
  const checks: Code[] = [];
  const prepared = place.scope.emit.prepare(node, VALUE, place, checks, "unrolled");
  const store = (backing: Backing): Code =>
    prepared.commit({ backing, data: DATA, at: AT, known: "present" });
  const { size } = node;
  if (size === undefined)
    return [checks, constant(DATA, call(ROOM, prepared.size)), onEither(store), returns(prepared.size)];
  // The value's getters have run since the bounds were checked.
  return [checks, onEither((backing) => [size > 0 && probe({ ...place, backing }, size), store(backing)])];
}

function primitives(emit: Emitter, node: Node): Member[] {
  const members: Member[] = [];
  const add = (key: string, parameters: Name[], build: Build, path: Text = node.name): void => {
    const body = functionBody(emit, (outer) => {
      const scope = withHelpers(outer, node);
      return build((backing) => parameterPlace(scope, backing, path), scope);
    });
    if (body.length > 0) members.push(method(key, parameters, body));
  };
  /** As `add`, for code that is given what `view` is: a Uint8Array only if the layout suits one. */
  const onOpened =
    (build: (place: Place) => Code): Build =>
    (placeIn) =>
      suitsBytes(node) ? onEither((backing) => build(placeIn(backing))) : build(placeIn("view"));
  const onAny =
    (build: (place: Place) => Code): Build =>
    (placeIn) =>
      onEither((backing) => build(placeIn(backing)));
  const decodeIn =
    (backing: Backing): Build =>
    (placeIn) =>
      returns(emit.decode(node, { ...placeIn(backing), known: "present" }));
  // These two also serve the items of `list`, whose paths end in an index.
  const indexed = call(emit.module.runtime("pathTo"), PATH, INDEX);

  add(
    "read",
    ITEM_PARAMETERS,
    onOpened((place) => returns(emit.read(node, place))),
    indexed,
  );
  // Two functions, so that each is small enough for engines to inline.
  add("decode", AT_PLACE, decodeIn("view"));
  if (suitsBytes(node)) add("decodeBytes", AT_PLACE, decodeIn("bytes"));
  add("validate", AT_PLACE, (placeIn) => emit.walk(node, placeIn("view"), "validate"));
  add("flip", AT_PLACE, (placeIn) => emit.walk(node, placeIn("bytes"), flipPass(node)));
  if (node.size === undefined) {
    add("write", [VALUE, AT, LITTLE, ROOM], (placeIn) => write(node, placeIn("view")));
    add(
      "measure",
      ITEM_PARAMETERS,
      onAny((place) => returns(emit.measure(node, place))),
      indexed,
    );
    add(
      "blame",
      AT_PLACE,
      onAny((place) => blamePart(node, place)),
    );
    add(
      "checkMagic",
      AT_PLACE,
      onOpened((place) => checkMagic(node, place)),
    );
  } else {
    add("write", [VALUE, DATA, AT, LITTLE], (placeIn) => write(node, placeIn("view")));
    add("fill", AT_PLACE, (placeIn) => emit.walk(node, placeIn(suitsBytes(node) ? "bytes" : "view"), "fill"));
  }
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
    const isVariable = node.size === undefined;
    const facts = {
      id: identityOf(node),
      revision: REVISION,
      shape: shapeCode(module, node),
      endianRule: endianRule(node),
      minSize: isVariable ? node.minSize : undefined,
      takesRest: node.takesRest || undefined,
      flipReads: emit.flipReads(node) || undefined,
      isUtf8: (node.kind === "text" && node.takesRest && node.encoding === "utf8") || undefined,
      numbers: numbersOf(node),
      item: itemLayout(emit, node),
    };
    return call(
      module.runtime(isVariable ? "variableLayout" : "fixedLayout"),
      object(facts, primitives(emit, node)),
    );
  });
}
