// How values and counts appear in names and messages.
import type { Literal } from "./model.js";

const LISTED_VALUES = 12;

export function showLiteral(value: Literal): string {
  // JSON leaves some control characters raw, and they would not show.
  const escape = (unit: string): string => `\\u00${unit.charCodeAt(0).toString(16)}`;
  if (typeof value === "string") return JSON.stringify(value).replace(/[\x7f-\x9f]/g, escape);
  return typeof value === "bigint" ? `${value}n` : String(value);
}

export function oneOf(values: readonly Literal[]): string {
  return `one of ${values.slice(0, LISTED_VALUES).join(", ")}${values.length > LISTED_VALUES ? ", …" : ""}`;
}
