// TypeScript 4.9 to 6 as a back end.
import type { Compiler, TS } from "../compiler.js";
import { Project, type Origin } from "../project.js";
import { UNUSABLE, type BackEnd, type Compiled, type Config, type ProgramInput } from "./back-end.js";
import { parseConfig } from "./config.js";
import { failure } from "./failure.js";
import { formatDiagnostics } from "./format.js";
import { basesOf } from "./internals.js";

/** A file is parsed and bound for one set of options. */
function keyOf(options: TS.CompilerOptions): string {
  return JSON.stringify(options, (name, value: unknown) => (name === "configFile" ? undefined : value));
}

class ClassicProgram implements Compiled {
  readonly project: Project;

  constructor(
    ts: Compiler,
    readonly input: ProgramInput,
    earlier?: ClassicProgram,
    edit?: Origin["edit"],
  ) {
    const { roots, options, read } = input;
    const parsed =
      earlier && keyOf(earlier.input.options) === keyOf(options) ? earlier.project.program : undefined;
    const host = ts.createCompilerHost(options);
    host.readFile = read;
    // As tsc does: only the doc comments that hold types matter.
    host.jsDocParsingMode = ts.JSDocParsingMode?.ParseForTypeErrors;
    host.getSourceFile = (name, how) => {
      const [text, known] = [read(name), parsed?.getSourceFile(name)];
      if (text === undefined) return undefined;
      return known?.text === text && known.fileName === name ? known : ts.createSourceFile(name, text, how);
    };
    // With no project references, an import of another project's source reads that source, as a bundler does.
    // Where imports lead is taken over only after an edit, as otherwise any file may have come or gone.
    const program = ts.createProgram(roots, options, host, edit && parsed);
    this.project = new Project(ts, program, input.plugin, { edit });
  }

  afterEdit(path: string): Compiled {
    return new ClassicProgram(this.project.compiler, this.input, this, this.project.editOf(path));
  }

  emit(file: TS.SourceFile): ReadonlyMap<string, string> {
    const { program, transformer } = this.project;
    const written = new Map<string, string>();
    program.emit(file, (name, text) => written.set(name, text), undefined, false, { before: [transformer] });
    return written;
  }

  dispose(): void {}
}

export class ClassicBackEnd implements BackEnd {
  constructor(readonly ts: Compiler) {}

  parseConfig(path: string): Config {
    const { ts } = this;
    const config = parseConfig(ts, path);
    // The config's own list leaves out its syntax errors.
    const error = ts
      .getConfigFileParsingDiagnostics(config)
      .find((each) => !config.errors.includes(each) || UNUSABLE.includes(each.code));
    if (error) throw failure(formatDiagnostics(ts, [error]));
    const { options, fileNames, projectReferences = [] } = config;
    return {
      options,
      fileNames,
      references: projectReferences.map((each) => each.path),
      files: [path, ...basesOf(options)],
    };
  }

  createProgram(input: ProgramInput, earlier?: Compiled): Compiled {
    return new ClassicProgram(this.ts, input, earlier as ClassicProgram | undefined);
  }

  withSyntaxOf<T>(path: string, text: string, use: (file: TS.SourceFile) => T): T {
    return use(this.ts.createSourceFile(path, text, this.ts.ScriptTarget.Latest));
  }
}
