// What measuring a value finds, and keeps in variables: where its segments start, and which cases are stored.
import type { Offset } from "../code/tree.js";
import { typesOfCases } from "../layout/alternatives.js";
import type { Node, SwitchNode } from "../layout/model.js";
import { isWalkedAgain } from "../layout/rewalks.js";
import { limitsMeasuring } from "./formats/growth.js";

/** By key. Alternatives share variables, as only one of them is stored. */
export type Marks = ReadonlyMap<string, Offset>;

export const NO_MARKS: Marks = new Map();
/** Says which case of a `Switch` or which member of a union is stored, or whether an `If` is there. */
export const SELECTOR = "selector";
/** What the keys within the value of a `Switch` or an `If` start with. */
export const IN_VALUE = "value.";

/** A layout with more parts than this is measured by its own function. */
const MOST_PARTS = 48;

export function startKey(segment: number): string {
  return `start${segment}`;
}

/** What the keys within the field that ends a segment start with. */
export function inField(segment: number): string {
  return `${segment}.`;
}

/** The marks of a part that is one of these types. With none of its own, those of its keys are another alternative's. */
export function marksWithin(marks: Marks, prefix: string, ...types: readonly Node[]): Marks {
  if (!types.every((type) => type.size !== undefined || hasMarks(type))) return NO_MARKS;
  if (types.every((type) => type.size !== undefined)) return NO_MARKS;
  const within = [...marks].filter(([key]) => key.startsWith(prefix));
  return new Map(within.map(([key, mark]) => [key.slice(prefix.length), mark]));
}

/** What measuring a node goes through. Undefined for a kind that is never measured on the spot. */
function partsOf(node: Node): (readonly [prefix: string, part: Node])[] | undefined {
  switch (node.kind) {
    case "ordered":
      return [["", node.content]];
    case "if":
      return [[IN_VALUE, node.content]];
    case "tagged":
      return node.members.map((member) => ["", member]);
    case "switch":
      return marksCases(node) ? typesOfCases(node).map(([type]) => [IN_VALUE, type]) : [];
    case "struct": {
      if (node.tails || node.overlay || isWalkedAgain(node)) return undefined;
      const variable = node.fields.filter(({ type }) => type.size === undefined);
      return variable.map(({ segment, type }) => [inField(segment), type]);
    }
    default:
      return undefined;
  }
}

const counts = new WeakMap<Node, number>();

/** How many parts a node has if it is measured on the spot, and otherwise 0. */
function countParts(node: Node): number {
  if (!counts.has(node)) {
    const parts = node.size === undefined && !limitsMeasuring(node) ? partsOf(node) : undefined;
    const count = parts?.reduce((sum, [, part]) => sum + (countParts(part) || 1), 1) ?? 0;
    counts.set(node, count <= MOST_PARTS ? count : 0);
  }
  return counts.get(node)!;
}

/** Whether the cases of a `Switch` are measured on the spot. If there are too many, only its selector is a mark. */
export function marksCases(node: SwitchNode): boolean {
  const count = typesOfCases(node).reduce((sum, [type]) => sum + (countParts(type) || 1), 1);
  return count <= MOST_PARTS;
}

export function hasMarks(node: Node): boolean {
  return countParts(node) > 0;
}

/** Whether this is an `If` whose size does not tell if it is there. */
export function marksPresence(node: Node): boolean {
  return node.kind === "if" && node.content.minSize === 0;
}

/** The keys of the marks that measuring a node finds. The start of a last segment follows from the end. */
export function markKeys(node: Node): string[] {
  if (!hasMarks(node)) return [];
  const starts = node.kind === "struct" ? [...node.segments.keys()].slice(1, -1).map(startKey) : [];
  const within = partsOf(node)!.flatMap(([prefix, part]) => markKeys(part).map((key) => prefix + key));
  const isChoice = node.kind === "switch" || node.kind === "tagged" || marksPresence(node);
  return [...new Set([...(isChoice ? [SELECTOR] : []), ...starts, ...within])];
}
