// Editors render a hover as Markdown, in which a user's names and formulas must stay text.
import { printable } from "../cli/layout/text.js";

/** A code span, whose fence is longer than any run of backticks inside it. */
export function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, gap] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return fence + gap + printable(text) + gap + fence;
}

/** Plain words as they are, and anything that Markdown might act on as a code span. */
export function prose(text: string): string {
  return /^[\p{L}\p{N} ,;-]*$/u.test(text) ? text : code(text);
}
