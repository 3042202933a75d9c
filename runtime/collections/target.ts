// What a Ref points at, and which targets may be taken for which.
import { NoCopyError } from "../error.js";
import type { Layout } from "../layout.js";
import { factsOf } from "../support/layout-code.js";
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
function isPlainInteger(layout: Layout<unknown>): boolean {
  if (layout.shape.kind !== "integer") return false;
  const facts = factsOf(layout);
  if (facts) return facts.isAlwaysValid;
  // The layout of an older library has to be tried. Only zero can be invalid.
  try {
    layout.validate(new Uint8Array(layout.minSize));
    return true;
  } catch {
    return false;
  }
}

/** The size of the plain integer that a layout is, or is an array of. */
function integerSizeIn(layout: Layout<unknown>): number | undefined {
  const inner = layout.item ?? layout;
  return isPlainInteger(inner) ? inner.size : undefined;
}

/** As in musli: integers may be taken for integers of the same size or cut into smaller ones, never joined. */
export function canCoerce(from: Target, to: Target): boolean {
  const [source, result] = [from.layout.shape, to.layout.shape];
  if (from.form === to.form && from.layout === to.layout) return true;
  const givesIntegers = integerSizeIn(to.layout) !== undefined;
  if (to.form === "value")
    return from.form === "value" && source.kind === "integer" && source.size === result.size && givesIntegers;
  if (to.form === "span" ? result.kind === "text" && from.form === "value" : !givesIntegers) return false;
  const unit = from.form === "span" ? 1 : integerSizeIn(from.layout);
  return unit !== undefined && unit % unitOf(to) === 0;
}
