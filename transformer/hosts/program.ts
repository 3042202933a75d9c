// Attaches the transformer to a program.
import type { TS } from "../compiler.js";
import type { Project } from "../project.js";

export function attach(project: Project): TS.Program {
  const { program } = project;
  const emit = program.emit.bind(program);
  program.emit = (file, write, token, dtsOnly, transformers, ...rest) =>
    emit(
      file,
      write,
      token,
      dtsOnly,
      { ...transformers, before: [project.transformer, ...(transformers?.before ?? [])] },
      ...rest,
    );
  const semantic = program.getSemanticDiagnostics.bind(program);
  program.getSemanticDiagnostics = (file, token) => [
    ...semantic(file, token),
    ...(file ? [file] : program.getSourceFiles()).flatMap((each) => project.diagnostics(each)),
  ];
  return program;
}
