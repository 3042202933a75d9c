// Text from a description can neither end a comment nor act in one.
import { printable } from "../../layout/text.js";

export const WIDTH = 110;

function harmless(line: string): string {
  // Emoji and some scripts need the two joiners, which hide nothing.
  return line
    .replaceAll("\t", "  ")
    .replace(/[^\u200c\u200d]+/gu, printable)
    .replaceAll("*/", "*\\/")
    .replace(/(?<![\w\\])@(?=\w)/g, "&#64;")
    .replace(/(eslint|prettier|biome)-(?=disable|ignore)/g, "$1 ")
    .trimEnd();
}

function wrapped(line: string, room: number): string[] {
  const lines = [""];
  for (const word of line.split(/(?= \S)/)) {
    if (lines.at(-1)!.trim() !== "" && lines.at(-1)!.length + word.length > room) lines.push(word.slice(1));
    else lines[lines.length - 1] += word;
  }
  return lines;
}

function linesOf(text: string, room: number): string[] {
  return text.split("\n").flatMap((line) => wrapped(harmless(line), room));
}

export function docComment(text: string, indent = ""): string[] {
  if (text === "") return [];
  const lines = linesOf(text, WIDTH - indent.length - 3);
  if (lines.length === 1 && indent.length + lines[0].length + 7 <= WIDTH)
    return [`${indent}/** ${lines[0]} */`];
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].map((line) => indent + line);
}

export function lineComment(text: string, indent = ""): string[] {
  // A line that started with # could name a source map.
  return linesOf(text, WIDTH - indent.length - 3).map((line) =>
    `${indent}// ${line.replace(/^\s*#/, "\\#")}`.trimEnd(),
  );
}
