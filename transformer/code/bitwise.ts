// Shifts and masks of 32-bit integers. Those that would change nothing are left out.
import { op } from "./expressions.js";
import { boundsOf } from "./offsets.js";
import type { Expr } from "./tree.js";

export function shiftUp(value: Expr, by: number): Expr {
  if (typeof value === "number") return value << by;
  return by === 0 ? value : op(value, "<<", by);
}

export function shiftDown(value: Expr, by: number): Expr {
  if (typeof value === "number") return value >> by;
  return by === 0 ? value : op(value, ">>", by);
}

/** The lowest `width` bits of a value. */
export function lowBits(value: Expr, width: number): Expr {
  const mask = 2 ** width - 1;
  const [min, max] = boundsOf(value);
  if (min >= 0 && max <= mask) return value;
  return typeof value === "number" ? value & mask : op(value, "&", mask);
}

/** The `width` bits of a word that lie `by` above its lowest, as a two's-complement number. */
export function signExtend(word: Expr, width: number, by = 0): Expr {
  return width === 32 ? op(word, "|", 0) : shiftDown(shiftUp(word, 32 - by - width), 32 - width);
}

/** A word with `width` bits cleared, `by` above its lowest. */
export function clearBits(word: Expr, width: number, by: number): Expr {
  return op(word, "&", { kind: "prefix", operator: "~", operand: (2 ** width - 1) * 2 ** by });
}
