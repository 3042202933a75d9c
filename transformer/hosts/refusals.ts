// The set-ups in which output could be stale or wrong. docs/setup.md lists them.
export const refusals = {
  "unsafe-rebuild": (mode: string) =>
    `With '${mode}', a file would keep its old offsets when a layout in another file changes. Set "transformProgram": true in the plugin's entry and build with ts-patch, or run 'nocopy build'.`,
  "indirect-reference": (project: string, missing: string) =>
    `'${project}' uses layouts that depend on '${missing}' without referencing it, so --build would not notice when they change. Add '${missing}' to its "references", or run 'nocopy build --build'.`,
  "loader-watch": () =>
    `In watch mode, ts-loader would keep a file's old offsets when a layout changes behind a re-export. Add the plugin from "nocopy/webpack" to your webpack config.`,
  "foreign-file": (file: string) =>
    `'${file}' is not part of the program that the transformer was made for, so its types are unknown. Turn off transpile-only mode, and pass the program that emits the file.`,
} satisfies Record<string, (...details: never[]) => string>;

/** The number of a refusal that is reported as a diagnostic. */
export const REFUSAL_NUMBER = 770000;

export function refusal<C extends keyof typeof refusals>(
  code: C,
  ...details: Parameters<(typeof refusals)[C]>
): string {
  return `nocopy(${code}): ${(refusals[code] as (...details: unknown[]) => string)(...details)}`;
}
