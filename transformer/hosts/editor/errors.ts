// A file's layout errors, placed so that an editor can show them.
import type { TS } from "../../compiler.js";
import type { Project } from "../../project.js";

function isLayoutError({ messageText }: TS.Diagnostic): boolean {
  return typeof messageText === "string" && messageText.startsWith("nocopy(");
}

/**
 * An editor takes every position for one in the file that it asked about. So an error in another file is left to that
 * file, or else, as where a generic layout is wrong only with these arguments, shown at what causes it.
 */
function placed(error: TS.DiagnosticWithLocation, project: Project, file: TS.SourceFile): TS.Diagnostic[] {
  if (error.file === file) return [error];
  const isSame = (other: TS.Diagnostic): boolean =>
    other.file === error.file && other.start === error.start && other.messageText === error.messageText;
  if (project.diagnostics(error.file).some(isSame)) return [];
  const cause = project.mentions().causeOf(file, error);
  const relatedInformation = [{ ...error, messageText: "It is declared here." }];
  return [
    { ...error, file, start: cause?.getStart() ?? 0, length: cause?.getWidth() ?? 0, relatedInformation },
  ];
}

export function withLayoutErrors(
  own: readonly TS.Diagnostic[],
  project: Project,
  file: TS.SourceFile,
): TS.Diagnostic[] {
  const errors = project.diagnostics(file).flatMap((error) => placed(error, project, file));
  // A server that ts-patch has patched reports them too.
  return [...own.filter((each) => !isLayoutError(each)), ...errors];
}
