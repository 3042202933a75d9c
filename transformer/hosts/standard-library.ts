// Without the standard library much of a program is `any`, and would compile to code that gives other results.
import type { TS } from "../compiler.js";
import type { Project } from "../project.js";
import { hasGlobalType } from "./internals.js";
import { refusal, refusalDiagnostic } from "./refusals.js";

const NEEDED = ["Array", "DataView", "Readonly", "Uint8Array"];

const refusals = new WeakMap<Project, string | undefined>();

/** The message for a program that uses nocopy and lacks the standard library. */
export function libraryRefusal(project: Project): string | undefined {
  if (!refusals.has(project)) {
    const { compiler, program } = project;
    const missing = NEEDED.find((name) => !hasGlobalType(compiler, program, name));
    refusals.set(
      project,
      missing && project.usesNocopy ? refusal("no-standard-library", missing) : undefined,
    );
  }
  return refusals.get(project);
}

export function libraryDiagnostics(project: Project): TS.Diagnostic[] {
  const message = libraryRefusal(project);
  return message ? [refusalDiagnostic(project.compiler, message)] : [];
}

/** For hosts that emit in spite of errors. */
export function throwingFirst(factory: TS.NodeFactory, file: TS.SourceFile, message: string): TS.SourceFile {
  const error = factory.createNewExpression(factory.createIdentifier("Error"), undefined, [
    factory.createStringLiteral(message),
  ]);
  return factory.updateSourceFile(file, [factory.createThrowStatement(error), ...file.statements]);
}
