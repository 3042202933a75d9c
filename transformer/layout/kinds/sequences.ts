// Runs of bytes, text or items, and the lengths that cut them.
import { unchanged, type LeafTraits, type Traits } from "../description.js";
import type { Formula } from "../formula/terms.js";
import { fixed, genericName, variable } from "../metrics.js";
import type * as M from "../model.js";

type Sequence = M.CountedNode["content"];

export function unitOf(encoding: M.Encoding): 1 | 2 {
  return encoding === "utf16" ? 2 : 1;
}

/** The units that store `value`, or undefined where the encoding cannot express it. */
export function unitsOf(node: M.TextNode, value: string): number[] | undefined {
  if (/\p{Surrogate}/u.test(value)) return undefined;
  if (node.encoding === "utf8") return [...new TextEncoder().encode(value)];
  const units = Array.from({ length: value.length }, (_, i) => value.charCodeAt(i));
  const highest = { ascii: 127, latin1: 255, utf16: 65535 }[node.encoding];
  return units.every((unit) => unit <= highest) ? units : undefined;
}

export function sequenceName(node: Sequence, length: string | number | undefined): string {
  if (node.kind === "bytes") return genericName("Bytes", length);
  if (node.kind === "list") return genericName("List", node.item.name, length);
  const encoding = node.encoding === "utf8" ? undefined : `"${node.encoding}"`;
  return node.terminated ? genericName("CStr", encoding) : genericName("Str", length, encoding);
}

function named<N extends Sequence>(node: N, length: number | undefined): N {
  return { ...node, name: sequenceName(node, length) };
}

function sized(size: number | undefined, align: number): M.Metrics {
  return size === undefined ? variable("", 0, align, true) : fixed("", size, align);
}

export function pad(size: number | Formula): M.PadNode {
  if (typeof size === "number") return { kind: "pad", ...fixed(`Pad<${size}>`, size, 1) };
  return { kind: "pad", ...variable(`Pad<${JSON.stringify(size.text)}>`, 0, 1, false), formula: size };
}

export function assertion(formula: Formula): M.PadNode {
  return { ...pad(formula), name: `Assert<${JSON.stringify(formula.text)}>`, isAssertion: true };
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

export function prefixed(content: Sequence, prefix: M.Node): M.CountedNode {
  const metrics = variable(sequenceName(content, prefix.name), prefix.minSize, prefix.align, false);
  return { kind: "counted", ...metrics, weight: content.weight, content, prefix };
}

export function counted(content: Sequence, formula: Formula): M.CountedNode {
  const name = sequenceName(content, JSON.stringify(formula.text));
  const metrics = variable(name, 0, content.align, false);
  return { kind: "counted", ...metrics, weight: content.weight, content, formula };
}

export function until(content: M.ListNode, formula: Formula): M.UntilNode {
  const name = sequenceName(content, `Until<${JSON.stringify(formula.text)}>`);
  const metrics = variable(name, content.item.minSize, content.align, false);
  return { kind: "until", ...metrics, weight: content.weight, content, formula };
}

function endingOf({ size, takesRest }: M.Node): string | undefined {
  if (size !== undefined) return undefined;
  return takesRest ? "to the end" : "up to and including a NUL";
}

export const sequenceTraits = {
  pad: {
    describe: ({ formula }) => ({ form: "padding", kind: "pad", formula }),
    withoutOwnOrder: unchanged,
  } satisfies Traits<M.PadNode>,

  bytes: {
    describe: (node) => ({ form: "single", kind: "bytes", hasByteOrder: false, note: endingOf(node) }),
    withoutOwnOrder: unchanged,
  } satisfies Traits<M.BytesNode>,

  text: {
    describe: (node) => ({
      form: "single",
      kind: "text",
      hasByteOrder: node.encoding === "utf16",
      note: endingOf(node),
    }),
    withoutOwnOrder: unchanged,
    expectation: ({ encoding, size }) =>
      `${encoding} text${size === undefined ? "" : ` of at most ${size} bytes`}`,
    canHold(node, value) {
      const units = typeof value === "string" ? unitsOf(node, value) : undefined;
      return units !== undefined && units.length * unitOf(node.encoding) <= (node.size ?? Infinity);
    },
  } satisfies LeafTraits<M.TextNode>,

  list: {
    describe: ({ item, length }) => ({ form: "items", kind: "list", item, length }),
    withoutOwnOrder: (node, inner) => ({ ...node, item: inner(node.item) }),
  } satisfies Traits<M.ListNode>,

  counted: {
    describe: ({ content, prefix, formula }) => ({ form: "wrapper", content, prefix, formula }),
    withoutOwnOrder: (node, inner) => ({ ...node, content: inner(node.content) as Sequence }),
  } satisfies Traits<M.CountedNode>,

  until: {
    describe: ({ content, formula }) => ({ form: "wrapper", content, formula }),
    withoutOwnOrder: (node, inner) => ({ ...node, content: inner(node.content) as M.ListNode }),
  } satisfies Traits<M.UntilNode>,
};
