// Moves code into functions of the module, each shared by all the code that needs the same one.
import { call, get, name } from "../code/expressions.js";
import { block, declare, func } from "../code/statements.js";
import type { Block, Code, Compound, Expr, Name } from "../code/tree.js";
import { identityOf } from "../layout/identity.js";
import type { Node } from "../layout/model.js";
import { isFormat } from "../layout/needs.js";
import { suitsBytes, type SourceHint } from "../layout/operations.js";
import { CONTEXT, contextIn, contextObject, keysFor } from "./context.js";
import { AT, DATA, END, LITTLE, parameterPlace, PATH, VALUE } from "./place.js";
import type { Emitter, Place, Scope } from "./types.js";

/** Structs and lists of up to this many values are unrolled into their parent's code. */
export const UNROLLED = 64;

/** A name for generated code: `decode` and `UdpHeader` give `decodeUdpHeader`. */
export function nameFor(verb: string, node: Node, backing?: SourceHint): string {
  const words = node.name.split(/[^A-Za-z0-9]+/).map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return `${verb}${words.join("")}${{ view: "", bytes: "Bytes", either: "Any" }[backing ?? "view"]}`;
}

/** The statements of a generated function, with its temporaries declared. */
export function functionBody(
  emit: Emitter,
  build: (scope: Scope) => Code,
  { native, sharesLoads }: Partial<Pick<Scope, "native" | "sharesLoads">> = {},
): Block {
  const temps: Name[] = [];
  let count = 0;
  const fresh = (hint: string): Name => name(`${hint}${++count}`);
  const scope: Scope = {
    emit,
    get native() {
      return native ?? emit.module.native();
    },
    sharesLoads,
    name: fresh,
    temp: () => temps[temps.push(fresh("t")) - 1],
  };
  const body = block(build(scope));
  return body.length === 0
    ? body
    : block(
        declare(
          "let",
          temps.map((temp) => [temp]),
        ),
        body,
      );
}

/** The same scope, sharing checks if `node` has so few values that engines will inline every call of one. */
export function sharingChecks(scope: Scope, node: Node): Scope {
  // Not a spread, which would evaluate `native` and so declare what it needs.
  return Object.create(scope, { sharesChecks: { value: suitsBytes(node) } }) as Scope;
}

/** The module's one function that does `verb` for this node and memory. */
export function declareFunction(
  emit: Emitter,
  verb: string,
  node: Node,
  backing: SourceHint,
  parameters: readonly Name[],
  build: (scope: Scope) => Code,
): Name {
  return emit.module.declare(
    `${verb} ${identityOf(node)} ${backing}`,
    nameFor(verb, node, backing),
    (declared) => func(declared, parameters, functionBody(emit, build)),
  );
}

/** Each parameter of a function, with the argument to call it with. */
export type Arguments = readonly (readonly [parameter: Name, argument: Expr])[];
type Build = (place: Place) => Code;

function callOutlined(
  verb: string,
  node: Node,
  place: Place,
  args: Arguments,
  build: Build,
): Compound | undefined {
  const { emit } = place.scope;
  const order = typeof place.little === "boolean" ? place.little : undefined;
  const keys = args.some(([parameter]) => parameter === AT) ? keysFor(node) : [];
  const isInFormat = place.isInFormat === true || isFormat(node);
  const all: Arguments = [
    ...args,
    ...(keys.length > 0 ? [[CONTEXT, contextObject(keys, place)] as const] : []),
    [PATH, place.path],
    ...(order === undefined ? [[LITTLE, place.little] as const] : []),
  ];
  const parameters = all.map(([parameter]) => parameter);
  const backing = parameters.includes(DATA) ? place.backing : undefined;
  const id = [
    verb,
    identityOf(node),
    backing,
    order,
    isInFormat,
    ...parameters.map(({ name }) => name),
  ].join();
  const callee = emit.module.declareIfNeeded(id, nameFor(verb, node, backing), (declared) => {
    const body = functionBody(emit, (scope) =>
      build({
        ...parameterPlace(scope, backing ?? "bytes"),
        little: order ?? LITTLE,
        context: keys.length > 0 ? contextIn(CONTEXT) : undefined,
        isInFormat,
      }),
    );
    return body.length > 0 ? func(declared, parameters, body) : undefined;
  });
  return callee && call(callee, ...all.map(([, argument]) => argument));
}

/** A call of a function whose body `build` writes for a place of its own. Undefined where that body is empty. */
export function outlineSteps(
  verb: string,
  node: Node,
  place: Place,
  build: Build,
  extra: Arguments = [],
): Compound | undefined {
  const takesEnd = node.size === undefined && !extra.some(([parameter]) => parameter === END);
  const end: Arguments = takesEnd ? [[END, place.end]] : [];
  return callOutlined(verb, node, place, [[DATA, place.data], [AT, place.at], ...end, ...extra], build);
}

/** As `outlineSteps`, for a function that returns something. */
export function outline(
  verb: string,
  node: Node,
  place: Place,
  build: Build,
  extra: Arguments = [],
): Compound {
  return outlineSteps(verb, node, place, build, extra)!;
}

/** The parameter by which a function is given the runtime's `Output`. */
export const OUTPUT = name("output");

/** As `outline`, for a function that writes `VALUE` to `OUTPUT`. */
export function outlinePut(
  node: Node,
  value: Expr,
  place: Place,
  output: Name,
  build: Build,
  extra: Arguments = [],
): Compound {
  const args: Arguments = [[OUTPUT, output], [AT, place.at], [VALUE, value], ...extra];
  return callOutlined("put", node, place, args, (inner) => build({ ...inner, data: get(OUTPUT, "bytes") }))!;
}

/** As `outline`, for a function that takes `VALUE` and no memory. */
export function outlineValue(verb: string, node: Node, value: Expr, place: Place, build: Build): Compound {
  return callOutlined(verb, node, place, [[VALUE, value]], build)!;
}
