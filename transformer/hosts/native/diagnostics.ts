// nocopy's diagnostics have the classic shape, and TypeScript 7 prints them among its own.
import type { TS } from "../../compiler.js";
import type { Sync } from "./connection.js";

export type AnyDiagnostic = TS.Diagnostic | Sync.Diagnostic;

export function toNative(diagnostic: AnyDiagnostic): Sync.Diagnostic {
  if ("text" in diagnostic) return diagnostic;
  const { file, start: pos = -1, length = 0, code, category, messageText } = diagnostic;
  const common = { pos, end: pos + length, code, category, text: messageText as string };
  if (!file) return common;
  const [startPosition, endPosition] = [pos, pos + length].map((at) =>
    file.getLineAndCharacterOfPosition(at),
  );
  const starts = file.getLineStarts();
  const sourceLines = [...new Set([startPosition.line, endPosition.line])].map((line) => ({
    line,
    text: file.text.slice(starts[line], starts[line + 1]),
  }));
  return {
    ...common,
    fileName: file.fileName as Sync.Diagnostic["fileName"],
    startPosition,
    endPosition,
    sourceLines,
  };
}
