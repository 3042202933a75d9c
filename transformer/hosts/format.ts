import type { Compiler, TS } from "../compiler.js";

/** Diagnostics as tsc prints them: one line each, or with colour and the source line when `pretty`. */
export function formatDiagnostics(
  ts: Compiler,
  diagnostics: readonly TS.Diagnostic[],
  pretty = false,
): string {
  const host: TS.FormatDiagnosticsHost = {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: () => process.cwd(),
    getNewLine: () => "\n",
  };
  return (pretty ? ts.formatDiagnosticsWithColorAndContext : ts.formatDiagnostics)(
    diagnostics,
    host,
  ).trimEnd();
}
