// Everything that is shown of one layout, whatever the output format.
import type { Node } from "../../../layout/model.js";
import { gridsOf, type Grid } from "./grid.js";
import { partsIn, someIn, type Part } from "./part.js";
import { takeApart } from "./take-apart.js";
import { plural, printable } from "./text.js";

export interface Sheet {
  readonly title: string;
  /** What the reader must know to read the rest rightly. */
  readonly remarks: readonly string[];
  readonly whole: Part;
  readonly grids: readonly Grid[];
}

function paddingBits(part: Part): number {
  if (part.isPadding) return part.bits?.width ?? (part.size ?? 0) * 8;
  return (part.sequence ?? []).reduce((sum, child) => sum + paddingBits(child), 0);
}

/** Undefined where lists or unions hold padding, so that no one number would be true. */
function showPadding(whole: Part): string | undefined {
  const hidesPadding = (part: Part): boolean =>
    part.isClosed === true ||
    (part.isPadding === true && part.size === undefined) ||
    (!part.sequence && partsIn(part).some((child) => someIn(child, (each) => each.isPadding === true)));
  const bits = someIn(whole, hidesPadding) ? 0 : paddingBits(whole);
  if (bits === 0) return undefined;
  return `${bits % 8 === 0 ? plural(bits / 8, "byte") : plural(bits, "bit")} of padding`;
}

function dependsOnAssumption({ bits, endian }: Part): boolean {
  return bits !== undefined && (endian === "native" || endian === "dynamic");
}

export function showSize({ size, minSize }: Node): string {
  return size === undefined ? `at least ${plural(minSize, "byte")}` : plural(size, "byte");
}

/** The size of a layout, and what else there is to say of it as a whole. */
export function summaryOf(layout: Node, whole: Part): string {
  const facts = [
    showSize(layout),
    layout.align > 1 && `aligned to ${layout.align}`,
    showPadding(whole),
    whole.choices && "a union",
  ];
  return facts.filter(Boolean).join(", ");
}

export function sheetOf(name: string, layout: Node, assumed: "big" | "little"): Sheet {
  const whole = takeApart(layout, assumed);
  const remarks = someIn(whole, dependsOnAssumption)
    ? [`Bit fields in native or dynamic order are shown as ${assumed}-endian.`]
    : [];
  return {
    title: `${printable(name)}: ${summaryOf(layout, whole)}`,
    remarks,
    whole,
    grids: gridsOf(whole),
  };
}
