// One program of TypeScript 7, with nocopy's project over it.
import type { Compiler, TS } from "../../compiler.js";
import { Project, type Origin } from "../../project.js";
import type { Compiled, ProgramInput } from "../back-end.js";
import { DECLARATION_FILE } from "../../analyze/modules.js";
import { libraryRefusal } from "../standard-library.js";
import { checkerOf } from "./checker.js";
import type { Connection, Reader, Sync } from "./connection.js";
import { modulesOf } from "./modules.js";
import { rewrite } from "./rewrite.js";
import { composeInlineMap, composeMap } from "./source-map.js";

export interface NativeInput extends ProgramInput {
  readonly references?: Sync.ParsedCommandLine["projectReferences"];
}

/** Most declaration files are of libraries, which the compiler reads faster itself. */
function readerOf({ read }: ProgramInput): Reader {
  return (path) => (path.includes("/node_modules/") && DECLARATION_FILE.test(path) ? undefined : read(path));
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
      isSourceFileFromExternalLibrary: (file: TS.SourceFile) => program.getSourceFileMetadata(file.fileName)!.isFromExternalLibrary,
    };
    const modules = modulesOf(connection, program, (path) => input.read(path) ?? "");
    this.project = new Project(compiler, classic as TS.Program, input.plugin, { modules, edit });
  }

  static create(connection: Connection, compiler: Compiler, input: NativeInput): NativeProgram {
    const { roots: rootFiles, references } = input;
    const compilerOptions = { ...input.options, plugins: undefined } as Sync.CompilerOptions;
    const createPrograms = [{ rootFiles, compilerOptions, options: { projectReferences: references } }] as const;
    const snapshot = connection.reading(readerOf(input), () => connection.api.createSnapshot({ createPrograms }));
    return new NativeProgram(connection, compiler, input, snapshot, snapshot.operation.createdPrograms[0]);
  }

  afterEdit(path: string): NativeProgram {
    const { connection, project, input, program } = this;
    const snapshot = this.update({ fileNotifications: { changed: [path] } });
    return new NativeProgram(connection, project.compiler, input, snapshot, snapshot.getProgram(program.id)!, project.editOf(path));
  }

  emit(file: TS.SourceFile): ReadonlyMap<string, string> {
    const rewritten = this.emitRewritten([file]);
    if (rewritten.size > 0) return rewritten;
    const { outputFiles } = this.program.getJavaScriptEmit([file.fileName]);
    return new Map([...outputFiles].map(([name, { text }]) => [name, text]));
  }

  /** The JavaScript and the source maps of those of these files that nocopy rewrites, by output path. */
  emitRewritten(files: readonly TS.SourceFile[]): Map<string, string> {
    const { project, program } = this;
    const rewritten = new Map(
      files.flatMap((file) => {
        if (!project.rewrites(file) && !libraryRefusal(project)) return [];
        // The classic API has this on the file.
        file.impliedNodeFormat = program.getSourceFileMetadata(file.fileName)!.impliedNodeFormat as TS.ResolutionMode;
        const printed = rewrite(project, file);
        return printed ? [[file.fileName, { file, printed }] as const] : [];
      }),
    );
    if (rewritten.size === 0) return new Map();
    const texts = Object.fromEntries([...rewritten].map(([path, { printed }]) => [path, printed.text]));
    const snapshot = this.update({ fileSystem: { kind: "layer", files: texts } });
    try {
      const { outputFiles } = snapshot.getProgram(program.id)!.getJavaScriptEmit([...rewritten.keys()]);
      return new Map(
        [...outputFiles].map(([name, { text, sourceFileName }]) => {
          const { file, printed } = rewritten.get(sourceFileName!)!;
          return [name, (name.endsWith(".map") ? composeMap : composeInlineMap)(text, printed, file)];
        }),
      );
    } finally {
      snapshot.dispose();
    }
  }

  dispose(): void {
    this.snapshot.dispose();
  }

  private update(changes: Sync.CreateSnapshotParams): Sync.Snapshot {
    return this.connection.reading(readerOf(this.input), () => this.snapshot.update({ ...changes, ensurePrograms: true }));
  }
}
