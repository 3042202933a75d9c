// The methods of a `Layout` that are generated, since they take only nanoseconds. Each serves both kinds of
// memory, and leaves its opening checks to the runtime: see `Methods` and `Checks` there.
import {
  assign,
  call,
  choose,
  construct,
  get,
  isInstance,
  name,
  names,
  object,
  op,
  or,
  UNDEFINED,
} from "../code/expressions.js";
import { bounded, compare } from "../code/offsets.js";
import { block, constant, func, method, returns, when } from "../code/statements.js";
import {
  isSame,
  type Code,
  type Expr,
  type FunctionDeclaration,
  type Member,
  type Name,
  type Offset,
} from "../code/tree.js";
import type { Node } from "../layout/model.js";
import { isFormat } from "../layout/needs.js";
import { suitsBytes, suitsWritingBytes } from "../layout/operations.js";
import { endianRule, itemProblem, mayBeAbsent, unordered } from "../layout/queries.js";
import { reachOf } from "../layout/reach.js";
import { isScalar } from "../layout/traits.js";
import { lengthOfMemory } from "./context.js";
import { CURSOR, stepOver } from "./cursor-step.js";
import { entry } from "./entries.js";
import { findValue, isLittleOr, measureSize, refuseCut } from "./open.js";
import { isQuick, tryQuickly } from "./operations/encode-into.js";
import { isFlipRemembered } from "./operations/flip.js";
import { declareFunction, functionBody, sharingChecks } from "./outline.js";
import { AT, DATA, END, LITTLE, parameterPlace, runtime, VALUE } from "./place.js";
import type { Backing, Emitter, Place, Scope } from "./types.js";

const CHECKS = names("isLittle", "inBytes", "inView", "offsetFrom", "viewOf");
const [IS_LITTLE, IN_BYTES, IN_VIEW, OFFSET_FROM, VIEW_OF] = CHECKS;
const [SOURCE, OFFSET, ENDIAN] = names("source", "offset", "endian");
const PARAMETERS = [SOURCE, OFFSET, ENDIAN];
/**
 * A value that callers cannot get at. As a source it makes `encodeInto` allocate, and as a fourth argument it
 * makes `view` act as `tryView`.
 */
const SENTINEL = IN_BYTES;
/** Whether `encode` is the caller. */
const IS_NEW = op(SOURCE, "===", SENTINEL);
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

/** Code that checks the byte order and takes up any offset, and the place that they make. */
function start(node: Node, scope: Scope, at?: Expr): [code: Code, place: Place] {
  const place = parameterPlace(scope, "view", node.name);
  const taking = at !== undefined && constant(AT, at);
  // The usual arguments need no call, which would use up some of what engines are willing to inline.
  const unusual = call(IS_LITTLE, ENDIAN);
  if (endianRule(node) === "fixed")
    return [[when(op(ENDIAN, "!==", UNDEFINED), unusual), taking], { ...place, little: false }];
  const order = endianRule(node) === "any" ? unusual : isLittleOr(ENDIAN, unusual);
  return [[constant(LITTLE, order), taking], place];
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
  const length = name("length");
  const on = (backing: Backing): Code => [
    constant(DATA, backing === "bytes" ? SOURCE : call(VIEW_OF, SOURCE)),
    constant(length, lengthOfMemory(DATA, backing)),
    work({ ...place, backing, at: bounded(AT, 0), end: length }),
  ];
  return [code, onEither(suitsBytes(node) && IS_BYTES, on)];
}

/** Serves both `encode` and `encodeInto`, so that the checks are written once. */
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
  const intoBytes = store("bytes", !suitsWritingBytes(node) || IS_NEW);
  return [
    code,
    checks,
    when(or(IS_NEW, suitsWritingBytes(node) && IS_BYTES), intoBytes, store("view", false)),
    returns(size),
  ];
}

/** Whether the runtime's own `decode` serves. These values allocate, so its overhead does not show. */
export function isDecodeDerived(node: Node): boolean {
  return node.size === undefined || isFormat(node) || ["bytes", "text"].includes(unordered(node).kind);
}

function define(
  emit: Emitter,
  key: string,
  parameters: Name[],
  build: (scope: Scope) => Code,
): FunctionDeclaration {
  return func(name(key), parameters, functionBody(emit, build));
}

function fixedReaders(emit: Emitter, node: Node): FunctionDeclaration[] {
  const read = (place: Place): Expr => emit.read(node, place);
  const tryView = (source: Place): Code => {
    const { code, place, isPresent } = findValue(node, source);
    return [code, when(isPresent, returns(read(place)))];
  };
  const decode = (place: Place): Expr => decodeFixed(node, place);
  const value = unordered(node);
  const isLight = value.kind === "struct" || isScalar(value);
  return [
    define(emit, "view", PARAMETERS, (scope) => withinBounds(node, scope, read)),
    isLight ? define(emit, "tryView", PARAMETERS, (scope) => withinSource(node, scope, tryView)) : [],
    isDecodeDerived(node)
      ? []
      : define(emit, "decode", PARAMETERS, (scope) => withinBounds(node, scope, decode)),
  ].flat();
}

function variableReaders(emit: Emitter, node: Node): FunctionDeclaration[] {
  const [view, variant] = names("view", "variant");
  const viewAt = (source: Place): Code => {
    const { code, place } = findValue(node, source);
    const whenCut = [when(op(variant, "===", SENTINEL), returns()), refuseCut(node, source, place.end)];
    return [code, when(compare(place.end, ">", source.end), whenCut), returns(emit.read(node, place))];
  };
  return [
    define(emit, view.name, [...PARAMETERS, variant], (scope) => withinSource(node, scope, viewAt)),
    define(emit, "tryView", PARAMETERS, () => returns(call(view, ...PARAMETERS, SENTINEL))),
    define(emit, "measure", PARAMETERS, (scope) =>
      withinSource(node, scope, (place) => measureSize(node, place)),
    ),
  ];
}

/** The method that a `Cursor` reads a variable-size value with: see `Methods`. */
function forCursor(emit: Emitter, node: Node): Member[] {
  const step = (scope: Scope): Code => {
    const [code, place] = start(node, scope);
    const byDefault = endianRule(node) !== "fixed" && assign(ENDIAN, op(ENDIAN, "??", get(CURSOR, "endian")));
    return [byDefault, code, stepOver(node, { ...place, at: bounded(AT, 0) })];
  };
  return node.size === undefined && !mayBeAbsent(node)
    ? [method("~step", [CURSOR, DATA, AT, END, ENDIAN], functionBody(emit, step))]
    : [];
}

/** The methods that write, and any function that they need besides. */
function writers(emit: Emitter, node: Node): [methods: FunctionDeclaration[], helper?: FunctionDeclaration] {
  const parameters = [VALUE, ...PARAMETERS];
  const full = define(emit, isQuick(node) ? "write" : "encodeInto", parameters, (scope) =>
    write(node, sharingChecks(scope, node)),
  );
  const encode = define(emit, "encode", [VALUE, ENDIAN], () =>
    returns(call(full.name, VALUE, SENTINEL, 0, ENDIAN)),
  );
  if (!isQuick(node)) return [[encode, full]];
  const quickly = (scope: Scope): Code => [tryQuickly(node, scope), returns(call(full.name, ...parameters))];
  return [[encode, define(emit, "encodeInto", parameters, quickly)], full];
}

/** What only the layout of a format has: see `Methods`. */
function ofFormat(emit: Emitter, node: Node): Record<string, Expr | undefined> {
  if (!isFormat(node)) return {};
  return { list: itemProblem(node) ? undefined : entry(emit, "list", node, "view"), "~reach": reachOf(node) };
}

/** A function that is given the runtime's checks, and gives the methods. */
export function layoutMethods(emit: Emitter, node: Node): Name {
  return declareFunction(emit, "methodsOf", node, "view", CHECKS, () => {
    const [writing, helper] = writers(emit, node);
    const methods = [...(node.size === undefined ? variableReaders : fixedReaders)(emit, node), ...writing];
    return [
      methods,
      helper,
      returns(
        object(
          {
            ...Object.fromEntries(methods.map((each) => [each.name.name, each.name])),
            ...ofFormat(emit, node),
          },
          forCursor(emit, node),
        ),
      ),
    ];
  });
}
