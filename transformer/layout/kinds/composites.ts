// Values that are made of others: structs, tuples, unions and options, and a value in a set byte order.
// Structs and tuples get their metrics from `arrange`.
import { unchanged, type Traits } from "../description.js";
import { fixed, metricsOf, variable } from "../metrics.js";
import type * as M from "../model.js";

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

export function tagged(label: string, members: readonly M.StructNode[]): M.TaggedNode {
  const name = label || members.map((member) => member.name).join(" | ");
  const align = Math.max(...members.map((member) => member.align));
  const minSize = Math.min(...members.map((member) => member.minSize));
  const takesRest = members.some((member) => member.takesRest);
  const metrics = members.every((member) => member.size === minSize)
    ? fixed(name, minSize, align)
    : variable(name, minSize, align, takesRest);
  return { kind: "tagged", ...metrics, weight: Math.max(...members.map((member) => member.weight)), members };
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

export const compositeTraits = {
  struct: {
    describe: (node) => ({
      form: "fields",
      kind: node.overlay ? "overlay" : "struct",
      of: node,
      endian: node.endian === "dynamic" ? undefined : node.endian,
      endianRule: node.endian === "dynamic" ? "dynamic" : "fixed",
      note: node.overlay ? "union" : undefined,
    }),
    withoutOwnOrder: (node) => ({ ...node, endian: "dynamic" }),
  } satisfies Traits<M.StructNode>,

  tuple: {
    describe: (node) => ({ form: "fields", kind: "tuple", of: node }),
    withoutOwnOrder: (node, inner) => ({
      ...node,
      fields: node.fields.map((field) => ({ ...field, type: inner(field.type) })),
    }),
  } satisfies Traits<M.TupleNode>,

  tagged: {
    describe: ({ members }) => ({
      form: "union",
      kind: "tagged",
      members,
      note: "one of these, as its first field says",
    }),
    withoutOwnOrder: (node, inner) => ({ ...node, members: node.members.map(inner) as M.StructNode[] }),
  } satisfies Traits<M.TaggedNode>,

  option: {
    describe: ({ content, contentOffset }) => ({
      form: "optional",
      kind: "option",
      content,
      offset: contentOffset,
    }),
    withoutOwnOrder: (node, inner) => ({ ...node, content: inner(node.content) }),
  } satisfies Traits<M.OptionNode>,

  ordered: {
    describe: ({ content, order, name }) => ({
      form: "wrapper",
      content,
      endian: order,
      // A `char` is always little-endian, but like any other bare scalar it may be given an order.
      endianRule: name === "char" ? "any" : "fixed",
    }),
    withoutOwnOrder: unchanged,
  } satisfies Traits<M.OrderedNode>,
};
