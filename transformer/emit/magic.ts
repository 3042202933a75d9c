// Messages show a magic number as specifications do, in hexadecimal.
import { concat } from "../code/expressions.js";
import type { Compound, Expr, Text } from "../code/tree.js";
import type { ConstNode, EnumNode, Literal, ScalarNode } from "../layout/model.js";
import { oneOf, showLiteral } from "../layout/wording.js";
import { runtime } from "./place.js";
import type { Place } from "./types.js";

// Small constants, such as versions, read the same either way. The members of an enum are codes, unless they are large.
const LEAST_MAGIC = { const: 16, enum: 0x10000 };

function valuesOf(node: ConstNode | EnumNode): readonly Literal[] {
  return node.kind === "const" ? [node.value] : node.values;
}

/** The number of hexadecimal digits to show the values of these alternatives with, or zero for decimal. */
export function magicDigits(nodes: readonly ScalarNode[]): number {
  const magic = nodes.find(
    (node) =>
      (node.kind === "const" || node.kind === "enum") &&
      node.storage.kind === "integer" &&
      valuesOf(node).some((value) => Number(value) >= LEAST_MAGIC[node.kind]),
  );
  return magic ? magic.minSize * 2 : 0;
}

export function showMagic(value: Literal, digits: number): string {
  return digits > 0 && Number(value) >= 0
    ? `0x${value.toString(16).padStart(digits, "0")}`
    : showLiteral(value);
}

/** Completes "must be …" for a `Const` or an `Enum`. */
export function expectedMagic(node: ConstNode | EnumNode, digits: number): string {
  const shown = valuesOf(node).map((value) => showMagic(value, digits));
  return shown.length === 1 ? shown[0] : oneOf(shown);
}

/** Throws, as `stored` is no value of its type. */
export function refuseStored(place: Place, stored: Expr, digits: number, expected: string): Compound {
  return digits > 0
    ? runtime(place, "wrongMagic", place.path, stored, digits, withOffset(expected, place))
    : runtime(place, "invalid", place.path, stored, withOffset(expected, place));
}

/** The end of a message about an invalid value. */
export function withOffset(text: string, { isInFormat, at }: Place): Text {
  return isInFormat ? concat(text, " (at offset ", at, ")") : text;
}
