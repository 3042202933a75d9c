// Checks and emits one project, as tsc does.
import type { TS } from "../../../compiler.js";
import { DECLARATION_FILE } from "../../../analyze/modules.js";
import { checkInStages } from "../../build-rules.js";
import { pluginOptionsOf } from "../../config.js";
import { libraryDiagnostics } from "../../standard-library.js";
import type { NativeBackEnd } from "../back-end.js";
import type { NativeConfig } from "../config.js";
import type { AnyDiagnostic } from "../diagnostics.js";
import type { NativeProgram } from "../program.js";

export interface Built {
  readonly diagnostics: readonly AnyDiagnostic[];
  /** By path. Nothing has been written yet. */
  readonly outputs: ReadonlyMap<string, string>;
  readonly inputs: readonly string[];
}

function check({ program, project }: NativeProgram, files: () => TS.SourceFile[]): readonly AnyDiagnostic[] {
  return checkInStages<AnyDiagnostic>(project.program.getCompilerOptions(), {
    syntax: () => program.getSyntacticDiagnostics(),
    options: () => [
      ...program.getProgramDiagnostics(),
      ...program.getGlobalDiagnostics(),
      ...libraryDiagnostics(project),
    ],
    types: () => [
      ...program.getSemanticDiagnostics(),
      ...files().flatMap((file) => project.diagnostics(file)),
    ],
    declarations: () => program.getDeclarationDiagnostics(),
  });
}

/** `others` are the files of the projects that it references, which those check and emit. */
export function buildProject(
  backEnd: NativeBackEnd,
  config: NativeConfig,
  others: ReadonlySet<string>,
  read: (path: string) => string | undefined,
): Built {
  const { fileNames: roots, projectReferences: references, options } = config;
  const compiled = backEnd.createProgram({
    roots,
    references,
    options,
    plugin: pluginOptionsOf(options),
    read,
  });
  try {
    const { program, project } = compiled;
    const sources = project.modules.paths.filter(
      (path) => !DECLARATION_FILE.test(path) && !path.endsWith(".json") && !others.has(path),
    );
    const files = (): TS.SourceFile[] =>
      project.usesNocopy ? sources.map((path) => project.program.getSourceFile(path)!) : [];
    const diagnostics = [...config.errors, ...check(compiled, files)];
    const inputs = program.getSourceFileNames();
    const isStopped = (): boolean => !!options.noEmit || (!!options.noEmitOnError && diagnostics.length > 0);

    // Declarations come from the user's own text.
    const hasDeclarations = (options.declaration || options.composite) && !isStopped();
    const declarations = hasDeclarations
      ? program.emitToString(backEnd.connection.sync.EmitOnly.OnlyDts)
      : undefined;
    diagnostics.push(...(declarations?.diagnostics ?? []));
    if (isStopped()) return { diagnostics, outputs: new Map(), inputs };
    const outputs = options.emitDeclarationOnly ? new Map<string, string>() : compiled.emitAll(files());
    for (const [name, { text }] of declarations?.outputFiles ?? []) outputs.set(name, text);
    return { diagnostics, outputs, inputs };
  } finally {
    compiled.dispose();
  }
}
