// Makes nocopy part of a program: of its diagnostics, its emit and its files' versions.
import type { Compiler, TS } from "../compiler.js";
import { Project, type PluginOptions } from "../project.js";
import { joinJest, trackInJest } from "./caches/ts-jest/index.js";
import { trackInTsLoader } from "./caches/ts-loader/index.js";
import { failure } from "./failure.js";
import * as internals from "./internals.js";
import { checkReferences } from "./references.js";
import { refusal } from "./refusals.js";
import { libraryDiagnostics, libraryRefusal, throwingFirst } from "./standard-library.js";
import { VERSION } from "./version.js";

// A set-up may name the plugin twice, say in tsconfig.json and in a loader's options. The first counts.
const projects = new WeakMap<TS.Program, Project>();
const attached = new WeakSet<TS.Program>();
const transformations = new WeakSet<TS.TransformationContext>();

/** Stamps a file of any program, and leaves alone one that the plugin has not been given. */
function stamperOf(
  ts: Compiler,
  options?: PluginOptions,
): (program: TS.Program, file: TS.SourceFile) => string {
  const others = new WeakMap<TS.Program, Project>();
  return (program, file) => {
    const project = projects.get(program) ?? others.get(program) ?? new Project(ts, program, options);
    others.set(program, project);
    return stampOf(project, file);
  };
}

/** The program's one `Project`, whose diagnostics the program reports from now on. */
export function projectOf(ts: Compiler, program: TS.Program, options?: PluginOptions): Project {
  const known = projects.get(program);
  if (known) return known;
  const project = new Project(ts, program, options);
  projects.set(program, project);
  internals.addFileDiagnostics(ts, program, (file) => project.diagnostics(file));
  internals.addGlobalDiagnostics(program, () => libraryDiagnostics(project));
  if (internals.isInLanguageService(program)) joinJest(stamperOf(ts, options));
  return project;
}

export type FileListener = (project: Project, file: TS.SourceFile) => void;

/** The transformer of the project that `projectFor` gives. It does nothing in an emit that has one already. */
export function transformerOf(
  projectFor: (context: TS.TransformationContext) => Project,
  onFile?: FileListener,
): TS.TransformerFactory<TS.SourceFile> {
  return (context) => {
    if (transformations.has(context)) return (file) => file;
    transformations.add(context);
    const project = projectFor(context);
    const transform = project.transformer(context);
    return (file) => {
      const original = project.compiler.getOriginalNode(file) as TS.SourceFile;
      if (project.program.getSourceFile(original.fileName) !== original)
        throw failure(refusal("foreign-file", original.fileName));
      trackInTsLoader(project, original);
      trackInJest(original.fileName);
      onFile?.(project, original);
      const message = libraryRefusal(project);
      return message ? throwingFirst(context.factory, file, message) : transform(file);
    };
  };
}

export function isAttached(program: TS.Program): boolean {
  return attached.has(program);
}

/** Changes when a file's output does, other than by an edit of the file itself. Empty if nocopy leaves it alone. */
export function stampOf(project: Project, file: TS.SourceFile): string {
  const fingerprint = file.isDeclarationFile ? "" : (libraryRefusal(project) ?? project.fingerprint(file));
  return fingerprint && `${VERSION}:${fingerprint}`;
}

export function attach(
  ts: Compiler,
  program: TS.Program,
  options?: PluginOptions,
  host?: TS.CompilerHost,
): TS.Program {
  if (attached.has(program)) return program;
  attached.add(program);
  const project = projectOf(ts, program, options);
  internals.addTransformer(
    program,
    transformerOf(() => project),
  );
  if (!internals.isForBuilder(program)) return program;

  const touched = program.getSourceFiles().filter((file) => {
    const stamp = stampOf(project, file);
    internals.stampVersion(file, stamp);
    return stamp !== "";
  });
  if (touched.length > 0 && internals.isInSolution(host)) {
    const diagnostics = checkReferences(ts, project);
    internals.addGlobalDiagnostics(program, () => diagnostics);
  }
  return program;
}
