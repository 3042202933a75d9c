// One program of TypeScript 7, with nocopy's project over it.
import type { Compiler, TS } from "../../compiler.js";
import { Project, type Origin } from "../../project.js";
import type { Compiled, ProgramInput } from "../back-end.js";
import { DECLARATION_FILE } from "../../analyze/modules.js";
import { failure } from "../failure.js";
import type { Output } from "../output.js";
import { libraryRefusal } from "../standard-library.js";
import { checkerOf } from "./checker.js";
import type { Connection, Reader, Sync } from "./connection.js";
import { modulesOf } from "./modules.js";
import { quickerOptions } from "./quick-emit.js";
import { rewrite } from "./rewrite.js";
import { composeInlineMap, composeMap, mapOf } from "./source-map.js";
import type { Printed } from "./tree/print.js";

export interface NativeInput extends ProgramInput {
  readonly references?: Sync.ParsedCommandLine["projectReferences"];
}

/** Most declaration files are of libraries, which the compiler reads faster itself. */
function readerOf({ read }: ProgramInput): Reader {
  return (path) => (path.includes("/node_modules/") && DECLARATION_FILE.test(path) ? undefined : read(path));
}

function parametersOf({ roots, options, references }: NativeInput): Sync.CreateSnapshotProgramParams {
  // The caller knows of more errors than the compiler does, which would check everything again before it emits.
  const compilerOptions = { ...options, plugins: undefined, noEmitOnError: false } as Sync.CompilerOptions;
  return { rootFiles: roots, compilerOptions, options: { projectReferences: references } };
}

export class NativeProgram implements Compiled {
  readonly project: Project;

  private constructor(
    private readonly connection: Connection,
    compiler: Compiler,
    private readonly input: NativeInput,
    private readonly snapshot: Sync.Snapshot,
    readonly program: Sync.Program,
    edit?: Origin["edit"],
  ) {
    const checker = checkerOf(connection, program.getProject());
    const classic: Partial<Record<keyof TS.Program, unknown>> = {
      getTypeChecker: () => checker,
      getCompilerOptions: () => input.options,
      getSourceFile: (path: string) => program.getSourceFile(path),
      getSyntacticDiagnostics: (file: TS.SourceFile) => program.getSyntacticDiagnostics(file.fileName),
      isSourceFileFromExternalLibrary: ({ fileName }: TS.SourceFile) =>
        !input.roots.includes(fileName) && program.getSourceFileMetadata(fileName)!.isFromExternalLibrary,
    };
    const modules = modulesOf(connection, program, (path) => input.read(path) ?? "");
    this.project = new Project(compiler, classic as TS.Program, input.plugin, { modules, edit });
  }

  static create(connection: Connection, compiler: Compiler, input: NativeInput): NativeProgram {
    const createPrograms = [parametersOf(input)] as const;
    const snapshot = connection.reading(readerOf(input), () =>
      connection.api.createSnapshot({ createPrograms }),
    );
    return new NativeProgram(connection, compiler, input, snapshot, snapshot.operation.createdPrograms[0]);
  }

  afterEdit(path: string): NativeProgram {
    const { connection, project, input, program } = this;
    const snapshot = this.update({ fileNotifications: { changed: [path] } });
    return new NativeProgram(
      connection,
      project.compiler,
      input,
      snapshot,
      snapshot.getProgram(program.id)!,
      project.editOf(path),
    );
  }

  emit(file: TS.SourceFile): ReadonlyMap<string, string> {
    return this.emitWith([file], undefined, (program) => program.getJavaScriptEmit([file.fileName]));
  }

  rewriteOnly(file: TS.SourceFile): Output | undefined {
    const [printed] = this.rewritten([file]).get(file.fileName) ?? [];
    return printed && { code: printed.text, map: mapOf(printed, file) };
  }

  /** All of the program's JavaScript and source maps, by output path. Only `files` may be rewritten. */
  emitAll(files: readonly TS.SourceFile[]): Map<string, string> {
    return this.emitWith(files, quickerOptions(this.project), (program) =>
      program.emitToString(this.connection.sync.EmitOnly.OnlyJs),
    );
  }

  dispose(): void {
    this.snapshot.dispose();
  }

  private rewritten(files: readonly TS.SourceFile[]): Map<string, [Printed, TS.SourceFile]> {
    const { project, program } = this;
    const found = new Map<string, [Printed, TS.SourceFile]>();
    for (const file of files.filter((each) => libraryRefusal(project) ?? project.rewrites(each))) {
      // The classic API has this on the file. It decides how the runtime is imported.
      if (project.hasCalls(file))
        file.impliedNodeFormat = program.getSourceFileMetadata(file.fileName)!
          .impliedNodeFormat as TS.ResolutionMode;
      const printed = rewrite(project, file);
      if (printed) found.set(file.fileName, [printed, file]);
    }
    return found;
  }

  /** The API takes no transformer. So this emits from a second program, in which `files` have their rewritten text. */
  private emitWith(
    files: readonly TS.SourceFile[],
    options: TS.CompilerOptions | undefined,
    emit: (program: Sync.Program) => Sync.EmitOutput,
  ): Map<string, string> {
    const id = this.program.id as Sync.SyntheticProjectId;
    const rewritten = this.rewritten(files);
    const texts = Object.fromEntries([...rewritten].map(([path, [{ text }]]) => [path, text]));
    const changes = {
      fileSystem: { kind: "layer", files: texts } as const,
      reconfigurePrograms: options && [{ id, ...parametersOf({ ...this.input, options }) }],
    };
    const snapshot = rewritten.size > 0 || options ? this.update(changes) : undefined;
    try {
      const program = snapshot?.getProgram(id) ?? this.program;
      for (const path of rewritten.keys()) this.checkSyntax(program, path);
      const { outputFiles } = emit(program);
      return new Map(
        [...outputFiles].map(([name, { text, sourceFileName = "" }]) => {
          const source = rewritten.get(sourceFileName);
          return [
            name,
            source ? (name.endsWith(".map") ? composeMap : composeInlineMap)(text, ...source) : text,
          ];
        }),
      );
    } finally {
      snapshot?.dispose();
    }
  }

  /** The compiler emits whatever it makes of text that it cannot parse. */
  private checkSyntax(rewritten: Sync.Program, path: string): void {
    const error = rewritten.getSyntacticDiagnostics(path).at(0);
    if (error && this.program.getSyntacticDiagnostics(path).length === 0)
      throw failure(`nocopy wrote invalid code for '${path}', which is a bug in nocopy: ${error.text}`);
  }

  private update(changes: Sync.CreateSnapshotParams): Sync.Snapshot {
    return this.connection.reading(readerOf(this.input), () =>
      this.snapshot.update({ ...changes, ensurePrograms: true }),
    );
  }
}
