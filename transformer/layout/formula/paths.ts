// What a path such as `header.sizes[2]` leads to.
import type { Encoding, Node } from "../model.js";
import { rangeOf } from "../numbers.js";
import { dataFields, mayBeAbsent, mayBeNull, valueTypeOf } from "../queries.js";
import type { Step } from "./terms.js";

export type Range = readonly [min: bigint, max: bigint];

/** No source is as large as this. The bound keeps arithmetic on sizes in numbers. */
export const SIZES: Range = [0n, 2n ** 40n];

export interface Value {
  /** Absent for text. */
  readonly range?: Range;
  /** Whether it reads as something other than a number or text: a bigint or a boolean. */
  readonly needsNarrowing?: boolean;
  readonly mayBeAbsent?: boolean;
  /** Present if the last step is the length of text. */
  readonly measures?: Encoding;
}

/** Completes "… reads `path`, …". */
export type Problem = string;

function isConditional(node: Node): boolean {
  return mayBeAbsent(node) || mayBeNull(node);
}

function valueOf(node: Node): Value | Problem {
  switch (node.kind) {
    case "integer":
    case "bits":
      return { range: rangeOf(node), needsNarrowing: rangeOf(node)[1] - rangeOf(node)[0] >= 2n ** 53n };
    case "bool":
      return { range: [0n, 1n], needsNarrowing: true };
    case "char":
    case "text":
      return {};
    case "enum":
    case "const":
      return valueOf(node.storage);
    case "varint":
      return valueOf(node.type);
    case "float":
      return "which is a float, but arithmetic is on whole numbers";
    case "bytes":
      return "which is bytes: read one with [0], or declare them as Str to compare them with text";
    case "switch":
      return "which is a Switch: read its .value";
    default:
      return `which is ${node.name}, and no number or text: name a part of it`;
  }
}

/** The types that a step may lead to, in a value of any of these types. */
export function follow(node: Node, step: Step): Node[] {
  if (node.kind === "tagged") return node.members.flatMap((member) => follow(member, step));
  if ("index" in step) {
    if (node.kind === "list") return [node.item];
    if (node.kind !== "tuple") return [];
    const index = step.index.op === "literal" ? String(step.index.value) : undefined;
    return node.fields.filter(({ name }) => index === undefined || name === index).map(({ type }) => type);
  }
  if (node.kind === "switch") return step.name === "value" ? node.cases.map(({ type }) => type) : [];
  const fields = node.kind === "struct" ? dataFields(node) : [];
  return fields.filter(({ name }) => name === step.name).map(({ type }) => type);
}

/** The value of a last step that no field or item stands behind: a length, or a byte. */
function builtIn(node: Node, step: Step): Value | undefined {
  if ("index" in step) return node.kind === "bytes" ? { range: [0n, 255n] } : undefined;
  if (step.name !== "length") return undefined;
  const stored = node.kind === "const" || node.kind === "enum" ? node.storage : node;
  if (stored.kind === "text") return { range: SIZES, measures: stored.encoding };
  return ["list", "bytes", "tuple"].includes(node.kind) ? { range: SIZES } : undefined;
}

function joined(values: readonly Value[]): Value | Problem {
  const [first] = values;
  if (values.some(({ range }) => !range !== !first.range)) return "which may be a number or text";
  if (values.some(({ measures }) => measures !== first.measures))
    return "which may be the length of different kinds of value";
  const ends = values.flatMap(({ range }) => range ?? []).sort((a, b) => (a < b ? -1 : 1));
  return {
    ...first,
    range: first.range && [ends[0], ends.at(-1)!],
    needsNarrowing: values.some((value) => value.needsNarrowing),
  };
}

/** What `steps` lead to in a value of this type. Where they go through a union, any member that has them counts. */
export function valueAt(type: Node, steps: readonly Step[]): Value | Problem {
  let types = [type];
  let mayBeMissing = false;
  const values: (Value | Problem)[] = [];
  for (const [i, step] of steps.entries()) {
    const nodes = types.map(valueTypeOf);
    const isUnion = nodes.some(({ kind }) => kind === "tagged" || kind === "switch");
    mayBeMissing ||= isUnion || "index" in step || types.some(isConditional);
    if (i === steps.length - 1) values.push(...nodes.flatMap((node) => builtIn(node, step) ?? []));
    types = [...new Set(nodes.flatMap((node) => follow(node, step)))];
    if (types.length + values.length === 0)
      return `but ${nodes[0].name} has no ${"index" in step ? "such item" : `field ${step.name}`}`;
  }
  values.push(...types.map((each) => valueOf(valueTypeOf(each))));
  const value = values.find((each) => typeof each === "string") ?? joined(values as Value[]);
  if (typeof value === "string") return value;
  const canBeNull = types.some(isConditional);
  return {
    ...value,
    mayBeAbsent: mayBeMissing || canBeNull,
    needsNarrowing: value.needsNarrowing || canBeNull,
  };
}
