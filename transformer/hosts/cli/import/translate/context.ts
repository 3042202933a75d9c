// Where a type is used, and what its formulas can see from there.
import type { Environment } from "../formulas/evaluate.js";
import * as terms from "../formulas/terms.js";
import type { Term } from "../formulas/terms.js";
import type { Scope } from "../formulas/values.js";
import { hasOwnStream, type Field, type TypeDef, type Use } from "../read/model.js";
import { refuse } from "../refusal.js";
import { camelCase } from "../write/names.js";
import type { Decisions } from "./decisions.js";

export interface Context {
  readonly decisions: Decisions;
  readonly type: TypeDef;
  /** The uses that lead here, nearest first, as far as the type is known to look. `undefined` ends a whole chain. */
  readonly uses: readonly (Use | undefined)[];
  /** Whether this is the root of the main description, as the outermost value. */
  readonly isRoot: boolean;
  /** The member of that root which this lies in, unless an import lies between them. */
  readonly rootMember: Field | undefined;
  /** Whether its stream is the whole source. */
  readonly isInSource: boolean;
  /** Whether its stream is that of the root of its own description. */
  readonly isInRootStream: boolean;
}

/** Where in a struct a formula stands. */
export interface Point {
  readonly context: Context;
  readonly field: Field;
  /** Within an item of the field's own list. */
  readonly isInItem?: boolean;
  /** Just after the field, which it can then read. */
  readonly isAfter?: boolean;
  /** Within an `At` that leads from a `Sized` out to the source. */
  readonly leavesStream?: boolean;
}

export const INDEX = terms.name("$index");

/** Whether the stream at a point is the whole source. */
function readsSource({ context, leavesStream }: Point): boolean {
  return context.isInSource || leavesStream === true;
}

/** The context of the struct that `use` names. */
export function contextWithin(point: Point, use: Use, type: TypeDef): Context {
  const { context, field, leavesStream } = point;
  const { decisions, uses } = context;
  const reach = decisions.reachOf(type);
  if (uses.length + 1 < reach && !uses.includes(undefined))
    decisions.postponeToReach(context.type, reach - 1);
  const rootMember = context.isRoot ? field : context.rootMember;
  return {
    decisions,
    type,
    uses: [use, ...uses].slice(0, reach),
    isRoot: false,
    rootMember: type.description === context.type.description ? rootMember : undefined,
    isInSource: !hasOwnStream(field) && readsSource(point),
    isInRootStream:
      type.description !== context.type.description
        ? !type.outer
        : context.isInRootStream && !hasOwnStream(field) && !leavesStream,
  };
}

function useAt({ decisions, type, uses }: Context, depth: number): Use | undefined {
  return depth < uses.length ? uses[depth] : decisions.postponeToReach(type, depth + 1);
}

/** Whether nothing is read from the field's stream after it. */
export function endsStream({ context, field }: Point): boolean {
  if (field.repeat || field.isInstance) return !field.repeat;
  if (field !== field.owner.seq.at(-1)) return false;
  const use = useAt(context, 0);
  return !use || hasOwnStream(use.field);
}

function keepsStream({ field }: Use): boolean {
  return !hasOwnStream(field) && !field.io;
}

function pathTo(point: Point, prefix: Term | undefined, member: Field, reader: Field): Term {
  if (prefix || member !== reader || !point.isAfter) point.context.decisions.requireBefore(member, reader);
  return terms.field(prefix, camelCase(member.name));
}

function streamOf(point: Point, depth: number): ReturnType<Scope["stream"]> {
  const { context, leavesStream } = point;
  if (!leavesStream && (context.uses.slice(0, depth) as Use[]).every(keepsStream)) return "current";
  for (let level = depth; useAt(context, level); level++)
    if (!keepsStream(useAt(context, level)!)) return undefined;
  return readsSource(point) ? "current" : "source";
}

/** The struct that is `depth` levels out from the formula. The uses up to it are known. */
function outerScope(point: Point, depth: number): Scope {
  const { context } = point;
  const nearer = context.uses.slice(0, depth) as Use[];
  const reader = nearer.at(-1)?.field ?? point.field;
  const prefix = nearer.reduce<Term | undefined>((path) => terms.field(path, "$parent"), undefined);
  const index = (use: Use): Term => {
    if (!use.field.repeat) refuse("_index has no meaning here");
    const isHidden = point.isInItem || nearer.some(({ field }) => field.repeat);
    return isHidden ? refuse("formulas have the _index of the nearest list only") : INDEX;
  };
  return {
    type: reader.owner,
    pathTo: (member) => pathTo(point, prefix, member, reader),
    site() {
      const use = useAt(context, depth);
      return use && { use, owner: outerScope(point, depth + 1), index: () => index(use) };
    },
    inner: (member) =>
      depth > 0 && member === reader && !member.repeat ? outerScope(point, depth - 1) : undefined,
    root: context.rootMember && (() => rootScope(point, context.rootMember!)),
    stream: () => streamOf(point, depth),
    isInRootStream: depth === 0 && context.isInRootStream,
  };
}

function rootScope(point: Point, reader: Field): Scope {
  const { context } = point;
  const inner = (member: Field): Scope | undefined => {
    if (member !== reader || member.repeat) return undefined;
    let depth = 0;
    while (useAt(context, depth)) depth++;
    return outerScope(point, depth - 1);
  };
  return {
    type: reader.owner,
    pathTo: (member) => pathTo(point, terms.name("$root"), member, reader),
    site: () => undefined,
    inner,
    stream: () => (readsSource(point) ? "current" : "source"),
  };
}

/** For an expression of the field itself. */
export function environmentAt(point: Point): Environment {
  const index = point.isInItem ? (): Term => INDEX : undefined;
  const starting = point.isInItem || point.isAfter || point.field.isInstance ? undefined : point.field;
  return { host: point.context.decisions, scope: outerScope(point, 0), index, isInPlace: true, starting };
}

/** For an expression of the struct that `use` names, evaluated before that starts. */
export function environmentBefore(point: Point, use: Use, type: TypeDef): Environment {
  const { host, scope: owner } = environmentAt(point);
  const scope: Scope = {
    type,
    pathTo: ({ name }) => refuse(`the byte order of '${type.name}' depends on its own member '${name}'`),
    site: () => ({
      use,
      owner,
      index: () => (point.isInItem ? INDEX : refuse("_index has no meaning here")),
    }),
    stream: () => undefined,
  };
  return { host, scope };
}
