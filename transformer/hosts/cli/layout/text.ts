// Names may hold any character, and must neither steer a terminal nor bend a column.

const UNPRINTABLE = /[\p{C}\p{Zl}\p{Zp}]/gu;
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}

/** A field's name as it would be declared. */
export function quoted(name: string): string {
  return printable(/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? name : JSON.stringify(name));
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** In the columns of a terminal. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += /\p{M}/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}

export function align(text: string, width: number, side: "left" | "center" | "right"): string {
  const spare = Math.max(0, width - widthOf(text));
  const before = { left: 0, center: Math.floor(spare / 2), right: spare }[side];
  return " ".repeat(before) + text + " ".repeat(spare - before);
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, widthOf(text)), 0);
}
