// Which values a node can hold: for the compiler's own checks, and for the wording of the emitted ones.
import type { Literal, Node, ScalarNode, TextNode, WholeNode } from "./model.js";
import { showLiteral, unitOf } from "./nodes.js";
import { isBigint, isScalar, unordered } from "./queries.js";

const LISTED_VALUES = 12;

export function oneOf(values: readonly Literal[]): string {
  return `one of ${values.slice(0, LISTED_VALUES).join(", ")}${values.length > LISTED_VALUES ? ", …" : ""}`;
}

export function widthOf(node: WholeNode): number {
  return node.kind === "bits" ? node.width : node.size * 8;
}

export function rangeOf(node: WholeNode): [min: bigint, max: bigint] {
  const count = 1n << BigInt(widthOf(node));
  return node.signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

/** The smallest magnitude that rounds to infinity. */
export function overflowOf(floatSize: number): number {
  if (floatSize === 2) return 65520;
  return floatSize === 4 ? 2 ** 128 - 2 ** 103 : Infinity;
}

/** The units that store `value`, or undefined where the encoding cannot express it. */
export function unitsOf(node: TextNode, value: string): number[] | undefined {
  if (/\p{Surrogate}/u.test(value)) return undefined;
  if (node.encoding === "utf8") return [...new TextEncoder().encode(value)];
  const units = Array.from({ length: value.length }, (_, i) => value.charCodeAt(i));
  const highest = { ascii: 127, latin1: 255, utf16: 65535 }[node.encoding];
  return units.every((unit) => unit <= highest) ? units : undefined;
}

/** Completes "it takes …". */
export function expectation(node: ScalarNode | TextNode): string {
  switch (node.kind) {
    case "integer":
    case "bits": {
      const noun = `${node.nonZero ? "a non-zero" : isBigint(node) ? "a" : "an"} ${isBigint(node) ? "bigint" : "integer"}`;
      return node.wrapping ? noun : `${noun} from ${rangeOf(node).join(" to ")}`;
    }
    case "float":
      return node.size === 8 ? "a number" : `a number within the range of ${node.name}`;
    case "bool":
      return "true or false";
    case "char":
      return "one Unicode scalar value";
    case "enum":
      return oneOf(node.values);
    case "const":
      return showLiteral(node.value);
    case "text":
      return `${node.encoding} text${node.size === undefined ? "" : ` of at most ${node.size} bytes`}`;
  }
}

export function canHold(node: ScalarNode | TextNode, value: Literal): boolean {
  switch (node.kind) {
    case "integer":
    case "bits": {
      if (typeof value !== "bigint" && !Number.isInteger(value)) return false;
      const [min, max] = rangeOf(node);
      const whole = BigInt(value);
      return Boolean(node.wrapping) || (whole >= min && whole <= max && !(node.nonZero && whole === 0n));
    }
    case "float":
      return (
        typeof value === "number" && (!Number.isFinite(value) || Math.abs(value) < overflowOf(node.size))
      );
    case "bool":
      return typeof value === "boolean";
    case "char":
      return typeof value === "string" && /^\P{Surrogate}$/u.test(value);
    case "enum":
      return node.values.includes(value as number);
    case "const":
      return value === node.value;
    case "text": {
      const units = typeof value === "string" ? unitsOf(node, value) : undefined;
      return units !== undefined && units.length * unitOf(node.encoding) <= (node.size ?? Infinity);
    }
  }
}

/** The scalar or text that a field of this type is written as, if it is one. */
export function leafOf(type: Node): ScalarNode | TextNode | undefined {
  const node = unordered(type);
  if (node.kind === "option" || node.kind === "counted") return leafOf(node.content);
  return isScalar(node) || node.kind === "text" ? node : undefined;
}
