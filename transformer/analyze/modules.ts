// A program's files and imports by path. TypeScript 7 keeps its trees in another process, so this spares fetching them.
import { ts, type TS } from "../compiler.js";

export const DECLARATION_FILE = /\.d\.[cm]?ts$/;

export interface Modules {
  /** Every file but those of the standard library. */
  readonly paths: readonly string[];
  textOf(path: string): string;
  /** For each of these files, those that it imports. */
  importsOf(paths: readonly string[]): string[][];
}

/** The modules of a program that is in this process. */
export function modulesOf(program: TS.Program): Modules {
  const known = new Map<string, string[]>();
  const resolveImports = (path: string): string[] => {
    const checker = program.getTypeChecker();
    // This undeclared list has the specifiers of `import()` types too.
    const { imports = [] } = program.getSourceFile(path) as { imports?: readonly TS.Node[] };
    return imports
      .flatMap((each) => checker.getSymbolAtLocation(each)?.declarations?.filter(ts.isSourceFile) ?? [])
      .map(({ fileName }) => fileName);
  };
  return {
    paths: program
      .getSourceFiles()
      .filter((file) => !program.isSourceFileDefaultLibrary(file))
      .map(({ fileName }) => fileName),
    textOf: (path) => program.getSourceFile(path)!.text,
    importsOf: (paths) =>
      paths.map((path) => known.get(path) ?? known.set(path, resolveImports(path)).get(path)!),
  };
}

/** Whether a file's declarations count where it is not imported. */
export function isAmbient(file: TS.SourceFile): boolean {
  const isGlobal = (node: TS.Node): boolean =>
    ts.isNamespaceExportDeclaration(node) ||
    (ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.name.text === "global"));
  return !ts.isExternalModule(file) || file.statements.some(isGlobal);
}
