import type { Compiler, TS } from "./compiler.js";
import { attach } from "./hosts/program.js";
import { Project, type PluginOptions } from "./project.js";

interface Extras {
  readonly ts?: Compiler;
  addDiagnostic?(diagnostic: TS.Diagnostic): void;
}

export default function nocopy(
  program: TS.Program,
  ...rest: unknown[]
): TS.Program | TS.TransformerFactory<TS.SourceFile> {
  const isProgramTransformer = rest.length === 3;
  const [options, extras] = rest.slice(isProgramTransformer ? 1 : 0) as [PluginOptions?, Extras?];
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const project = new Project(extras?.ts ?? (require("typescript") as Compiler), program, options);
  return isProgramTransformer ? attach(project) : project.transformer;
}
