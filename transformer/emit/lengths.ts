// Integers that hold a length: fields that others name, and prefixes.
import { soleField } from "../layout/formula.js";
import type { Field, Fields, Node, WholeNode } from "../layout/model.js";
import { isBigint } from "../layout/numbers.js";
import { formulaOf, unordered } from "../layout/queries.js";
import { runtime, type Site } from "./site.js";

/** The stored length as a number that is not negative. */
export function readLength(type: Node, site: Site): string {
  const storage = unordered(type) as WholeNode;
  const stored = site.scope.emit.read(type, site);
  const length = isBigint(storage) ? `Number(${stored})` : stored;
  return storage.signed ? `${runtime(site, "whole")}(${site.path}, "the length", ${length})` : length;
}

/** A number as a value for the length's type. */
export function asLength(type: Node, count: string): string {
  return isBigint(unordered(type)) ? `BigInt(${count})` : count;
}

/** The type to check a length against: one that wrapped would lie. */
export function withoutWrapping(type: Node): Node {
  if (type.kind === "ordered") return { ...type, content: withoutWrapping(type.content) };
  return { ...(type as WholeNode), wrapping: false };
}

export function lengthFieldIn(owner: Fields, field: Field): Field | undefined {
  const formula = formulaOf(field.type);
  return formula && owner.fields.find(({ name }) => name === soleField(formula));
}
