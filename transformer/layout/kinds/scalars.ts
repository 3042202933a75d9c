// Single values: numbers, booleans, characters, enums and constants.
import { unchanged, type Description, type LeafTraits } from "../description.js";
import { fixed, metricsOf } from "../metrics.js";
import type * as M from "../model.js";
import { isBigint, overflowOf, rangeOf } from "../numbers.js";
import { oneOf, showLiteral } from "../wording.js";

export function integer(size: number, signed = false): M.IntegerNode {
  // C has no 24- or 48-bit integers, so they align as the byte arrays that stand in for them.
  const align = size % 3 === 0 ? 1 : size;
  return { kind: "integer", ...fixed(`${signed ? "i" : "u"}${size * 8}`, size, align), signed };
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

export function openEnumeration(name: string, storage: M.WholeNode): M.EnumNode {
  return { ...enumeration("", [], storage), name, isOpen: true };
}

export function constant(value: M.Literal, storage: M.ConstNode["storage"]): M.ConstNode {
  const name = `Const<${showLiteral(value)}, ${storage.name}>`;
  return { kind: "const", ...metricsOf(storage), name, storage, value };
}

function hasByteOrder(node: M.ScalarNode | M.TextNode): boolean {
  if ("storage" in node) return hasByteOrder(node.storage);
  return node.kind === "text" ? node.encoding === "utf16" : node.kind !== "bits" && node.minSize > 1;
}

function shownAs(
  kind: Extract<Description, { form: "single" }>["kind"],
): Pick<LeafTraits<M.ScalarNode>, "describe" | "withoutOwnOrder"> {
  return {
    describe: (node) => ({ form: "single", kind, hasByteOrder: hasByteOrder(node) }),
    withoutOwnOrder: unchanged,
  };
}

const whole: Pick<LeafTraits<M.WholeNode>, "expectation" | "canHold"> = {
  expectation(node) {
    const [article, noun] = isBigint(node) ? ["a", "bigint"] : ["an", "integer"];
    const kind = `${node.nonZero ? "a non-zero" : article} ${noun}`;
    return node.wrapping ? kind : `${kind} from ${rangeOf(node).join(" to ")}`;
  },
  canHold(node, value) {
    if (typeof value !== "bigint" && !Number.isInteger(value)) return false;
    const [min, max] = rangeOf(node);
    const given = BigInt(value);
    return Boolean(node.wrapping) || (given >= min && given <= max && !(node.nonZero && given === 0n));
  },
};

export const scalarTraits: { readonly [N in M.ScalarNode as N["kind"]]: LeafTraits<N> } = {
  integer: { ...shownAs("integer"), ...whole },
  bits: { ...shownAs("bits"), ...whole },
  float: {
    ...shownAs("float"),
    expectation: ({ size, name }) => (size === 8 ? "a number" : `a number within the range of ${name}`),
    canHold: ({ size }, value) =>
      typeof value === "number" && (!Number.isFinite(value) || Math.abs(value) < overflowOf(size)),
  },
  bool: {
    ...shownAs("bool"),
    expectation: () => "true or false",
    canHold: (_, value) => typeof value === "boolean",
  },
  char: {
    ...shownAs("char"),
    expectation: () => "one Unicode scalar value",
    canHold: (_, value) => typeof value === "string" && /^\P{Surrogate}$/u.test(value),
  },
  enum: {
    ...shownAs("enum"),
    expectation: ({ values, isOpen, storage }) =>
      isOpen ? `an integer ${storage.signed ? "between -2^53 and" : "from 0 to below"} 2^53` : oneOf(values),
    canHold: ({ values, isOpen, storage }, value) =>
      isOpen
        ? Number.isSafeInteger(value) && whole.canHold(storage, value)
        : values.includes(value as number),
  },
  const: {
    ...shownAs("const"),
    expectation: ({ value }) => showLiteral(value),
    canHold: (node, value) => value === node.value,
  },
};
