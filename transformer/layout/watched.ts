// Which parts of a struct its formulas read. A write to one of those has to be checked for what it would change.
import { follow, valueAt } from "./formula/paths.js";
import { pathsIn, type Path, type Step } from "./formula/terms.js";
import { bytesLeftBy } from "./kinds/delimited.js";
import type { Field, Node, StructNode, UntilNode } from "./model.js";
import { earlierField, holdsAt, isFormat, pathsFrom } from "./needs.js";
import { valueTypeOf } from "./queries.js";

/** By name. `"[]"` stands for any item. */
export type Parts = Map<string, Parts>;

/** Adds what `steps` lead to in a value of this type. Where they pass an `At`, what gives its offset is read too. */
function addSteps(parts: Parts, type: Node, [step, ...rest]: readonly Step[]): void {
  if (!step) return;
  const name = "index" in step ? "[]" : step.name;
  const within = parts.get(name) ?? parts.set(name, new Map()).get(name)!;
  const node = valueTypeOf(type);
  for (const owner of node.kind === "tagged" ? node.members : [node]) {
    for (const part of follow(owner, step)) {
      if (owner.kind === "struct" && holdsAt(part))
        for (const { steps } of pathsFrom(part, 0)) addSteps(parts, owner, steps);
      addSteps(within, part, rest);
    }
  }
}

/** What `$root` stands for within a field, if its struct is the outermost. Empty if it cannot be. */
export function rootPathsOf(struct: StructNode, field: Field): Path[] {
  const paths = pathsFrom(field.type, "root");
  const isThere = (path: Path): boolean => {
    const first = earlierField(struct, field, path);
    return first !== undefined && typeof valueAt(first.type, path.steps.slice(1)) !== "string";
  };
  return paths.every(isThere) ? paths : [];
}

/** The paths into its own struct that a field, or anything within it, reads. */
export function pathsReadBy(struct: StructNode, field: Field): Path[] {
  return [...pathsFrom(field.type, 0), ...rootPathsOf(struct, field)];
}

/** Whether a field starts within the terminator that the one before it has left. */
function holdsTerminator(struct: StructNode, { segment, offset }: Field): boolean {
  return struct.fields.some((each) => each.segment === segment - 1 && offset < bytesLeftBy(each.type));
}

const known = new WeakMap<StructNode, Parts>();

/** The parts of a field that formulas read, if they read it at all. A plain length needs no such check. */
export function watchedParts(struct: StructNode, field: Field): Parts | undefined {
  if (!isFormat(struct) || field.isLength) return undefined;
  if (!known.has(struct)) {
    const parts: Parts = new Map();
    for (const each of struct.fields) {
      if (holdsTerminator(struct, each)) parts.set(each.name, new Map());
      for (const { steps } of pathsReadBy(struct, each)) addSteps(parts, struct, steps);
    }
    known.set(struct, parts);
  }
  return known.get(struct)!.get(field.name);
}

/** The parts of an item that an `Until` reads, if it reads the item at all. */
export function watchedItemParts({ formula, content }: UntilNode): Parts | undefined {
  const paths = pathsIn(formula.term).filter(({ origin }) => origin === "item");
  const parts: Parts = new Map();
  for (const { steps } of paths) addSteps(parts, content.item, steps);
  return paths.length > 0 ? parts : undefined;
}

/** Whether a field reads as an object that formulas read into, so that writes to that have to be guarded too. */
export function hasWatchedParts(struct: StructNode, field: Field): boolean {
  const parts = watchedParts(struct, field);
  const { kind } = valueTypeOf(field.type);
  if (kind === "list" || kind === "tuple") return parts?.has("[]") ?? false;
  return parts !== undefined && (kind === "struct" || kind === "tagged" || kind === "switch");
}
