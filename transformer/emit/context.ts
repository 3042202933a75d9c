// What formulas read from around a value. Within one function that is just code. Other functions, views and lists are
// given an object of the parts that they need:
//
//   start, base, limit, index, …         the quantities of `layout/needs.ts`
//   up0, up1, …, root                    for each struct around the value, a function that reads a path into it
import { get, name, object, UNDEFINED } from "../code/expressions.js";
import { bounded } from "../code/offsets.js";
import { isSame, type Expr, type Offset } from "../code/tree.js";
import type { Node } from "../layout/model.js";
import { needsContext, needsOf, type Quantity, type Read } from "../layout/needs.js";
import type { Backing, Context, Place, Scope } from "./types.js";

export const CONTEXT = name("context");

/** The property in which a view keeps its context. */
export const VIEW_CONTEXT = "~context";

export function keyOfOrigin(origin: Read["origin"]): string {
  return origin === "root" ? origin : `up${origin}`;
}

export function lengthOfMemory(data: Expr, backing: Backing): Offset {
  return bounded(get(data, backing === "view" ? "byteLength" : "length"), 0);
}

/** The context that an object holds. */
export function contextIn(holder: Expr): Context {
  return { get: (key) => get(holder, key) };
}

export function contextOf({ context, at, data, backing, sourceEnd }: Place): Context {
  if (context) return context;
  const outermost: Partial<Record<string, Expr>> = {
    base: at,
    outermost: at,
    limit: sourceEnd ?? lengthOfMemory(data, backing),
    depth: 0,
  };
  return { get: (key) => outermost[key] ?? UNDEFINED };
}

/** The same place, marked as the outermost if it has no context. That has to happen before any step into it. */
export function rooted(node: Node, place: Place): Place {
  return place.context || !needsContext(node) ? place : { ...place, context: contextOf(place) };
}

export function quantity(place: Place, key: Quantity): Offset {
  return contextOf(place).get(key, place.scope) as Offset;
}

/** The same place, with other values for these parts of its context. */
export function within(place: Place, parts: Partial<Record<Quantity, Expr>>): Place {
  const outer = contextOf(place);
  const get = (key: string, scope: Scope): Expr => parts[key as Quantity] ?? outer.get(key, scope);
  return { ...place, context: { ...outer, get } };
}

/** The parts of a context that these nodes need. */
export function keysFor(...nodes: readonly Node[]): string[] {
  const keys = nodes
    .map(needsOf)
    .flatMap(({ quantities, reads }) => [
      ...[...quantities].filter((each) => each !== "source"),
      ...[...reads.values()].map(({ origin }) => keyOfOrigin(origin)),
    ]);
  return [...new Set(keys)].sort();
}

/** An object with these parts of a place's context: the one that they all come from, or else a new one. */
export function contextObject(keys: readonly string[], place: Place, more: Record<string, Expr> = {}): Expr {
  const context = contextOf(place);
  const values = keys.map((key) => context.get(key, place.scope));
  const [first] = values;
  const holder =
    typeof first === "object" && first.kind === "get" && Object.keys(more).length === 0 && first.object;
  if (holder && values.every((value, i) => isSame(value, get(holder, keys[i])))) return holder;
  const given = keys.flatMap((key, i) => (values[i] === UNDEFINED ? [] : [[key, values[i]] as const]));
  return object({ ...Object.fromEntries(given), ...more });
}

/** Whether a value's end depends on its bytes alone, so that a note on it holds wherever it is reached from. */
export function isResumable(node: Node): boolean {
  return keysFor(node).every((key) => key === "depth");
}
