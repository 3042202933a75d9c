// What the commands that take a file and a type share.
import type { Declared } from "../../analyze/index.js";
import { ts, type TS } from "../../compiler.js";
import type { Project } from "../../project.js";
import { printable } from "./layout/text.js";

export type Load = (file: string) => { project: Project; file: TS.SourceFile };

export function genericAdvice({ name }: Declared): string {
  return `${name} is generic, so it has no single layout. Name one: type Example = ${name}<...>`;
}

export function chooseLayouts(
  declared: Declared[],
  { file, type }: { file: string; type?: string },
): Declared[] {
  if (declared.length === 0) {
    throw new Error(
      printable(
        `${file} declares no layout. A layout is an interface that extends NoCopy, from an installed "nocopy"`,
      ),
    );
  }
  const chosen = declared.filter(({ name }) => type === undefined || name === type);
  if (chosen.length === 0) {
    throw new Error(
      printable(`${file} has no layout ${type}. It has ${declared.map(({ name }) => name).join(", ")}`),
    );
  }
  if (chosen.every(({ isGeneric }) => isGeneric)) throw new Error(genericAdvice(chosen[0]));
  return chosen;
}

/** Prints the diagnostics, and gives the exit code. */
export function report(diagnostics: readonly TS.Diagnostic[]): number {
  if (diagnostics.length === 0) return 0;
  const host = {
    getCanonicalFileName: (name: string) => name,
    getCurrentDirectory: () => process.cwd(),
    getNewLine: () => "\n",
  };
  console.error(ts.formatDiagnostics(ts.sortAndDeduplicateDiagnostics(diagnostics), host).trimEnd());
  return 1;
}
