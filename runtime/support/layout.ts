import type { Layout, Shape } from "../layout.js";
import { $unsupported, show } from "./failures.js";

type Generated = Pick<Layout<unknown>, "name" | "minSize" | "takesRest" | "endianRule" | "shape">;

/** One step of a path such as `ip.options[2]`, with the rest of the path. A field's name may hold dots. */
function step(
  shape: Shape,
  path: string,
): [offset: number | undefined, shape: Shape, rest: string] | undefined {
  const field = shape.fields?.find(({ name }) => name === path);
  if (field) return [field.bits ? undefined : field.offset, field, ""];
  const [, key = "", rest = ""] = /^\[?([^.[\]]+)\]?\.?(.*)$/.exec(path) ?? [];
  if (shape.kind === "list" && shape.item?.size !== undefined && /^\d+$/.test(key)) {
    return Number(key) < (shape.length ?? 0) ? [Number(key) * shape.item.size, shape.item, rest] : undefined;
  }
  const first = shape.fields?.find(({ name }) => name === key);
  return first && [first.offset, first, rest];
}

function offsetOf(shape: Shape, path: string): number | undefined {
  const [offset, inner, rest] = step(shape, path) ?? [];
  if (offset === undefined || !inner || !rest) return offset;
  const within = offsetOf(inner, rest);
  return within === undefined ? undefined : offset + within;
}

const layouts = /* @__PURE__ */ new Map<string, object>();

/** Completes a layout that has its methods, or returns its twin from another module that was generated alike. */
export function $layout(
  identity: string,
  generated: Generated,
  item?: () => object | undefined,
  revision = 1,
): object {
  const id = `${identity} ${revision}`;
  const { name, shape } = generated;
  const layout =
    layouts.get(id) ??
    Object.freeze({
      ...generated,
      size: shape.size,
      align: shape.align,
      fields: shape.fields ?? [],
      item: item?.(),
      sizeOf: () => shape.size ?? $unsupported(name, "has a variable size"),
      alignOf: () => shape.align,
      offsetOf: (path: string) =>
        offsetOf(shape, path) ??
        $unsupported(name, `has no field ${show(path)} at a fixed whole-byte offset`),
    });
  layouts.set(id, layout);
  return layout;
}
