import type { BitPosition, Field, Node, StructNode } from "../layout/model.js";
import type { Module } from "./module.js";
import { lines, pathTo, plus, quote } from "./text.js";

/** Whether code reads through a DataView, or straight from a Uint8Array. */
export type Backing = "view" | "bytes";

/** The function that code is being written for. */
export interface Scope {
  readonly emit: Emitter;
  /** Whether the host is little-endian. */
  readonly native: string;
  /** A variable that the function declares, for use inside expressions. */
  temp(): string;
  /** A fresh name, which the caller declares. */
  name(hint: string): string;
}

/** Where a value is stored. Each string is an expression with no side effect. */
export interface Target {
  readonly backing: Backing;
  readonly data: string;
  readonly at: string;
  /** The bytes are known to be there, or to be new and zero. */
  readonly known?: "present" | "zero";
}

/** A value's place, and what surrounds it. */
export interface Site extends Target {
  readonly scope: Scope;
  /** For `measure`, where the source ends. Otherwise, where a variable-size value does. */
  readonly end: string;
  /** Whether the byte order in force is little-endian. */
  readonly little: string;
  readonly path: string;
  readonly bits?: BitPosition;
  /** The value of the field that gives this one's length. */
  readonly count?: string;
  /** A statement to run in place of throwing, where a value is not of its type or does not fit. */
  readonly onMisfit?: string;
  /** The code only reads the tuple that lies here, so a plain array will do. */
  readonly isOnlyRead?: boolean;
}

/** A write whose checks have passed. It has read all of its input, and storing it cannot fail. */
export interface Prepared {
  readonly size: string;
  /** What a length field would hold. */
  readonly count?: string;
  commit(target: Target): string;
}

/** Work that visits the values in place. A layout whose order is given at run time gets `flip-dynamic`. */
export type Pass = "validate" | "fill" | "flip" | "flip-dynamic";

/** How one kind of node is read and written. */
export interface Kind<N> {
  /** An expression for the value or its view. */
  read(node: N, site: Site): string;
  /** An expression for a deep copy, where that differs from `read`. */
  decode?(node: N, site: Site): string;
  /** Adds statements to `checks` that examine `value`, a variable. Without this, the value is staged. */
  prepare?(node: N, value: string, site: Site, checks: string[]): Prepared;
  /** The body of a function that returns `value` in new bytes, where `prepare` cannot do without one. */
  stage?(node: N, site: Site): string;
  /** An expression for where a variable-size value ends: past `site.end` if it is cut short. */
  measure?(node: N, site: Site): string;
  /** For a value that is cut short: one statement that throws with the name of the list item that is, if one is. */
  blame?(node: N, site: Site): string;
  /** Statements; empty where the pass has nothing to do. */
  walk?(node: N, site: Site, pass: Pass): string;
}

/** Sends each node to its kind. Kinds reach one another through this, so their imports form no cycle. */
export interface Emitter {
  readonly module: Module;
  read(node: Node, site: Site): string;
  decode(node: Node, site: Site): string;
  /** A large struct is staged, unless this is the one place where it is to be `unrolled`. */
  prepare(node: Node, value: string, site: Site, checks: string[], unrolled?: "unrolled"): Prepared;
  /** An expression for `value` in new bytes. */
  stage(node: Node, value: string, site: Site): string;
  measure(node: Node, site: Site): string;
  blame(node: Node, site: Site): string;
  walk(node: Node, site: Site, pass: Pass): string;
  /** An expression for the struct's class. */
  viewClass(node: StructNode, backing: Backing): string;
  /** An expression for the node's `Layout`. */
  layout(node: Node): string;
}

export function runtime(site: { readonly scope: Scope }, name: string): string {
  return site.scope.emit.module.runtime(name);
}

export function shift<T extends Target>(target: T, by: string | number): T {
  return { ...target, at: plus(target.at, by) };
}

/** Where the value at `site` ends. */
export function endOf(node: Node, site: Site): string {
  return node.size === undefined ? site.end : plus(site.at, node.size);
}

/** Steps inside `Big` and `Little`, and takes up a struct's own byte order. */
export function enter(node: Node, site: Site): [Node, Site] {
  if (node.kind === "ordered")
    return enter(node.content, { ...site, little: String(node.order === "little") });
  if (node.kind !== "struct" || node.endian === "dynamic") return [node, site];
  return [
    node,
    { ...site, little: node.endian === "native" ? site.scope.native : String(node.endian === "little") },
  ];
}

/** The site of a field, given that of its struct and the start of its segment. */
export function fieldSite(owner: Node, field: Field, site: Site, start = site.at): Site {
  const path = pathTo(site.path, owner.kind === "tuple" ? `[${field.name}]` : `.${field.name}`);
  return { ...site, at: plus(start, field.offset), path, bits: field.bits, count: undefined };
}

/** A view knows nothing of what holds it, so its paths start at its own name. */
export function viewSite(node: StructNode, site: Site): Site {
  return { ...enter(node, site)[1], path: quote(node.name) };
}

export function isOrderKnown({ little }: Site): boolean {
  return little === "true" || little === "false";
}

/** Picks between two expressions by byte order: now where it is known, and otherwise at run time. */
export function byOrder(site: Site, build: (site: Site, little: boolean) => string): string {
  if (isOrderKnown(site)) return build(site, site.little === "true");
  const little = build({ ...site, little: "true" }, true);
  const big = build({ ...site, little: "false" }, false);
  return little === big ? big : `(${site.little} ? ${little} : ${big})`;
}

/** The statements of a generated function, with its temporaries declared. */
export function functionBody(emit: Emitter, build: (scope: Scope) => string, native?: string): string {
  const temps: string[] = [];
  let count = 0;
  const name = (hint: string): string => `${hint}${++count}`;
  const body = build({
    emit,
    get native() {
      return native ?? emit.module.native();
    },
    name,
    temp: () => temps[temps.push(name("t")) - 1],
  });
  return body && lines(temps.length > 0 && `let ${temps.join(", ")};`, body);
}
