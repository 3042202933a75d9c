// The methods of a `Layout` that are generated, since they take only nanoseconds. Each serves both kinds of
// memory, and leaves its opening checks to the runtime: see `Methods` and `Checks` there.
import {
  and,
  call,
  choose,
  construct,
  isInstance,
  name,
  names,
  NULL,
  object,
  op,
  or,
  UNDEFINED,
} from "../code/expressions.js";
import { bounded } from "../code/offsets.js";
import { arrow, block, constant, declare, func, method, returns, when } from "../code/statements.js";
import { isSame, type Code, type Expr, type Offset } from "../code/tree.js";
import type { Node } from "../layout/model.js";
import { suitsBytes } from "../layout/operations.js";
import { endianRule, unordered } from "../layout/queries.js";
import { isScalar } from "../layout/traits.js";
import { asMemory, findValue, lengthOfMemory, measureSize, requireValue } from "./open.js";
import { decode } from "./operations/decode.js";
import { tryQuickly } from "./operations/encode-into.js";
import { isFlipRemembered } from "./operations/flip.js";
import { declareFunction, functionBody, sharingChecks } from "./outline.js";
import { AT, DATA, LITTLE, parameterPlace, runtime, VALUE } from "./place.js";
import type { Backing, Emitter, Place, Scope } from "./types.js";

const [IS_LITTLE, IN_BYTES, IN_VIEW, OFFSET_FROM] = names("isLittle", "inBytes", "inView", "offsetFrom");
const [SOURCE, OFFSET, ENDIAN] = names("source", "offset", "endian");
const [WRITE, IS_NEW] = names("write", "isNew");
const IS_BYTES = isInstance(SOURCE, "Uint8Array");

/** Code for whichever kind of memory `isBytes` says that there is. */
export function onEither(isBytes: Expr, build: (backing: Backing) => Code): Code {
  if (isBytes === false) return build("view");
  const [bytes, view] = [block(build("bytes")), block(build("view"))];
  return isSame(bytes, view) ? view : when(isBytes, bytes, view);
}

/** The source as this kind of memory, once `size` bytes are known to be there. */
function checkedSource(backing: Backing, size: Offset): Expr {
  return call(backing === "bytes" ? IN_BYTES : IN_VIEW, SOURCE, AT, size);
}

/** Code that checks the byte order and takes up the offset, and the place that they make. */
function start(node: Node, scope: Scope, at: Expr): [code: Code, place: Place] {
  const place = parameterPlace(scope, "view", node.name);
  // The usual arguments need no call, which would use up some of what engines are willing to inline.
  const unusual = call(IS_LITTLE, ENDIAN);
  if (endianRule(node) === "fixed")
    return [[when(op(ENDIAN, "!==", UNDEFINED), unusual), constant(AT, at)], { ...place, little: false }];
  const order = or(op(ENDIAN, "===", "little"), and(op(ENDIAN, "!==", "big"), unusual));
  return [
    declare("const", [
      [LITTLE, order],
      [AT, at],
    ]),
    place,
  ];
}

/** For a fixed size: returns what `build` makes of a value whose bytes are there. */
function withinBounds(node: Node, scope: Scope, build: (place: Place) => Expr): Code {
  const [code, place] = start(node, scope, op(OFFSET, "??", 0));
  const open = (backing: Backing): Expr => checkedSource(backing, node.minSize);
  const on = (backing: Backing): Expr => build({ ...place, backing, known: "present" });
  const isBytes = suitsBytes(node) && IS_BYTES;
  const [view, bytes] = isBytes ? [on("view"), on("bytes")] : [on("view")];
  if (bytes === undefined || isSame(bytes, view))
    return [code, constant(DATA, choose(isBytes, open("bytes"), open("view"))), returns(view)];
  return [
    code,
    when(isBytes, [constant(DATA, open("bytes")), returns(bytes)]),
    constant(DATA, open("view")),
    returns(view),
  ];
}

/** A struct is decoded by a function for each kind of memory: the two together would be too large to inline. */
function decodeFixed(node: Node, place: Place): Expr {
  const { emit } = place.scope;
  if (node.weight === 1 || !suitsBytes(node)) return emit.decode(node, place);
  const order = place.little === false ? [] : [LITTLE];
  const build = (scope: Scope): Code => returns(emit.decode(node, { ...place, scope }));
  return call(
    declareFunction(emit, "copy", node, place.backing, [DATA, AT, ...order], build),
    DATA,
    AT,
    ...order,
  );
}

/** `work` is given a place whose offset is a whole number, and whose end is that of the source. */
function withinSource(node: Node, scope: Scope, work: (place: Place) => Code): Code {
  const [code, place] = start(node, scope, call(OFFSET_FROM, OFFSET));
  const on = (backing: Backing): Code => [
    constant(DATA, backing === "bytes" ? SOURCE : asMemory(SOURCE, backing, scope)),
    work({ ...place, backing, at: bounded(AT, 0), end: lengthOfMemory(DATA, backing) }),
  ];
  return [code, onEither(suitsBytes(node) && IS_BYTES, on)];
}

/** The body of `WRITE`, which serves both `encode` and `encodeInto`, so that the checks are written once. */
function write(node: Node, scope: Scope): Code {
  const [code, place] = start(node, scope, op(OFFSET, "??", 0));
  const checks: Code[] = [];
  const { size, ...prepared } = scope.emit.prepare(node, VALUE, place, checks, "unrolled");
  const store = (backing: Backing, isNew: Expr): Code => [
    constant(DATA, choose(isNew, construct(name("Uint8Array"), size), checkedSource(backing, size))),
    prepared.commit({ backing, data: DATA, at: AT, known: isNew === true ? "zero" : "present" }),
    when(isNew, returns(DATA)),
    isFlipRemembered(scope.emit, node) && runtime(place, "forgetFlip", DATA, AT),
  ];
  // A large layout is stored byte by byte only for `encode`.
  const intoBytes = store("bytes", !suitsBytes(node) || IS_NEW);
  return [
    code,
    checks,
    when(or(IS_NEW, suitsBytes(node) && IS_BYTES), intoBytes, store("view", false)),
    returns(size),
  ];
}

function readMethods(node: Node, emit: Emitter): Record<string, ((scope: Scope) => Code) | false> {
  const read = (place: Place): Expr => emit.read(node, place);
  const view = (source: Place): Code => {
    const { code, place } = requireValue(node, source);
    return [code, returns(read(place))];
  };
  const tryView = (source: Place): Code => {
    const { code, place, isPresent } = findValue(node, source);
    return [code, when(isPresent, returns(read(place)))];
  };
  const value = unordered(node);
  const isFixed = node.size !== undefined;
  return {
    view: (scope) => (isFixed ? withinBounds(node, scope, read) : withinSource(node, scope, view)),
    tryView: (value.kind === "struct" || isScalar(value)) && ((scope) => withinSource(node, scope, tryView)),
    measure: !isFixed && ((scope) => withinSource(node, scope, (place) => measureSize(node, place))),
    decode: (scope) =>
      isFixed
        ? withinBounds(node, scope, (place) => decodeFixed(node, place))
        : withinSource(node, scope, (place) => decode(node, place)),
  };
}

/** The function that is given the runtime's checks, and gives the methods. */
export function layoutMethods(emit: Emitter, node: Node): Expr {
  const parameters = [SOURCE, OFFSET, ENDIAN];
  const members = Object.entries(readMethods(node, emit)).flatMap(([key, build]) =>
    build ? method(key, parameters, functionBody(emit, build)) : [],
  );
  const encodeInto = functionBody(emit, (scope) => [
    tryQuickly(node, scope),
    returns(call(WRITE, VALUE, ...parameters)),
  ]);
  members.push(
    method("encode", [VALUE, ENDIAN], returns(call(WRITE, VALUE, NULL, 0, ENDIAN, true))),
    method("encodeInto", [VALUE, ...parameters], encodeInto),
  );
  return arrow(
    [IS_LITTLE, IN_BYTES, IN_VIEW, OFFSET_FROM],
    [
      func(
        WRITE,
        [VALUE, ...parameters, IS_NEW],
        functionBody(emit, (scope) => write(node, sharingChecks(scope, node))),
      ),
      returns(object({}, members)),
    ],
  );
}
