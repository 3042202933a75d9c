/** Three significant digits, or two for what rounds to less than 1. */
export function figure(value) {
  const digits = value < 0.995 ? 2 : 3;
  return value.toLocaleString("en", { minimumSignificantDigits: digits, maximumSignificantDigits: digits });
}

export const withSpread = ({ median, low, high }) =>
  low === high ? figure(median) : `${figure(median)} (${figure(low)}–${figure(high)})`;

export const limitText = (limit) => (limit.bun ? `${limit.node}; Bun ${limit.bun}` : `${limit}`);

export const verdict = (isMet) => (isMet ? "met" : "**missed**");

/** A Markdown table, padded so that it reads in a terminal too. Empty without lines. */
export function table(header, lines) {
  if (lines.length === 0) return "";
  const widths = header.map((title, i) => Math.max(title.length, ...lines.map((cells) => cells[i].length)));
  const format = (cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...lines].map(format).join("\n");
}
