// Layouts for tools, in the form that `Layout.shape` has at run time.
import { holdsItself } from "../../../layout/graph.js";
import type { Node } from "../../../layout/model.js";
import { shapeOf } from "../../../layout/shape.js";
import { printable } from "./text.js";

const MOST_FIELDS = 200_000;

function describe(name: string, layout: Node): object {
  const shown = new Set<Node>();
  let count = 0;
  const shape = shapeOf<unknown>(layout, "dynamic", (node, _endian, describeFields) => {
    // JSON cannot hold itself, so a struct that does has its fields listed once.
    if (shown.has(node)) return null;
    if (holdsItself(node)) shown.add(node);
    const fields = describeFields();
    if ((count += fields.length) <= MOST_FIELDS) return fields;
    throw new Error(
      `${printable(name)} has more than ${MOST_FIELDS} nested fields, which is too many for --json`,
    );
  });
  return { name, minSize: layout.minSize, ...shape };
}

export function toJson(layouts: readonly { name: string; layout: Node }[]): string {
  const described = layouts.map(({ name, layout }) => describe(name, layout));
  return JSON.stringify(described, (_, value: unknown) => value ?? null, 2);
}
