import type { BitsNode, ConstNode, Field, Node, ScalarNode, StructNode, WholeNode } from "./model.js";

const SCALAR_KINDS = new Set<Node["kind"]>(["integer", "bits", "float", "bool", "char", "enum", "const"]);

export function isScalar(node: Node): node is ScalarNode {
  return SCALAR_KINDS.has(node.kind);
}

export function isWhole(node: Node): node is WholeNode {
  return node.kind === "integer" || node.kind === "bits";
}

export function unordered(node: Node): Node {
  return node.kind === "ordered" ? unordered(node.content) : node;
}

/** The bit field that holds this value, if one does. */
export function bitsOf(node: Node): BitsNode | undefined {
  if (node.kind === "bits") return node;
  return "storage" in node ? bitsOf(node.storage) : undefined;
}

export function isBigint(node: Node): boolean {
  return node.kind === "integer" && node.size >= 8;
}

/** The fields that have a value. */
export function dataFields(node: { readonly fields: readonly Field[] }): Field[] {
  return node.fields.filter((field) => field.type.kind !== "pad");
}

/** Whether a field is at the same place in every view. */
export function isAtFixedPlace(field: Field): boolean {
  return field.segment === 0 && field.type.size !== undefined;
}

export function tagOf(member: StructNode): ConstNode | undefined {
  const first = member.fields[0] as Field | undefined;
  const type = first?.segment === 0 ? unordered(first.type) : undefined;
  return type?.kind === "const" ? type : undefined;
}

/** The nodes whose bytes lie within this one's. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "struct":
    case "tuple":
      return node.fields.map((field) => field.type);
    case "list":
    case "vector":
      return [node.item];
    case "counted":
      return node.prefix ? [node.prefix, node.content] : [node.content];
    case "option":
    case "ordered":
      return [node.content];
    case "tagged":
      return node.members;
    default:
      return [];
  }
}

const depths = new WeakMap<Node, number>();

/** How many levels of nodes lie below this one. */
export function depthOf(node: Node): number {
  if (!depths.has(node))
    depths.set(node, Math.max(0, ...childrenOf(node).map((child) => depthOf(child) + 1)));
  return depths.get(node)!;
}

/** Whether `test` holds for the node or any within it. Shared nodes are visited once. */
export function contains(root: Node, test: (node: Node) => boolean): boolean {
  const pending = new Set([root]);
  for (const node of pending) {
    if (test(node)) return true;
    for (const child of childrenOf(node)) pending.add(child);
  }
  return false;
}

/** Whether the functions require a byte order for this type, allow one, or refuse it. */
export function endianRule(node: Node): "dynamic" | "any" | "fixed" {
  if (node.kind === "struct") return node.endian === "dynamic" ? "dynamic" : "fixed";
  // A `char` is a bare scalar, if one that no byte order changes.
  if (node.kind === "ordered") return node.name === "char" ? "any" : "fixed";
  const rules = node.kind === "vector" ? [] : childrenOf(node).map(endianRule);
  if (rules.includes("dynamic")) return "dynamic";
  return rules.length === 0 || rules.includes("any") ? "any" : "fixed";
}

/** Why `node` cannot be a list's item, if it cannot. */
export function itemProblem(node: Node): string | undefined {
  if (node.takesRest) return "each take the rest of the source";
  return node.minSize === 0 ? "take no bytes" : undefined;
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
  if (node.kind !== "struct") return node.kind === "integer" || node.kind === "float";
  const last = node.overlay ? undefined : node.fields.at(-1);
  return !!last && last.offset + last.type.minSize === node.size && endsInNumber(last.type);
}
