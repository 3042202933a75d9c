// The types that make a whole format of headers: those whose size, presence, case or place depends on the data.
import { unchanged, type Traits } from "../description.js";
import type { Formula } from "../formula/terms.js";
import { fixed, genericName, metricsOf, variable } from "../metrics.js";
import type * as M from "../model.js";

export const DEFAULT_KEY = "default";
/** The name of a case that stores nothing. It is an `If` that never holds. */
export const NOTHING = "undefined";

function quoted({ text }: Formula): string {
  return JSON.stringify(text);
}

/** With no `length`, it takes the rest. */
export function sized(content: M.Node, length: number | Formula | M.Node | undefined): M.SizedNode {
  const { align, weight } = content;
  const named = (shown: string | number | undefined): string => `Sized<${content.name}, ${shown}>`;
  if (typeof length === "number")
    return { kind: "sized", ...fixed(named(length), length, align), weight, content };
  if (length === undefined)
    return { kind: "sized", ...variable(named(length), 0, align, true), weight, content };
  if ("term" in length)
    return {
      kind: "sized",
      ...variable(named(quoted(length)), 0, align, false),
      weight,
      content,
      formula: length,
    };
  const metrics = variable(named(length.name), length.minSize, length.align, false);
  return { kind: "sized", ...metrics, weight, content, prefix: length };
}

export function conditional(formula: Formula, content: M.Node): M.IfNode {
  const metrics = variable(`If<${quoted(formula)}, ${content.name}>`, 0, content.align, content.takesRest);
  return { kind: "if", ...metrics, weight: content.weight, content, formula };
}

export function littleIf(formula: Formula, content: M.Node): M.LittleIfNode {
  const name = `LittleIf<${quoted(formula)}, ${content.name}>`;
  return { kind: "littleIf", ...metricsOf(content), name, content, formula };
}

export function switched(formula: Formula, given: readonly M.Case[]): M.SwitchNode {
  // The checker's order of the keys may differ from build to build.
  const rank = ({ key }: M.Case): number => (key === DEFAULT_KEY ? 2 : typeof key === "string" ? 1 : 0);
  const cases = [...given].sort((a, b) => rank(a) - rank(b) || (a.key < b.key ? -1 : 1));
  const all = (metric: "minSize" | "align" | "weight"): number[] => cases.map(({ type }) => type[metric]);
  const takesRest = cases.some(({ type }) => type.takesRest);
  const metrics = variable(
    `Switch<${quoted(formula)}>`,
    Math.min(...all("minSize")),
    Math.max(...all("align")),
    takesRest,
  );
  return { kind: "switch", ...metrics, weight: Math.max(...all("weight")), cases, formula };
}

/** The value of a formula that a key stands for, where the formula gives a number. */
export function numberOfKey(key: M.Case["key"]): bigint | undefined {
  if (key === "true" || key === "false") return key === "true" ? 1n : 0n;
  if (typeof key === "number") return Number.isSafeInteger(key) ? BigInt(key) : undefined;
  return /^(0|-?[1-9]\d*)$/.test(key) ? BigInt(key) : undefined;
}

export function elsewhere(content: M.Node, formula: Formula, from: M.AtNode["from"]): M.AtNode {
  const name = genericName("At", content.name, quoted(formula), from === "source" ? undefined : `"${from}"`);
  return { kind: "at", ...fixed(name, 0, 1), content, formula, from };
}

export function varint(type: M.WholeNode, encoding: M.VarintNode["encoding"]): M.VarintNode {
  const shown = encoding === "leb128" ? undefined : `"${encoding}"`;
  const name = genericName("Varint", shown || type.name !== "u32" ? type.name : undefined, shown);
  return { kind: "varint", ...variable(name, 1, 1, false), type, encoding };
}

export function restricted(name: string, values: readonly M.Literal[], content: M.Node): M.RestrictedNode {
  const sorted = [...new Set(values)].sort((a, b) => (a < b ? -1 : 1));
  return { kind: "restricted", ...metricsOf(content), name, content, values: sorted };
}

function withContent<N extends { readonly content: M.Node }>(node: N, inner: (child: M.Node) => M.Node): N {
  return { ...node, content: inner(node.content) };
}

export const formatTraits = {
  sized: {
    describe: ({ content, prefix, formula }) => ({ form: "holder", kind: "bytes", content, prefix, formula }),
    withoutOwnOrder: withContent,
  } satisfies Traits<M.SizedNode>,

  if: {
    describe: ({ content, formula }) => ({ form: "holder", kind: "option", content, formula }),
    withoutOwnOrder: withContent,
  } satisfies Traits<M.IfNode>,

  littleIf: {
    describe: ({ content, formula }) => ({
      form: "wrapper",
      content,
      formula,
      endian: "dynamic",
      endianRule: "fixed",
    }),
    withoutOwnOrder: unchanged,
  } satisfies Traits<M.LittleIfNode>,

  switch: {
    describe: ({ cases, formula }) => ({
      form: "union",
      kind: "tagged",
      members: cases.map(({ type }) => type),
      keys: cases.map(({ key }) => key),
      formula,
    }),
    withoutOwnOrder: (node, inner) => ({
      ...node,
      cases: node.cases.map((each) => ({ ...each, type: inner(each.type) })),
    }),
  } satisfies Traits<M.SwitchNode>,

  at: {
    describe: ({ content, formula }) => ({ form: "holder", kind: "ref", content, formula }),
    withoutOwnOrder: withContent,
  } satisfies Traits<M.AtNode>,

  varint: {
    describe: ({ encoding }) => ({
      form: "single",
      kind: "integer",
      hasByteOrder: false,
      note: `a ${encoding} varint`,
    }),
    withoutOwnOrder: unchanged,
  } satisfies Traits<M.VarintNode>,

  restricted: {
    describe: ({ content }) => ({ form: "wrapper", content }),
    withoutOwnOrder: unchanged,
  } satisfies Traits<M.RestrictedNode>,
};
