// The functions that take a layout, and what each asks of it.
import { contains, nodesIn } from "./graph.js";
import type { Node } from "./model.js";
import { isFormat } from "./needs.js";

export type Parameter = "source" | "offset" | "count" | "endian" | "value" | "path";

/** The functions that are compiled for each layout, with their parameters. */
export const OPERATIONS = {
  view: ["source", "offset", "endian"],
  tryView: ["source", "offset", "endian"],
  viewExact: ["source", "endian"],
  viewSuffix: ["source", "endian"],
  list: ["source", "offset", "count", "endian"],
  alloc: ["endian"],
  decode: ["source", "offset", "endian"],
  encode: ["value", "endian"],
  encodeInto: ["value", "source", "offset", "endian"],
  validate: ["source", "offset", "endian"],
  measure: ["source", "offset", "endian"],
  flip: ["source", "offset", "endian"],
} as const satisfies Record<string, readonly Parameter[]>;

export const FUNCTIONS = { ...OPERATIONS, layout: [], sizeOf: [], alignOf: [], offsetOf: ["path"] } as const;

/** What the static type of a source suggests: a DataView or a buffer, a Uint8Array, or either. */
export type SourceHint = "view" | "bytes" | "either";

export type Operation = keyof typeof OPERATIONS;
export type FunctionName = keyof typeof FUNCTIONS;

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(FUNCTIONS, name);
}

export function needsFixedSize(name: FunctionName): boolean {
  return name === "alloc" || name === "viewSuffix" || name === "sizeOf";
}

/** Why some layouts are refused by a function, at compile time, or by the method of that name. */
export const CANNOT = {
  encode: "it has an At, and nothing says where to put what that points at: encode the parts, and join them",
  flip: "its formulas would read bytes that are half flipped: decode it, and encode that in the other byte order",
};

/** The functions that make a view. Each can be inlined into a local variable. */
export const OPENERS = ["view", "tryView", "viewExact", "viewSuffix", "list", "alloc"] as const;
export type Opener = (typeof OPENERS)[number];

// Past this many values the speed of a DataView repays the cost of making one.
const READ_FROM_BYTES = 32;

/** Whether a Uint8Array that holds this is best read as it is. */
export function suitsBytes(node: Node): boolean {
  return node.weight <= READ_FROM_BYTES;
}

/** Whether this opens a format of which a view reads only a few headers, however many the layout could hold. */
function isPacket(operation: Operation, node: Node): boolean {
  const isSlowFromBytes = (each: Node): boolean =>
    each.kind === "float" ||
    (each.kind === "list" && each.item.size !== undefined && !(each.size && suitsBytes(each)));
  const outermost = [...nodesIn(node, ({ kind }) => kind !== "sized")];
  const isOpened = operation === "view" || operation === "tryView" || operation === "viewExact";
  const hasLongWalk = outermost.some((each) => each.kind === "list" && each.size === undefined);
  return isOpened && isFormat(node) && !hasLongWalk && !contains(node, isSlowFromBytes);
}

/** The memory that an operation works on. Inlined code asks too, so that it fails as the accessors would. */
export function backingFor(operation: Operation, node: Node, hint: SourceHint): SourceHint {
  if (operation === "encode" || operation === "flip") return "bytes";
  if (operation === "list") return "view";
  if (!suitsBytes(node)) return hint === "bytes" && isPacket(operation, node) ? hint : "view";
  return operation === "alloc" ? "bytes" : hint;
}
