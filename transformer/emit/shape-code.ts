// A layout's `Shape` in the short form that the runtime expands: see `ShortShape` there.
import { array, NULL, object } from "../code/expressions.js";
import { func, returns } from "../code/statements.js";
import type { Expr, Name } from "../code/tree.js";
import { identityOf } from "../layout/identity.js";
import type { Endian, Node } from "../layout/model.js";
import { shapeOf, type FieldInfo, type Nest, type Shape } from "../layout/shape.js";
import type { Module } from "./module.js";
import { nameFor } from "./outline.js";

/** `around` is the byte order that a shape has unless it says otherwise. */
function shorten(shape: Shape<Name>, around: Endian, bits?: FieldInfo<Name>["bits"]): Expr[] {
  const { kind, type, size, align, endian, fields, item, length, members } = shape;
  const inner = (each: Shape<Name>): Expr => array(shorten(each, endian));
  const more = {
    endian: endian === around ? undefined : endian,
    fields,
    item: item && inner(item),
    length,
    members: members && array(members.map(inner)),
    case: shape.case,
    bits: bits && object(bits),
  };
  const hasMore = Object.values(more).some((value) => value !== undefined);
  return [kind, type, size ?? NULL, align, ...(hasMore ? [object(more)] : [])];
}

export function shapeCode(module: Module, node: Node): Expr {
  // Each list of fields is a function, so that a struct which is repeated, or holds itself, is written once.
  const nest: Nest<Name> = (owner, endian, list) =>
    module.declare(`fields ${identityOf(owner)} ${endian}`, `${nameFor("", owner)}Fields`, (declared) => {
      const fields = list().map((field) =>
        array([field.name, field.offset ?? NULL, ...shorten(field, endian, field.bits)]),
      );
      return func(declared, [], returns(array(fields)));
    });
  return array(shorten(shapeOf(node, "dynamic", nest), "dynamic"));
}
