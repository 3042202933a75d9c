// Constructors for every node but structs and tuples. Each works out the node's metrics.
import type * as M from "./model.js";

function fixed(name: string, size: number, align: number): M.Metrics & { size: number } {
  return { name, size, minSize: size, align, takesRest: false, weight: 1 };
}

function variable(name: string, minSize: number, align: number, takesRest: boolean): M.Metrics {
  return { name, size: undefined, minSize, align, takesRest, weight: 1 };
}

function metricsOf({ name, size, minSize, align, takesRest, weight }: M.Metrics): M.Metrics {
  return { name, size, minSize, align, takesRest, weight };
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

export function integer(size: number, signed = false): M.IntegerNode {
  // C has no 24- or 48-bit integers, so they align as the byte arrays that stand in for them.
  return {
    kind: "integer",
    ...fixed(`${signed ? "i" : "u"}${size * 8}`, size, size % 3 === 0 ? 1 : size),
    signed,
  };
}

export function float(size: number): M.FloatNode {
  return { kind: "float", ...fixed(`f${size * 8}`, size, size) };
}

export function bits(width: number, signed: boolean, unit: M.IntegerNode): M.BitsNode {
  const name = `${signed ? "SignedBits" : "Bits"}<${width}>`;
  return { kind: "bits", ...fixed(name, Math.ceil(width / 8), unit.align), width, signed };
}

export function bool(storage: M.WholeNode): M.BoolNode {
  return { kind: "bool", ...metricsOf(storage), name: storage.kind === "bits" ? "Flag" : "bool", storage };
}

export function char(size: 3 | 4): M.CharNode {
  const storage = integer(size);
  return { kind: "char", ...metricsOf(storage), name: size === 3 ? "char" : "char32", storage };
}

export function enumeration(label: string, values: readonly number[], storage: M.WholeNode): M.EnumNode {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const name = `Enum<${label || sorted.join(" | ")}, ${storage.name}>`;
  return { kind: "enum", ...metricsOf(storage), name, storage, values: sorted };
}

export function showLiteral(value: M.Literal): string {
  // JSON leaves some control characters raw, and they would not show.
  const escape = (unit: string): string => `\\u00${unit.charCodeAt(0).toString(16)}`;
  if (typeof value === "string") return JSON.stringify(value).replace(/[\x7f-\x9f]/g, escape);
  return typeof value === "bigint" ? `${value}n` : String(value);
}

export function constant(value: M.Literal, storage: M.ConstNode["storage"]): M.ConstNode {
  const name = `Const<${showLiteral(value)}, ${storage.name}>`;
  return { kind: "const", ...metricsOf(storage), name, storage, value };
}

export function pad(size: number): M.PadNode {
  return { kind: "pad", ...fixed(`Pad<${size}>`, size, 1) };
}

function generic(name: string, ...args: (string | number | undefined)[]): string {
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  return args.length === 0 ? name : `${name}<${args.map(String).join(", ")}>`;
}

function sequenceName(node: M.CountedNode["content"], length: string | number | undefined): string {
  if (node.kind === "bytes") return generic("Bytes", length);
  if (node.kind === "list") return generic("List", node.item.name, length);
  const encoding = node.encoding === "utf8" ? undefined : `"${node.encoding}"`;
  return node.terminated ? generic("CStr", encoding) : generic("Str", length, encoding);
}

function named<N extends M.CountedNode["content"]>(node: N, length: number | undefined): N {
  return { ...node, name: sequenceName(node, length) };
}

function sized(size: number | undefined, align: number): M.Metrics {
  return size === undefined ? variable("", 0, align, true) : fixed("", size, align);
}

export function unitOf(encoding: M.Encoding): 1 | 2 {
  return encoding === "utf16" ? 2 : 1;
}

export function bytes(size: number | undefined): M.BytesNode {
  return named({ kind: "bytes", ...sized(size, 1) }, size);
}

export function text(size: number | undefined, encoding: M.Encoding): M.TextNode {
  return named({ kind: "text", ...sized(size, unitOf(encoding)), encoding, terminated: false }, size);
}

export function terminatedText(encoding: M.Encoding): M.TextNode {
  const unit = unitOf(encoding);
  return named({ kind: "text", ...variable("", unit, unit, false), encoding, terminated: true }, undefined);
}

export function list(item: M.Node, length: number | undefined): M.ListNode {
  const metrics =
    length !== undefined && item.size !== undefined
      ? { ...fixed("", length * item.size, item.align), weight: Math.max(1, length * item.weight) }
      : { ...variable("", (length ?? 0) * item.minSize, item.align, length === undefined), weight: Infinity };
  return named({ kind: "list", ...metrics, item, length }, length);
}

export function counted(content: M.CountedNode["content"], by: M.Node | string): M.CountedNode {
  const isField = typeof by === "string";
  const name = sequenceName(content, isField ? JSON.stringify(by) : by.name);
  return {
    kind: "counted",
    ...(isField ? variable(name, 0, content.align, false) : variable(name, by.minSize, by.align, false)),
    weight: content.weight,
    content,
    ...(isField ? { field: by } : { prefix: by }),
  };
}

/** `pack` caps the content's alignment: 1 outside `repr: "C"`, where an option is `struct { bool; T; }`. */
export function option(content: M.Node, pack: number): M.OptionNode {
  const name = `Option<${content.name}>`;
  const align = content.size === undefined ? 1 : Math.min(content.align, pack);
  const metrics =
    content.size === undefined
      ? variable(name, 1, 1, content.takesRest)
      : fixed(name, align + content.size, align);
  return { kind: "option", ...metrics, weight: content.weight + 1, content, contentOffset: align };
}

export function ordered(order: "big" | "little", content: M.Node, name = content.name): M.OrderedNode {
  return { kind: "ordered", ...metricsOf(content), name, order, content };
}

/** Sizes and inner offsets are already worked out, so only where the node itself may lie changes. */
function withoutAlignment(node: M.Node): M.Node {
  if (node.kind === "list") return { ...node, align: 1, item: withoutAlignment(node.item) };
  // Other modifiers take these apart, and must find the content unaligned too.
  if (node.kind === "ordered" || node.kind === "option")
    return { ...node, align: 1, content: withoutAlignment(node.content) };
  return { ...node, align: 1 };
}

export function unaligned(node: M.Node): M.Node {
  if (node.align === 1) return node;
  // A struct's name is that of its views.
  return { ...withoutAlignment(node), name: node.kind === "struct" ? node.name : `Unalign<${node.name}>` };
}

export function tagged(label: string, members: readonly M.StructNode[]): M.TaggedNode {
  const name = label || members.map((member) => member.name).join(" | ");
  const align = Math.max(...members.map((member) => member.align));
  const [{ size }] = members;
  const metrics =
    size !== undefined && members.every((member) => member.size === size)
      ? fixed(name, size, align)
      : variable(
          name,
          Math.min(...members.map((member) => member.minSize)),
          align,
          members.some((member) => member.takesRest),
        );
  return { kind: "tagged", ...metrics, weight: Math.max(...members.map((member) => member.weight)), members };
}

export function ref(label: string, word: M.IntegerNode, hasLength: boolean, target: () => M.Node): M.RefNode {
  const name = generic("Ref", label, word.size === 4 ? undefined : word.name);
  return {
    kind: "ref",
    ...fixed(name, word.size * (hasLength ? 2 : 1), word.align),
    word,
    hasLength,
    target,
  };
}

export function vector(item: M.Node, format: M.Format): M.VectorNode {
  return { kind: "vector", ...variable(`VarZeroVec<${item.name}>`, 0, 1, true), item, format };
}

export function inversionList(version: M.InversionListNode["version"]): M.InversionListNode {
  return { kind: "inversionList", ...variable("CodePointInversionList", 4, 1, true), version };
}

export function boundaryOf({ version }: M.InversionListNode): M.IntegerNode {
  return integer(version === "1.x" ? 4 : 3);
}
