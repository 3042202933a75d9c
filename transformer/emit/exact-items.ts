// Items that a typed array stores in the same bytes, and that need no check.
import type { Node } from "../layout/model.js";
import { isScalar } from "../layout/traits.js";
import { enter } from "./place.js";
import { scalarOf } from "./scalars.js";
import type { Order, Place } from "./types.js";

export interface ExactItems {
  /** The name of the typed array. */
  readonly array: string;
  readonly unit: number;
  readonly little: Order;
}

export function exactItems(item: Node, list: Place): ExactItems | undefined {
  if (item.kind === "ordered") return exactItems(...enter(item, list));
  const array = isScalar(item) ? scalarOf(item).typedArray : undefined;
  return array?.isExact ? { array: array.name, unit: item.minSize, little: list.little } : undefined;
}
