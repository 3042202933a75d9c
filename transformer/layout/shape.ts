// Describes a layout for tools: the run-time `Shape`, which `Layout.fields` and the command both show.
import type { BitOrder, Endian, Field, Node } from "./model.js";
import { bitsOf } from "./numbers.js";
import { describe } from "./traits.js";

/** `Nested` is what stands for a struct's fields: the fields themselves, or code that gives them. */
export interface Shape<Nested> {
  kind: string;
  type: string;
  size: number | undefined;
  align: number;
  endian: Endian;
  fields?: Nested;
  item?: Shape<Nested>;
  length?: number;
  members?: Shape<Nested>[];
  case?: number | string;
}

export interface FieldInfo<Nested> extends Shape<Nested> {
  name: string;
  offset: number | undefined;
  bits?: { position: number; width: number; order?: BitOrder };
}

/** Called for each struct or tuple with a way to list its fields, so that repeated ones can be shared. */
export type Nest<Nested> = (node: Node, endian: Endian, list: () => FieldInfo<Nested>[]) => Nested;

function fieldInfo<Nested>(field: Field, endian: Endian, nest: Nest<Nested>): FieldInfo<Nested> {
  const { name, type, bits, segment, offset } = field;
  const info = { name, offset: segment === 0 ? offset : undefined, ...shapeOf(type, endian, nest) };
  const width = bitsOf(type)?.width;
  if (!bits || !width) return info;
  return {
    ...info,
    size: bits.runSize,
    bits: { position: bits.position, width, ...(bits.order && { order: bits.order }) },
  };
}

export function shapeOf<Nested>(node: Node, around: Endian, nest: Nest<Nested>): Shape<Nested> {
  const description = describe(node);
  const endian = description.endian ?? around;
  const inner = (child: Node): Shape<Nested> => shapeOf(child, endian, nest);
  const own = { type: node.name, size: node.size, align: node.align };
  if (description.form === "wrapper") return { ...inner(description.content), ...own };

  const shape = { kind: description.kind, ...own, endian };
  switch (description.form) {
    case "single":
    case "padding":
      return shape;
    case "fields": {
      const list = (): FieldInfo<Nested>[] =>
        description.of.fields.map((field) => fieldInfo(field, endian, nest));
      return { ...shape, fields: nest(node, endian, list) };
    }
    case "items": {
      const { item, length } = description;
      return { ...shape, item: inner(item), ...(length !== undefined && { length }) };
    }
    case "union": {
      const { members, keys } = description;
      return {
        ...shape,
        members: members.map((each, i) => ({ ...inner(each), ...(keys && { case: keys[i] }) })),
      };
    }
    case "optional":
    case "holder":
      return { ...shape, item: inner(description.content) };
    case "encoded":
      return description.item ? { ...shape, item: inner(description.item) } : shape;
  }
}
