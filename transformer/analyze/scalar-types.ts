// Numbers, bit fields, and the modifiers and value sets that apply to them.
import { fault } from "../diagnostics.js";
import type { IntegerNode, Literal, Node, ScalarNode, SizedNode } from "../layout/model.js";
import * as nodes from "../layout/nodes.js";
import { bitsOf, isBigint, isWhole } from "../layout/numbers.js";
import { leafOf, unordered } from "../layout/queries.js";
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
    const most = context.c ? unit.size * 8 : 64;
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
    if (node.kind === "littleIf")
      refuseArgument(context, `type in ${name}`, `${node.name} alone: its formula sets its byte order`);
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

function isText(node: Node): boolean {
  const stored = node.kind === "counted" || nodes.isDelimited(node) ? (node as SizedNode).content : node;
  return stored.kind === "text" || node.kind === "char";
}

function checkValues(values: readonly Literal[], storage: Node, context: Context): void {
  const leaf = leafOf(storage)!;
  const endsAtNul = storage.kind === "text" && !storage.takesRest;
  for (const value of values) {
    const expected =
      endsAtNul && String(value).includes("\0")
        ? "text with no NUL"
        : !canHold(leaf, value) && expectation(leaf);
    if (expected) refuse(context.at, fault("value-too-large", context.path, showLiteral(value), expected));
  }
}

/** The storage, made to read as a number. A varint then holds only the values that a number can. */
function asNumber(storage: Node): Node {
  if (storage.kind !== "varint" || !isBigint(storage)) return storage;
  return { ...storage, type: nodes.bits(53, storage.type.signed, nodes.integer(8)) };
}

/** An `Enum` or an `Open`: `make` is given its values, its storage and the name of a TypeScript enum. */
function valueSet(make: (values: Literal[], storage: Node, label: string) => Node): FieldType {
  return ([type, storageType], context) => {
    const values = literalsOf(type, context) as Literal[];
    const areText = values.every((value) => typeof value === "string");
    if (values.length === 0 || !(areText || values.every(Number.isSafeInteger)))
      refuseArgument(
        context,
        "set of values",
        "an enum of constants, or a union of integer literals or of string literals",
      );
    return withinOrder(analyzeInner(storageType, context), (storage) => {
      const isNumber = (isWhole(storage) && !storage.wrapping) || storage.kind === "varint";
      if (areText ? !isText(storage) : !isNumber)
        refuseArgument(
          context,
          "storage",
          areText ? "Str, CStr or char for text" : "an integer or bit field type",
        );
      checkValues(values, storage, context);
      return make(
        values,
        asNumber(storage),
        context.checker.getNonNullableType(resolved(type, context)).getSymbol()?.name ?? "",
      );
    });
  };
}

function nameOfSet(generic: string, values: readonly Literal[], storage: Node, label: string): string {
  const sorted = [...new Set(values)].sort((a, b) => (a < b ? -1 : 1));
  return `${generic}<${label || sorted.map(showLiteral).join(" | ")}, ${storage.name}>`;
}

const enumeration = valueSet((values, storage, label) =>
  isWhole(storage)
    ? nodes.enumeration(label, values as number[], storage)
    : nodes.restricted(nameOfSet("Enum", values, storage, label), values, storage),
);

const open = valueSet((values, storage, label) => {
  const name = nameOfSet("Open", values, storage, label);
  return isWhole(storage) && isBigint(storage) ? nodes.openEnumeration(name, storage) : { ...storage, name };
});

/** A `Const` whose size is read from its bytes. */
function variableConstant(value: Literal, storage: Node, context: Context): Node {
  checkValues([value], storage, context);
  if (typeof value === "bigint" && !isBigint(storage))
    refuseArgument(context, "value", "a number, with no n");
  const content = typeof value === "number" ? asNumber(storage) : storage;
  return nodes.restricted(`Const<${showLiteral(value)}, ${storage.name}>`, [value], content);
}

const constant: FieldType = ([type, storageType], context) => {
  const value = soleLiteral(type, context) ?? refuseArgument(context, "value", "one literal");
  return withinOrder(analyzeInner(storageType, context), (storage) => {
    if (
      (storage.size === undefined || nodes.isDelimited(storage)) &&
      (isText(storage) || storage.kind === "varint")
    )
      return variableConstant(value, storage, context);
    const isStorage =
      (isWhole(storage) && !storage.wrapping) ||
      storage.kind === "float" ||
      storage.kind === "bool" ||
      storage.kind === "char" ||
      storage.kind === "text";
    if (!isStorage || storage.size === undefined) {
      return refuseArgument(context, "storage", "a number type, bool, char, Str or CStr");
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
  const type = unordered(node);
  const storage = type.kind === "enum" ? type.storage : type.kind === "restricted" ? type.content : type;
  return storage.kind === "integer" || storage.kind === "varint";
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
  enum: { Enum: enumeration, Open: open },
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
