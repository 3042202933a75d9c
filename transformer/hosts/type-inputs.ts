// The files that a file's types can come from, for hosts that track files and cannot be given a stamp.
import type { TS } from "../compiler.js";
import type { Project } from "../project.js";
import { specifiersOf } from "./internals.js";

/** Watchers leave installed packages out. */
export const isWatched = (path: string): boolean => !path.includes("/node_modules/");

export function importsOf({ compiler, program }: Project, file: TS.SourceFile): TS.SourceFile[] {
  const checker = program.getTypeChecker();
  return specifiersOf(file).flatMap(
    (specifier) => checker.getSymbolAtLocation(specifier)?.declarations?.filter(compiler.isSourceFile) ?? [],
  );
}

interface Graph {
  readonly imports: ReadonlyMap<TS.SourceFile, readonly TS.SourceFile[]>;
  /** The files whose declarations count without an import. */
  readonly ambient: readonly TS.SourceFile[];
}

const graphs = new WeakMap<Project, Graph>();

function graphOf(project: Project): Graph {
  const { compiler: ts, program } = project;
  const isOwn = (file: TS.SourceFile): boolean =>
    isWatched(file.fileName) && !program.isSourceFileDefaultLibrary(file);
  const augments = (node: TS.Node): boolean =>
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0);
  const files = program.getSourceFiles().filter(isOwn);
  return {
    imports: new Map(files.map((file) => [file, importsOf(project, file).filter(isOwn)])),
    ambient: files.filter((file) => !ts.isExternalModule(file) || file.statements.some(augments)),
  };
}

function cachedGraphOf(project: Project): Graph {
  if (!graphs.has(project)) graphs.set(project, graphOf(project));
  return graphs.get(project)!;
}

/** The paths of the files whose edits may change what this one compiles to. */
export function outputInputs(project: Project, file: TS.SourceFile): string[] {
  if (!project.dependsOnAllFiles(file)) return typeInputs(project, file);
  return [...cachedGraphOf(project).imports.keys()].map(({ fileName }) => fileName);
}

/** The paths of the file, of the ambient files, and of all that those import. Those in `known` are not followed. */
export function typeInputs(project: Project, file: TS.SourceFile, known?: ReadonlySet<string>): string[] {
  const { imports, ambient } = cachedGraphOf(project);
  const found = new Set([file, ...ambient]);
  for (const each of found) {
    if (!known?.has(each.fileName)) for (const next of imports.get(each) ?? []) found.add(next);
  }
  return [...found].map(({ fileName }) => fileName).filter((path) => !known?.has(path));
}
