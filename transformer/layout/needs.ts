// What a node's formulas read from outside the node, and what follows from that for the structs around it.
import { firstName, keyOf, soleField, termsIn, type Formula, type Path } from "./formula/terms.js";
import { childrenOf, holdsItself, nodesIn } from "./graph.js";
import { needsLimit } from "./kinds/delimited.js";
import type { Field, Node, StructNode } from "./model.js";
import { lengthFormulaOf, unordered } from "./queries.js";
import { describe } from "./traits.js";

/**
 * A number that formulas need: where the struct starts, where the nearest `Sized` starts and ends, where the outermost
 * value starts, the index of the item, and how deep in a recursive layout they are. A `source` has no value: an `At`
 * reads it.
 */
export type Quantity = "start" | "base" | "limit" | "outermost" | "index" | "depth" | "source";

/** A path that starts at a field of the struct that holds the node (0), of one further out, or of the outermost. */
export interface Read {
  readonly origin: number | "root";
  readonly path: Path;
}

export interface Needs {
  readonly quantities: ReadonlySet<Quantity>;
  /** By origin and key. */
  readonly reads: ReadonlyMap<string, Read>;
  /** Whether the node is, or holds, more than a struct whose lengths are plain fields. */
  readonly isFormat: boolean;
}

const NONE: Needs = { quantities: new Set(), reads: new Map(), isFormat: false };
const NEEDED_BY = { $offset: "start", $position: "base", $rest: "limit", $index: "index" } as const;
const COUNTED_FROM = { source: [], struct: ["start"], sized: ["base", "limit"] } as const;

/** What a node gives the nodes within it, so that they do not need it from further out. */
function supplied(node: Node): Quantity[] {
  if (node.kind === "sized") return ["base", "limit"];
  if (node.kind === "at") return node.from === "sized" ? [] : ["base", "limit"];
  if (node.kind === "struct") return ["start"];
  return node.kind === "list" ? ["index"] : [];
}

/** Whether a field's length is a plain integer field, or no formula. */
function hasPlainLength(struct: StructNode, { type }: Field): boolean {
  const formula = lengthFormulaOf(type);
  return !formula || struct.fields.some(({ name, isLength }) => isLength && name === soleField(formula));
}

function isFormatItself(node: Node): boolean {
  if (node.kind === "struct")
    return holdsItself(node) || !node.fields.every((field) => hasPlainLength(node, field));
  if (node.kind === "counted" && node.formula && soleField(node.formula) === undefined) return true;
  if (node.kind === "ordered") return false;
  if (node.kind === "pad") return node.formula !== undefined;
  return (
    ["until", "sized", "if", "switch", "at", "littleIf"].includes(node.kind) ||
    childrenOf(node).some(lengthFormulaOf)
  );
}

function ownNeeds(node: Node, formula: Formula | undefined): [Quantity[], Read[]] {
  const terms = formula ? termsIn(formula.term) : [];
  const quantities: Quantity[] = terms
    .flatMap((term) => (term.op === "variable" ? NEEDED_BY[term.name] : []))
    .filter((quantity) => quantity !== "index" || node.kind !== "until");
  if (node.kind === "at") quantities.push("source", ...COUNTED_FROM[node.from]);
  if (node.kind === "sized" && needsLimit(node)) quantities.push("limit");
  if (node.kind === "struct" && holdsItself(node)) quantities.push("depth");
  const reads = terms.flatMap((term) =>
    term.op === "path" && term.origin !== "item" ? { origin: term.origin, path: term } : [],
  );
  return [quantities, reads];
}

/** What a struct's field reads, as seen from outside the struct. */
function fromOutside({ origin, path }: Read): Read[] {
  if (origin === "root") return [{ origin, path }];
  return origin > 0 ? [{ origin: origin - 1, path }] : [];
}

function combine(node: Node): Needs {
  const within = childrenOf(node).map((child) => known.get(child) ?? NONE);
  const [quantities, reads] = ownNeeds(node, describe(node).formula);
  const given = supplied(node);
  for (const needs of within) {
    quantities.push(...[...needs.quantities].filter((quantity) => !given.includes(quantity)));
    // Any other `At` leaves the `Sized` around it.
    if (node.kind === "at" && node.from !== "sized" && needs.quantities.has("base"))
      quantities.push("outermost");
    reads.push(
      ...[...needs.reads.values()].flatMap((read) => (node.kind === "struct" ? fromOutside(read) : read)),
    );
  }
  const isFormat = isFormatItself(node) || within.some((needs) => needs.isFormat);
  if (!isFormat && reads.length === 0) return NONE;
  const byKey = reads.map((read): [string, Read] => [`${read.origin} ${keyOf(read.path)}`, read]);
  return { quantities: new Set(quantities), reads: new Map(byKey), isFormat };
}

const known = new WeakMap<Node, Needs>();

function sizeOf({ quantities, reads, isFormat }: Needs): number {
  return quantities.size + reads.size + Number(isFormat);
}

/** May be asked only of a finished layout. */
export function needsOf(root: Node): Needs {
  if (known.has(root)) return known.get(root)!;
  const pending = [...nodesIn(root)].filter((node) => !known.has(node)).reverse();
  for (const node of pending) known.set(node, NONE);
  // Needs only grow, and go round a cycle until they stop doing so.
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const node of pending) {
      const needs = combine(node);
      hasGrown ||= sizeOf(needs) > sizeOf(known.get(node)!);
      known.set(node, needs);
    }
  }
  return known.get(root)!;
}

/** Whether a node is written front to back and then checked, and has views that cannot be moved. */
export function isFormat(node: Node): boolean {
  return needsOf(node).isFormat;
}

/** Whether a node's code has to be told anything of what holds it. */
export function needsContext(node: Node): boolean {
  const { quantities, reads } = needsOf(node);
  return quantities.size + reads.size > 0;
}

/** Whether any formula decides something in a node, a plain length included. */
export function hasFormulas(node: Node): boolean {
  return isFormat(node) || needsContext(node);
}

export function holdsAt(node: Node): boolean {
  return needsOf(node).quantities.has("source");
}

/** The paths that a field's type reads from this origin. */
export function pathsFrom(type: Node, origin: Read["origin"]): Path[] {
  return [...needsOf(type).reads.values()].filter((read) => read.origin === origin).map(({ path }) => path);
}

/** The field before `field` that a path starts at. */
export function earlierField(struct: StructNode, field: Field, path: Path): Field | undefined {
  const found = struct.fields.findIndex(
    ({ name, type }) => name === firstName(path) && unordered(type).kind !== "pad",
  );
  return found >= 0 && found < struct.fields.indexOf(field) ? struct.fields[found] : undefined;
}
