// Numbers, bit fields, and the modifiers and value sets that apply to them.
import { fault } from "../diagnostics.js";
import type { IntegerNode, Node, ScalarNode } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { bitsOf, isWhole } from "../layout/numbers.js";
import { unordered } from "../layout/queries.js";
import { canHold, describe, expectation, withoutOwnOrder } from "../layout/traits.js";
import { showLiteral } from "../layout/wording.js";
import { analyzeInner, literalsOf, refuseArgument, resolved, soleLiteral, type Context } from "./context.js";
import { refuse } from "./problem.js";
import type { WrittenType } from "./written-type.js";

export type FieldType = (args: readonly WrittenType[], context: Context) => Node;

/** Changes the node inside any `Big` or `Little`, which stays outermost. */
export function withinOrder(node: Node, change: (node: Node) => Node): Node {
  return node.kind === "ordered"
    ? nodes.ordered(node.order, withinOrder(node.content, change))
    : change(node);
}

function unitType(written: WrittenType, context: Context): IntegerNode {
  const unit = analyzeInner(written, context);
  const isUnit = unit.kind === "integer" && [1, 2, 4, 8].includes(unit.size) && unit.align === unit.size;
  return isUnit ? unit : refuseArgument(context, "unit", "a plain integer type of 8, 16, 32 or 64 bits");
}

function bitField(signed: boolean): FieldType {
  return ([count, given], context) => {
    const unit = unitType(given, context);
    const width = soleLiteral(count, context);
    const most = context.c ? Math.min(32, unit.size * 8) : 32;
    if (typeof width === "number" && Number.isInteger(width) && width >= 1 && width <= most) {
      return nodes.bits(width, signed, unit);
    }
    return refuse(
      context.at,
      fault("bit-width", context.path, context.checker.typeToString(resolved(count, context)), most),
    );
  };
}

function wholeModifier(name: "Wrapping" | "NonZero"): FieldType {
  return ([type], context) =>
    withinOrder(analyzeInner(type, context), (node) => {
      if (!isWhole(node) || node.wrapping || node.nonZero) {
        return refuseArgument(context, `type in ${name}`, "a plain integer or bit field type");
      }
      return { ...node, name: `${name}<${node.name}>`, [name === "Wrapping" ? "wrapping" : "nonZero"]: true };
    });
}

function byteOrder(name: "Big" | "Little"): FieldType {
  return ([type], context) => {
    const node = analyzeInner(type, context);
    const { form, endian } = describe(node);
    if (form === "encoded" && endian)
      refuseArgument(context, `type in ${name}`, `${node.name} alone: it is always ${endian}-endian`);
    if (bitsOf(node) || node.kind === "pad") {
      refuseArgument(
        context,
        `type in ${name}`,
        "a type with a byte order of its own to set: bit fields take their struct's",
      );
    }
    const content = node.kind === "ordered" ? node.content : withoutOwnOrder(node);
    return nodes.ordered(name === "Big" ? "big" : "little", content, `${name}<${node.name}>`);
  };
}

const unalign: FieldType = ([type], context) => {
  const node = analyzeInner(type, context);
  if (!bitsOf(node)) return nodes.unaligned(node);
  const expected = "a type of whole bytes. For bit fields use pack: 1, which unaligns the whole struct";
  return refuseArgument(context, "type in Unalign", expected);
};

const enumeration: FieldType = ([type, storageType], context) => {
  const values = literalsOf(type, context);
  if (values.length === 0 || !values.every((value): value is number => Number.isSafeInteger(value))) {
    return refuseArgument(
      context,
      "set of values",
      "an enum of constant integers, or a union of integer literals",
    );
  }
  return withinOrder(analyzeInner(storageType, context), (storage) => {
    if (!isWhole(storage) || storage.wrapping)
      return refuseArgument(context, "storage", "an integer or bit field type");
    const large = values.find((value) => !canHold(storage, value));
    if (large !== undefined)
      refuse(context.at, fault("value-too-large", context.path, String(large), expectation(storage)));
    return nodes.enumeration(
      context.checker.getNonNullableType(resolved(type, context)).getSymbol()?.name ?? "",
      values,
      storage,
    );
  });
};

const constant: FieldType = ([type, storageType], context) => {
  const value = soleLiteral(type, context) ?? refuseArgument(context, "value", "one literal");
  return withinOrder(analyzeInner(storageType, context), (storage) => {
    const isStorage =
      (isWhole(storage) && !storage.wrapping) ||
      storage.kind === "float" ||
      storage.kind === "bool" ||
      storage.kind === "char" ||
      storage.kind === "text";
    if (!isStorage || storage.size === undefined) {
      return refuseArgument(context, "storage", "a number type, bool, char, or Str with a numeric length");
    }
    if (isWhole(storage) && Number.isInteger(value) && !Number.isSafeInteger(value)) {
      refuseArgument(context, "value, which a number cannot hold exactly", "a bigint literal, ending in n");
    }
    if (!canHold(storage, value)) {
      refuse(context.at, fault("value-too-large", context.path, showLiteral(value), expectation(storage)));
    }
    if (
      storage.kind === "float" &&
      storage.size < 8 &&
      (storage.size === 2 || Math.fround(value as number) !== value)
    ) {
      refuseArgument(
        context,
        "storage",
        "f32 with a value that it holds exactly, or f64 if the format stores eight bytes",
      );
    }
    return nodes.constant(value, storage);
  });
};

export function isLengthType(node: Node): boolean {
  return unordered(node).kind === "integer";
}

function plain(...types: Node[]): Record<string, FieldType> {
  return Object.fromEntries(types.map((node) => [node.name, () => node]));
}

/** For each kind of scalar, the field types that declare one. */
export const scalarTypes: Record<ScalarNode["kind"], Record<string, FieldType>> = {
  integer: plain(
    ...[1, 2, 3, 4, 6, 8, 16].flatMap((size) => [nodes.integer(size), nodes.integer(size, true)]),
  ),
  bits: { Bits: bitField(false), SignedBits: bitField(true) },
  float: plain(...[2, 4, 8].map(nodes.float)),
  bool: {
    ...plain(nodes.bool(nodes.integer(1))),
    Flag: ([unit], context) => nodes.bool(nodes.bits(1, false, unitType(unit, context))),
  },
  char: plain(nodes.ordered("little", nodes.char(3)), nodes.char(4)),
  enum: { Enum: enumeration },
  const: { Const: constant },
};

/** The field types that change another. */
export const modifierTypes: Record<string, FieldType> = {
  Wrapping: wholeModifier("Wrapping"),
  NonZero: wholeModifier("NonZero"),
  Big: byteOrder("Big"),
  Little: byteOrder("Little"),
  Unalign: unalign,
};
