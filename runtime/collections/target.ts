// What a Ref points at, and which targets may be taken for which.
import { NoCopyError } from "../error.js";
import type { Layout, Shape } from "../layout.js";
import { checkLayout } from "./arguments.js";

/** One fixed-size value; a list of them; or a span of bytes, as `Str` and `Bytes` are. */
export type Form = "value" | "list" | "span";

export interface Target {
  readonly form: Form;
  /** For a list, the layout of its items. */
  readonly layout: Layout<unknown>;
}

export function nameOf({ form, layout }: Target): string {
  return form === "list" ? `List<${layout.name}>` : layout.name;
}

/** The bytes that one of the length's units takes, or that a value does. */
export function unitOf({ layout }: Target): number {
  return layout.size ?? 1;
}

export function alignOf({ form, layout }: Target): number {
  return form === "span" ? 1 : layout.align;
}

/** The target that is the items of a list layout. */
export function listTarget(list: Layout<unknown>): Target {
  const { item, name } = list;
  const fail = (problem: string): never => {
    throw new NoCopyError("range", name, `${name} cannot be a Ref's list: ${problem}`);
  };
  if (!item?.size) return fail(item ? "its items have no fixed size" : "it is no List");
  return { form: "list", layout: item };
}

export function targetOf(layout: Layout<unknown>): Target {
  checkLayout(layout, "Ref");
  const { name, size, takesRest, shape } = layout;
  if (size !== undefined) return { form: "value", layout };
  if (takesRest && shape.kind === "list") return listTarget(layout);
  if (takesRest && (shape.kind === "text" || shape.kind === "bytes")) return { form: "span", layout };
  const allowed = "it takes a fixed-size type, or a List, Str or Bytes with no length";
  throw new NoCopyError("range", name, `${name} cannot be a Ref's target: ${allowed}`);
}

/** Whether every bit pattern is a value of this integer. */
function isPlainInteger({ kind, type }: Shape): boolean {
  return kind === "integer" && !type.includes("NonZero");
}

/** The integer that a shape is, or is an array of. */
function integerIn(shape: Shape): Shape | undefined {
  const inner = shape.kind === "list" ? shape.item! : shape;
  return isPlainInteger(inner) ? inner : undefined;
}

/** As in musli: integers may be taken for integers of the same size or cut into smaller ones, never joined. */
export function canCoerce(from: Target, to: Target): boolean {
  const [source, result] = [from.layout.shape, to.layout.shape];
  if (from.form === to.form && from.layout === to.layout) return true;
  if (to.form === "value") {
    const isInteger = from.form === "value" && source.kind === "integer";
    return isInteger && source.size === result.size && integerIn(result) !== undefined;
  }
  if (to.form === "span" ? result.kind === "text" && from.form === "value" : !integerIn(result)) return false;
  const unit = from.form === "span" ? 1 : integerIn(source)?.size;
  return unit !== undefined && unit % unitOf(to) === 0;
}
