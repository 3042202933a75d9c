// The plugin as a plain transformer. It is called too late to change what a builder emits, and hosts may keep it
// for longer than its program.
import type { Compiler, TS } from "../compiler.js";
import type { PluginOptions, Project } from "../project.js";
import { failure } from "./failure.js";
import { compilerOf } from "./find-compiler.js";
import { formatDiagnostics } from "./format.js";
import { filesBeingEmitted, isForBuilder, isInLanguageService } from "./internals.js";
import { isAttached, projectOf, transformerOf, type FileListener } from "./program.js";
import { refusal } from "./refusals.js";

/** What ts-patch and ttypescript pass to a plugin. */
export interface Extras {
  /** The compiler that made the program. */
  readonly ts?: Compiler;
  readonly addDiagnostic?: (diagnostic: TS.Diagnostic) => unknown;
}

const reported = new WeakSet<TS.Program>();
const successors = new WeakMap<readonly TS.SourceFile[], TS.Program>();

function refuseRebuilds(project: Project): void {
  const { program } = project;
  const options = program.getCompilerOptions();
  const mode = ["watch", "composite", "incremental"].find((name) => options[name]);
  if (!mode || !isForBuilder(program)) return;
  if (program.getSourceFiles().some((file) => project.fingerprint(file) !== ""))
    throw failure(refusal("unsafe-rebuild", mode));
}

/** Reports on all files at once, since `--noEmit` runs the factory but never the transformer. */
function report(ts: Compiler, project: Project, addDiagnostic: NonNullable<Extras["addDiagnostic"]>): void {
  const diagnostics = ts.sortAndDeduplicateDiagnostics(
    project.program.getSourceFiles().flatMap((file) => project.diagnostics(file)),
  );
  diagnostics.forEach((each) => addDiagnostic(each));
  // ttsc takes diagnostics and never shows them.
  const isTtsc = /[\\/]ttypescript[\\/]/.test(require.main?.filename ?? "");
  const { noEmit, noEmitOnError } = project.program.getCompilerOptions();
  if (diagnostics.length === 0 || !isTtsc || (noEmitOnError && !noEmit)) return;
  ts.sys.write(formatDiagnostics(ts, diagnostics) + ts.sys.newLine);
  process.once(
    "exit",
    (code) => (process.exitCode = code || ts.ExitStatus.DiagnosticsPresent_OutputsGenerated),
  );
}

/** A program over exactly the files that are being emitted. ts-loader and ts-jest hand over only their first. */
function successorOf(ts: Compiler, program: TS.Program, files: readonly TS.SourceFile[]): TS.Program {
  const known = successors.get(files);
  if (known) return known;
  const options = { ...program.getCompilerOptions(), plugins: undefined };
  const byName = new Map(files.map((file) => [file.fileName, file]));
  const host = ts.createCompilerHost(options);
  const successor = ts.createProgram({
    rootNames: [...byName.keys()],
    options,
    projectReferences: program.getProjectReferences(),
    host: {
      ...host,
      fileExists: (name) => byName.has(name) || host.fileExists(name),
      getSourceFile: (name, ...rest) => byName.get(name) ?? host.getSourceFile(name, ...rest),
    },
  });
  successors.set(files, successor);
  return successor;
}

export function classicTransformer(
  program: TS.Program,
  options?: PluginOptions,
  extras?: Extras,
  onFile?: FileListener,
): TS.TransformerFactory<TS.SourceFile> {
  const ts = extras?.ts ?? compilerOf(program);
  const project = projectOf(ts, program, options);
  if (!isAttached(program) && !isInLanguageService(program) && !reported.has(program)) {
    refuseRebuilds(project);
    reported.add(program);
    if (extras?.addDiagnostic) report(ts, project, extras.addDiagnostic);
  }

  return transformerOf((context) => {
    const files = filesBeingEmitted(context);
    const isOutdated = files && files !== program.getSourceFiles() && !context.getCompilerOptions().noResolve;
    return isOutdated ? projectOf(ts, successorOf(ts, program, files), options) : project;
  }, onFile);
}
