// The files that a file's types can come from, for hosts that track files and cannot be given a stamp.
import { isAmbient } from "../analyze/modules.js";
import type { TS } from "../compiler.js";
import type { Project } from "../project.js";

/** Watchers leave installed packages out. */
export const isWatched = (path: string): boolean => !path.includes("/node_modules/");

interface Graph {
  readonly imports: ReadonlyMap<string, readonly string[]>;
  /** The files whose declarations count without an import. */
  readonly ambient: readonly string[];
}

const graphs = new WeakMap<Project, Graph>();

function graphOf({ modules, program }: Project): Graph {
  const paths = modules.paths.filter(isWatched);
  const imports = modules.importsOf(paths);
  return {
    imports: new Map(paths.map((path, i) => [path, imports[i].filter(isWatched)])),
    ambient: paths.filter((path) => isAmbient(program.getSourceFile(path)!)),
  };
}

function cachedGraphOf(project: Project): Graph {
  if (!graphs.has(project)) graphs.set(project, graphOf(project));
  return graphs.get(project)!;
}

/** The paths of the files whose edits may change what this one compiles to. */
export function outputInputs(project: Project, file: TS.SourceFile): string[] {
  return project.dependsOnAllFiles(file)
    ? project.modules.paths.filter(isWatched)
    : typeInputs(project, file);
}

/** The paths of the file, of the ambient files, and of all that those import. Those in `known` are not followed. */
export function typeInputs(project: Project, file: TS.SourceFile, known?: ReadonlySet<string>): string[] {
  const { imports, ambient } = cachedGraphOf(project);
  const found = new Set([file.fileName, ...ambient]);
  for (const each of found) {
    if (!known?.has(each)) for (const next of imports.get(each) ?? []) found.add(next);
  }
  return [...found].filter((path) => !known?.has(path));
}
