// Describes a layout for tools: the run-time `Shape`, which `Layout.fields` and the command both show.
import type { BitOrder, Endian, Field, Node } from "./model.js";
import { boundaryOf } from "./nodes.js";
import { bitsOf } from "./queries.js";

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
}

export interface FieldInfo<Nested> extends Shape<Nested> {
  name: string;
  offset: number | undefined;
  bits?: { position: number; width: number; order?: BitOrder };
}

/** Called for each struct or tuple with a way to describe its fields, so that repeated ones can be shared. */
export type Nest<Nested> = (node: Node, endian: Endian, describe: () => FieldInfo<Nested>[]) => Nested;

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

export function shapeOf<Nested>(node: Node, endian: Endian, nest: Nest<Nested>): Shape<Nested> {
  const own = { type: node.name, size: node.size, align: node.align };
  const shape = { kind: node.kind, ...own, endian };
  switch (node.kind) {
    case "ordered":
      return { ...shapeOf(node.content, node.order, nest), ...own };
    case "counted":
      return { ...shapeOf(node.content, endian, nest), ...own };
    case "list":
      return {
        ...shape,
        item: shapeOf(node.item, endian, nest),
        ...(node.length !== undefined && { length: node.length }),
      };
    case "vector":
      return { ...shape, endian: "little", item: shapeOf(node.item, "little", nest) };
    case "inversionList":
      // A new kind would break programs that switch over all of them.
      return { ...shape, kind: "vector", endian: "little", item: shapeOf(boundaryOf(node), "little", nest) };
    case "option":
      return { ...shape, item: shapeOf(node.content, endian, nest) };
    case "tagged":
      return { ...shape, members: node.members.map((member) => shapeOf(member, endian, nest)) };
    case "struct":
    case "tuple": {
      const order = node.kind === "tuple" || node.endian === "dynamic" ? endian : node.endian;
      const fields = nest(node, order, () => node.fields.map((field) => fieldInfo(field, order, nest)));
      return {
        ...shape,
        kind: node.kind === "struct" && node.overlay ? "overlay" : node.kind,
        endian: order,
        fields,
      };
    }
    default:
      return shape;
  }
}
