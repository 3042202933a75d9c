// The set-ups in which output could be stale or wrong. docs/hosts.md lists them.
import type { Compiler, TS } from "../compiler.js";

export const refusals = {
  "unsafe-rebuild": (mode: string) =>
    `With '${mode}', a file would keep its old offsets when a layout in another file changes. Set "transformProgram": true in the plugin's entry and build with ts-patch, or run 'nocopy build'.`,
  "indirect-reference": (project: string, missing: string) =>
    `'${project}' uses layouts that depend on '${missing}' without referencing it, so --build would not notice when they change. Add '${missing}' to its "references", or run 'nocopy build --build'.`,
  "loader-watch": () =>
    `This version of ts-loader would keep a file's old offsets when a layout changes behind a re-export. Use the plugin from "nocopy/webpack" in its place.`,
  "jest-watch": (file: string) =>
    `A layout has changed, and a Jest that watches in one process would keep the old offsets in '${file}'. Restart it, or run it without --runInBand.`,
  "bun-hmr": () =>
    `Bun's hot module replacement would keep a file's old offsets when a layout in another file changes. Give Bun.serve the option 'development: { hmr: false }'.`,
  "turbopack-root": (source: string) =>
    `Turbopack cannot follow edits of '${source}', so it would keep old offsets if a layout there changed. Set 'turbopack.root' in next.config to a folder that holds that file too.`,
  "no-standard-library": (type: string) =>
    `The program has no standard library ('${type}' is unknown), so its types would be wrong. Remove "noLib", and give "lib" a version of the language that this compiler knows, such as "ESNext".`,
  "foreign-file": (file: string) =>
    `'${file}' is not part of the program that the transformer was made for, so its types are unknown. Turn off transpile-only mode, and pass the program that emits the file.`,
} satisfies Record<string, (...details: never[]) => string>;

/** The number of a refusal that is reported as a diagnostic. */
const REFUSAL_NUMBER = 770000;

export function refusal<C extends keyof typeof refusals>(
  code: C,
  ...details: Parameters<(typeof refusals)[C]>
): string {
  return `nocopy(${code}): ${(refusals[code] as (...details: unknown[]) => string)(...details)}`;
}

export function refusalDiagnostic(ts: Compiler, messageText: string): TS.Diagnostic {
  const nowhere = { file: undefined, start: undefined, length: undefined };
  return { ...nowhere, category: ts.DiagnosticCategory.Error, code: REFUSAL_NUMBER, messageText };
}
