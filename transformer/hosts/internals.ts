// Every use of the compiler's internals. tests/slow runs each of them on each supported version.
import type { Compiler, TS } from "../compiler.js";

interface InternalFile extends TS.SourceFile {
  version?: string;
  readonly scriptSnapshot?: unknown;
}

interface InternalProgram extends TS.Program {
  getBindAndCheckDiagnostics: TS.Program["getSemanticDiagnostics"];
}

const STAMP = "+nocopy:";

/** Whether a language service made the program, as in editors, ts-node, ts-jest and ts-loader. */
export function isInLanguageService(program: TS.Program): boolean {
  return (program.getSourceFiles()[0] as InternalFile | undefined)?.scriptSnapshot !== undefined;
}

/** ts-loader sets this internal option on every program. */
export function isInTsLoader(program: TS.Program): boolean {
  return program.getCompilerOptions().suppressOutputPathCheck === true;
}

/** Whether a builder will compare the files' versions with an earlier build's, to decide what to emit. */
export function isForBuilder(program: TS.Program): boolean {
  const [file] = program.getSourceFiles() as readonly (InternalFile | undefined)[];
  return file?.version !== undefined && !isInLanguageService(program);
}

/** Whether the program is one project of a `--build`. */
export function isInSolution(host: TS.CompilerHost | undefined): boolean {
  return host !== undefined && "getBuildInfo" in host;
}

/** Makes a builder see the file as edited whenever `stamp` changes. Watch mode hands back files stamped earlier. */
export function stampVersion(file: InternalFile, stamp: string): void {
  const [version] = (file.version ?? "").split(STAMP);
  file.version = stamp ? version + STAMP + stamp : version;
}

/** Adds to the semantic diagnostics, which is what `--noEmit` reports and `--noEmitOnError` consults. */
export function addFileDiagnostics(
  ts: Compiler,
  program: TS.Program,
  diagnosticsOf: (file: TS.SourceFile) => readonly TS.Diagnostic[],
): void {
  // Builders ask through the second, and store the answer per file.
  for (const name of ["getSemanticDiagnostics", "getBindAndCheckDiagnostics"] as const) {
    const internal = program as InternalProgram;
    const original = internal[name].bind(program);
    internal[name] = (file, ...rest) => {
      const own = original(file, ...rest);
      const added = (file ? [file] : program.getSourceFiles()).flatMap(diagnosticsOf);
      return added.length > 0 ? ts.sortAndDeduplicateDiagnostics([...own, ...added]) : own;
    };
  }
}

/** Adds diagnostics that belong to no file, and that builders therefore never store. */
export function addGlobalDiagnostics(program: TS.Program, diagnostics: () => readonly TS.Diagnostic[]): void {
  const original = program.getGlobalDiagnostics.bind(program);
  program.getGlobalDiagnostics = (token) => [...original(token), ...diagnostics()];
}

/** Runs `transformer` first in every emit. `emit` has more parameters than it declares. */
export function addTransformer(program: TS.Program, transformer: TS.TransformerFactory<TS.SourceFile>): void {
  const emit = program.emit.bind(program);
  program.emit = (file, write, token, onlyDeclarations, others, ...rest) => {
    const before = [transformer, ...(others?.before ?? [])];
    return emit(file, write, token, onlyDeclarations, { ...others, before }, ...rest);
  };
}

/** The files of the program that is being emitted. `ts.transform` has none. */
export function filesBeingEmitted(context: TS.TransformationContext): readonly TS.SourceFile[] | undefined {
  type Internal = { getEmitHost?(): { getSourceFiles(): readonly TS.SourceFile[] } | undefined };
  return (context as Internal).getEmitHost?.()?.getSourceFiles();
}

/** A builder that was read from a .tsbuildinfo file has no program. */
export function programOf(builder: TS.BuilderProgram | undefined): TS.Program | undefined {
  return (
    builder as { getProgramOrUndefined(): TS.Program | undefined } | undefined
  )?.getProgramOrUndefined();
}

/** The arguments of `tsc --build`. Older compilers have this function, but do not declare it. */
export function parseBuildCommand(ts: Compiler, args: readonly string[]): TS.ParsedBuildCommand {
  return ts.parseBuildCommand([...args]);
}

/** The table in which the compiler looks up the names that an option takes. */
export function optionValues(ts: Compiler, option: string): Map<string, unknown> {
  type Declaration = { name: string; type: Map<string, unknown>; element?: Declaration };
  const { optionDeclarations } = ts as unknown as { optionDeclarations: Declaration[] };
  const declaration = optionDeclarations.find(({ name }) => name === option)!;
  return (declaration.element ?? declaration).type;
}

/** Older compilers have `resolveName`, but do not declare it. */
export function hasGlobalType(ts: Compiler, program: TS.Program, name: string): boolean {
  return program.getTypeChecker().resolveName(name, undefined, ts.SymbolFlags.Type, false) !== undefined;
}

/** The paths of the configs that a parsed one extends. */
export function basesOf(options: TS.CompilerOptions): readonly string[] {
  return (options.configFile as TS.TsConfigSourceFile | undefined)?.extendedSourceFiles ?? [];
}

/** Whether a module was found in node_modules. Older compilers set the public flag for a package's own files. */
export function isInstalled(module: TS.ResolvedModuleFull & { readonly originalPath?: string }): boolean {
  const path = module.originalPath ?? module.resolvedFileName;
  return module.isExternalLibraryImport === true && path.includes("/node_modules/");
}
