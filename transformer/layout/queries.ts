import type { EndianRule } from "./description.js";
import type { Formula } from "./formula/terms.js";
import { childrenOf, contains, nodesIn } from "./graph.js";
import { bytesLeftBy, isDelimited } from "./kinds/delimited.js";
import type { ConstNode, Field, ListNode, Node, StructNode } from "./model.js";
import { isPlainNumber } from "./numbers.js";
import { describe, isScalar, type Leaf } from "./traits.js";

/** The node inside any `Big` or `Little`. */
export function unordered(node: Node): Node {
  return node.kind === "ordered" ? unordered(node.content) : node;
}

/** The list that this is, whatever its byte order and however its length is given. */
export function listOf(type: Node): ListNode | undefined {
  const outer = unordered(type);
  const node = outer.kind === "counted" ? outer.content : outer;
  return node.kind === "list" ? node : undefined;
}

/** The type of the value itself, inside whatever only frames it or makes it optional. */
export function valueTypeOf(node: Node): Node {
  const description = describe(node);
  return "content" in description ? valueTypeOf(description.content) : node;
}

/** Whether a value of this type reads as an object with fields or items. */
export function hasParts(type: Node): boolean {
  return ["struct", "tagged", "switch", "list", "tuple"].includes(valueTypeOf(type).kind);
}

/** Whether a value of this type may read as `undefined`. */
export function mayBeAbsent(node: Node): boolean {
  const description = describe(node);
  return node.kind === "if" || ("content" in description && mayBeAbsent(description.content));
}

export function mayBeNull(node: Node): boolean {
  const description = describe(node);
  return node.kind === "option" || ("content" in description && mayBeNull(description.content));
}

/** Whether a value of this type may be a struct that is no member of a union, if need be as the case of a `Switch`. */
export function mayBeStruct(type: Node): boolean {
  const node = valueTypeOf(type);
  if (node.kind !== "switch") return node.kind === "struct";
  const types = node.cases.map((each) => each.type);
  return types.some(mayBeStruct) && !types.some((each) => valueTypeOf(each).kind === "tagged");
}

/** The scalar or text that a field of this type is written as, if it is one. */
export function leafOf(type: Node): Leaf | undefined {
  const node = valueTypeOf(type);
  if (node.kind === "varint") return node.type;
  return isScalar(node) || node.kind === "text" ? node : undefined;
}

/** The formula that gives the whole length of a field of this type, in bytes or items. */
export function lengthFormulaOf(type: Node): Formula | undefined {
  const node = unordered(type);
  if (node.kind === "restricted") return lengthFormulaOf(node.content);
  return node.kind === "counted" || node.kind === "sized" ? node.formula : undefined;
}

/** The fields that have a value. */
export function dataFields(node: { readonly fields: readonly Field[] }): Field[] {
  return node.fields.filter((field) => field.type.kind !== "pad");
}

/** Whether a field is at the same offset in every view, and of the same size. */
export function isAtFixedOffset(field: Field): boolean {
  return field.segment === 0 && field.type.size !== undefined;
}

export function tagOf(member: StructNode): ConstNode | undefined {
  const first = member.fields[0] as Field | undefined;
  const type = first?.segment === 0 ? unordered(first.type) : undefined;
  return type?.kind === "const" ? type : undefined;
}

/** A struct states its own rule, so the walk never goes round a cycle. */
export function endianRule(node: Node): EndianRule {
  const stated = describe(node).endianRule;
  if (stated) return stated;
  const rules = childrenOf(node).map(endianRule);
  if (rules.includes("dynamic")) return "dynamic";
  return rules.length === 0 || rules.includes("any") ? "any" : "fixed";
}

/** Why `node` cannot be a list's item, if it cannot. Where the data decides its size, that shows at run time. */
export function itemProblem(node: Node): string | undefined {
  if (node.takesRest) return "each take the rest of the source";
  const mayVary = (each: Node): boolean => describe(each).formula !== undefined || isDelimited(each);
  return node.minSize === 0 && (node.size === 0 || !contains(node, mayVary)) ? "take no bytes" : undefined;
}

/** The offset of a path such as `ip.options[2]`, where that is a constant number of whole bytes. */
export function offsetOf(root: Node, path: string): number | undefined {
  const node = unordered(root);
  const fields = "fields" in node ? node.fields : [];
  const [, key = "", after = ""] = fields.some((field) => field.name === path)
    ? ["", path]
    : (/^\[?([^.[\]]+)\]?\.?(.*)$/.exec(path) ?? []);
  const field = fields.find(({ name }) => name === key);
  let step: [offset: number, type: Node] | undefined;
  if (field?.segment === 0 && !field.bits) step = [field.offset, field.type];
  else if (node.kind === "list" && node.size && /^\d+$/.test(key) && Number(key) < (node.length ?? 0)) {
    step = [Number(key) * node.item.minSize, node.item];
  }
  if (!step) return undefined;
  const within = after ? offsetOf(step[1], after) : 0;
  return within === undefined ? undefined : step[0] + within;
}

/** Whether the last bytes hold a number, which decoding always reads and encoding stores first. */
export function endsInNumber(type: Node): boolean {
  const node = unordered(type);
  if (node.kind !== "struct") return isPlainNumber(node);
  const last = node.overlay ? undefined : node.fields.at(-1);
  return !!last && last.offset + last.type.minSize === node.size && endsInNumber(last.type);
}

/** Whether this is a tuple with no tuple in it. A nested one would still need its array that writes through. */
export function isFlatTuple(type: Node): boolean {
  const node = unordered(type);
  return node.kind === "tuple" && !contains(node, (each) => each !== node && each.kind === "tuple");
}

/** Whether a terminator that a node, or any within it, leaves may lie after the node's own bytes. */
export function leavesTerminator(node: Node): boolean {
  return [...nodesIn(node, ({ kind }) => kind !== "sized")].some((each) => bytesLeftBy(each) > 0);
}
