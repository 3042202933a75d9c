// Moves code into functions of the module, each shared by all the sites that need the same one.
import { identityOf } from "../layout/identity.js";
import type { Node } from "../layout/model.js";
import type { SourceHint } from "../layout/operations.js";
import { functionBody, isOrderKnown, type Emitter, type Scope, type Site } from "./site.js";

/** Structs and lists of up to this many values are unrolled into their parent's code. */
export const UNROLLED = 64;

// Past this many values the speed of a DataView repays the cost of making one.
const READ_FROM_BYTES = 32;

/** Whether a Uint8Array that holds this is best read as it is. */
export function suitsBytes(node: Node): boolean {
  return node.weight <= READ_FROM_BYTES;
}

/** A name for generated code: `decode` and `UdpHeader` give `decodeUdpHeader`. */
export function nameFor(verb: string, node: Node, backing?: SourceHint): string {
  const words = node.name.split(/[^A-Za-z0-9]+/).map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return `${verb}${words.join("")}${{ view: "", bytes: "Bytes", either: "Any" }[backing ?? "view"]}`;
}

/** The name of the module's one function that does `verb` for this node and memory. */
export function declareFunction(
  emit: Emitter,
  verb: string,
  node: Node,
  backing: SourceHint,
  parameters: readonly string[],
  build: (scope: Scope) => string,
): string {
  const declaration = (name: string): string =>
    `function ${name}(${parameters.join(", ")}) {\n${functionBody(emit, build)}\n}`;
  return emit.module.declare(
    `${verb} ${identityOf(node)} ${backing}`,
    nameFor(verb, node, backing),
    declaration,
  );
}

type Arguments = Record<string, string>;

function call(verb: string, node: Node, site: Site, args: Arguments, build: (site: Site) => string): string {
  const { emit } = site.scope;
  const isKnown = isOrderKnown(site);
  const all = { ...args, ...(!isKnown && { little: site.little }), path: site.path };
  const backing = "data" in args ? site.backing : undefined;
  const id = [verb, identityOf(node), backing, isKnown && site.little, ...Object.keys(all)].join();
  const name = emit.module.declare(id, nameFor(verb, node, backing), (declared) => {
    const little = isKnown ? site.little : "little";
    const body = functionBody(emit, (scope) =>
      build({ scope, backing: backing ?? "bytes", data: "data", at: "at", end: "end", little, path: "path" }),
    );
    return body && `function ${declared}(${Object.keys(all).join(", ")}) {\n${body}\n}`;
  });
  return name && `${name}(${Object.values(all).join(", ")})`;
}

/** A call of a function whose body `build` writes for a site of its own. Empty where that body is. */
export function outline(
  verb: string,
  node: Node,
  site: Site,
  build: (site: Site) => string,
  extra: Arguments = {},
): string {
  const place = { data: site.data, at: site.at, ...(node.size === undefined && { end: site.end }) };
  return call(verb, node, site, { ...place, ...extra }, build);
}

/** As `outline`, for a function that takes `value` and no memory. */
export function outlineValue(
  verb: string,
  node: Node,
  value: string,
  site: Site,
  build: (site: Site) => string,
): string {
  return call(verb, node, site, { value }, build);
}

export function statement(expression: string): string {
  return expression && `${expression};`;
}
