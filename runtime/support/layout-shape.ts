// Expands the short form in which generated code holds a `Shape`.
import type { FieldInfo, Shape } from "../layout.js";

export type ShortShape = readonly [
  kind: Shape["kind"],
  type: string,
  size: number | null,
  align: number,
  more?: {
    /** Absent where it is that of the shape around. */
    readonly endian?: Shape["endian"];
    readonly fields?: () => readonly ShortField[];
    readonly item?: ShortShape;
    readonly length?: number;
    readonly members?: readonly ShortShape[];
    readonly case?: Shape["case"];
    readonly bits?: FieldInfo["bits"];
  },
];

type ShortField = readonly [name: string, offset: number | null, ...ShortShape];

const expanded = /* @__PURE__ */ new WeakMap<object, FieldInfo[]>();

function expandFields(list: () => readonly ShortField[], around: Shape["endian"]): FieldInfo[] {
  const known = expanded.get(list);
  if (known) return known;
  const fields: FieldInfo[] = [];
  // Noted before it is filled, as a struct may hold itself.
  expanded.set(list, fields);
  for (const [name, offset, ...shape] of list())
    fields.push({ name, offset: offset ?? undefined, ...expandShape(shape, around) });
  return fields;
}

export function expandShape(
  [kind, type, size, align, more = {}]: ShortShape,
  around: Shape["endian"],
): Shape {
  const { endian = around, fields, item, members, ...others } = more;
  return {
    kind,
    type,
    size: size ?? undefined,
    align,
    endian,
    ...(fields && { fields: expandFields(fields, endian) }),
    ...(item && { item: expandShape(item, endian) }),
    ...(members && { members: members.map((member) => expandShape(member, endian)) }),
    ...others,
  };
}
