// The context of one field of a format's struct.
import { name, op, UNDEFINED } from "../../code/expressions.js";
import { arrow, returns, when } from "../../code/statements.js";
import type { Expr, Name, Offset } from "../../code/tree.js";
import { firstName, indicesOf, keyOf, type Path } from "../../layout/formula/terms.js";
import { holdsItself } from "../../layout/graph.js";
import type { Field, StructNode } from "../../layout/model.js";
import { pathsReadBy, rootPathsOf } from "../../layout/watched.js";
import { contextOf } from "../context.js";
import { outline } from "../outline.js";
import { runtime } from "../place.js";
import type { Context, Place, Scope, Stored } from "../types.js";
import { indexParameters, readPath } from "./paths.js";

/** Gives the place of a field of the struct at `owner`, whose segments start where `startOf` says. */
export type Placer = (field: Field, owner: Place, startOf: (segment: number) => Offset) => Place;

const KEY = name("key");

function fieldsRead(struct: StructNode, field: Field): Field[] {
  const read = new Set(pathsReadBy(struct, field).map(firstName));
  return struct.fields.filter((each) => read.has(each.name));
}

/**
 * A function that reads the paths into a struct that a field's formulas ask for. It is made by a function of the
 * module, so that it keeps the values of the offsets and not the variables that hold them.
 */
function reader(
  struct: StructNode,
  field: Field,
  owner: Place,
  startOf: (segment: number) => Offset,
  placeOf: Placer,
): Expr {
  const paths = new Map(pathsReadBy(struct, field).map((path): [string, Path] => [keyOf(path), path]));
  const segments = new Set<number>();
  const noteStart = (segment: number): Offset => {
    segments.add(segment);
    return startOf(segment);
  };
  for (const each of fieldsRead(struct, field)) placeOf(each, owner, noteStart);
  segments.delete(0);
  const startName = (segment: number): Name => name(`start${segment}`);

  const build = (inner: Place): Expr => {
    const indices = indexParameters(Math.max(...[...paths.values()].map((path) => indicesOf(path).length)));
    const cases = [...paths].map(([key, path], i) => {
      const first = struct.fields.find((each) => each.name === firstName(path))!;
      const place = placeOf(first, inner, (segment) => (segment === 0 ? inner.at : startName(segment)));
      const value = readPath([first.type, place], { steps: path.steps.slice(1), indices, keepsLists: true });
      return when(i === paths.size - 1 || op(KEY, "===", key), returns(value));
    });
    return arrow([KEY, ...indices], cases);
  };
  const starts = [...segments].map((segment) => [startName(segment), startOf(segment)] as const);
  return outline(
    `reader${struct.fields.indexOf(field)}Of`,
    struct,
    owner,
    (inner) => returns(build(inner)),
    starts,
  );
}

export function fieldContext(
  struct: StructNode,
  field: Field,
  owner: Place,
  startOf: (segment: number) => Offset,
  placeOf: Placer,
): Context {
  const outer = contextOf(owner);
  const fields = new Map(
    fieldsRead(struct, field).map((each): [string, Stored] => [
      each.name,
      [each.type, placeOf(each, owner, startOf)],
    ]),
  );
  const own = (scope: Scope): Expr => reader(struct, field, { ...owner, scope }, startOf, placeOf);
  const get = (key: string, scope: Scope): Expr => {
    if (key === "start") return owner.at;
    if (key === "up0") return own(scope);
    if (key.startsWith("up")) return outer.get(`up${Number(key.slice(2)) - 1}`, scope);
    const given = outer.get(key, scope);
    if (key === "depth" && holdsItself(struct))
      return runtime({ scope }, "deeper", given, owner.path, owner.at);
    if (key !== "root" || rootPathsOf(struct, field).length === 0) return given;
    return given === UNDEFINED ? own(scope) : op(given, "??", own(scope));
  };
  return { get, fields, outerFields: [outer.fields, ...(outer.outerFields ?? [])] };
}
