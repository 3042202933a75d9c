// A plugin that comes before nocopy may edit every file, and each edit that the compiler is told of costs a new checker.
import { OBJECT_USE_TEXT } from "../../analyze/object-uses.js";
import { FUNCTIONS } from "../../layout/operations.js";

/** Matches every line that could need rewriting to be right. A mere access works through a view's accessors. */
const MAY_HOLD_SITE = new RegExp(
  [
    `\\b(?:nocopy|NoCopy|${Object.keys(FUNCTIONS).join("|")})\\b`,
    // A call with type arguments.
    />\s*\(/.source,
    OBJECT_USE_TEXT.source,
  ].join("|"),
);

const linesOf = (text: string): string[] => text.split("\n").map((line) => line.trim());

/** Whether a file that needs no rewriting still needs none after an edit, given the types that it had before. */
export function isHarmlessEdit(before: string, after: string): boolean {
  if (before === after) return true;
  const known = new Set(linesOf(before));
  return linesOf(after).every((line) => known.has(line) || !MAY_HOLD_SITE.test(line));
}
