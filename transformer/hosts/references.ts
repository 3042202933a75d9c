// `--build` looks only at a project's direct references. If a layout changes two projects away, and the
// declarations of the one between stay the same, it takes the project for up to date.
import { relative } from "node:path";
import { isOwnFile } from "../analyze/symbols.js";
import type { Compiler, TS } from "../compiler.js";
import type { Project } from "../project.js";
import { refusal, refusalDiagnostic } from "./refusals.js";

function importsOf({ modules, program }: Project, file: TS.SourceFile): TS.SourceFile[] {
  return modules.importsOf([file.fileName])[0].map((path) => program.getSourceFile(path)!);
}

function indirectReferences(program: TS.Program): TS.ResolvedProjectReference[] {
  const direct = program.getResolvedProjectReferences() ?? [];
  const all = new Set(direct);
  for (const each of all) for (const next of each?.references ?? []) all.add(next);
  return [...all].filter((each) => each !== undefined).filter((each) => !direct.includes(each));
}

/** The files that declare layouts or import nocopy, and all that those import: an enum or a length may be anywhere. */
function layoutSources(project: Project): Set<TS.SourceFile> {
  const { program } = project;
  const checker = program.getTypeChecker();
  const isNocopy = (file: TS.SourceFile): boolean =>
    isOwnFile(checker, file) ||
    (file.isDeclarationFile && importsOf(project, file).some((each) => isOwnFile(checker, each)));
  const found = new Set(
    program
      .getSourceFiles()
      .filter((file) => !program.isSourceFileDefaultLibrary(file))
      .filter((file) => importsOf(project, file).some(isNocopy) || project.declaredLayouts(file).length > 0),
  );
  for (const file of found) for (const next of importsOf(project, file)) found.add(next);
  return found;
}

/** A diagnostic for each project that should be referenced directly. */
export function checkReferences(ts: Compiler, project: Project): TS.Diagnostic[] {
  const { program } = project;
  const indirect = indirectReferences(program);
  if (indirect.length === 0) return [];
  const sources = layoutSources(project);
  const shown = (path: string): string => relative(program.getCurrentDirectory(), path);
  const holdsSource = ({ commandLine }: TS.ResolvedProjectReference): boolean =>
    commandLine.fileNames
      .flatMap((name) => [
        name,
        ...ts.getOutputFileNames(commandLine, name, !ts.sys.useCaseSensitiveFileNames),
      ])
      .some((name) => sources.has(program.getSourceFile(name)!));
  return indirect
    .filter(holdsSource)
    .map(({ sourceFile }) =>
      refusalDiagnostic(
        ts,
        refusal(
          "indirect-reference",
          shown(program.getCompilerOptions().configFilePath as string),
          shown(sourceFile.fileName),
        ),
      ),
    );
}
