// What the analysis of each file needs to know of the whole program. Most files cannot name any of nocopy's types,
// and the checker is then asked next to nothing about them.
import type { TS } from "../compiler.js";
import type { LayoutInterfaces } from "./field-names.js";
import { isAmbient, type Modules } from "./modules.js";
import { isOwnFile, MARKER } from "./symbols.js";

export interface Survey {
  readonly hasNocopy: boolean;
  /** The files that import nocopy's declarations, however indirectly. */
  readonly reaching: ReadonlySet<string>;
  /** Whether one of those declares something global, through which any file may get a view. */
  readonly reachesAll: boolean;
  /** The name of every field of every layout. */
  readonly fieldNames: ReadonlySet<string | undefined>;
  readonly paths: readonly string[];
}

/** A program that differs from a surveyed one in the text of one file. */
export interface Edit {
  readonly before: Survey;
  readonly path: string;
}

function withImporters(modules: Modules, start: readonly string[]): Set<string> {
  const importers = new Map<string, string[]>();
  modules.importsOf(modules.paths).forEach((imported, i) => {
    for (const path of imported)
      (importers.get(path) ?? importers.set(path, []).get(path)!).push(modules.paths[i]);
  });
  const found = new Set(start);
  for (const path of found) for (const next of importers.get(path) ?? []) found.add(next);
  return found;
}

/** The survey after an edit, where that leaves the same files reaching nocopy. */
function amended(
  program: TS.Program,
  modules: Modules,
  interfaces: LayoutInterfaces,
  edit: Edit,
): Survey | undefined {
  const { before, path } = edit;
  const { paths } = modules;
  if (paths.length !== before.paths.length || paths.some((each, i) => each !== before.paths[i]))
    return undefined;
  if (!before.reachesAll && !before.reaching.has(path))
    return modules.importsOf([path])[0].some((each) => before.reaching.has(each)) ? undefined : before;
  const file = program.getSourceFile(path)!;
  if (!before.reachesAll && isAmbient(file)) return undefined;
  return { ...before, fieldNames: new Set([...before.fieldNames, ...interfaces.fieldNames([file])]) };
}

export function survey(
  program: TS.Program,
  modules: Modules,
  interfaces: LayoutInterfaces,
  edit?: Edit,
): Survey {
  const known = edit && amended(program, modules, interfaces, edit);
  if (known) return known;
  const fileAt = (path: string): TS.SourceFile => program.getSourceFile(path)!;
  const own = modules.paths.filter((path) => modules.textOf(path).includes(MARKER));
  const hasNocopy = own.some((path) => isOwnFile(program.getTypeChecker(), fileAt(path)));
  const reaching = hasNocopy ? withImporters(modules, own) : new Set<string>();
  const reachesAll = [...reaching].some((path) => isAmbient(fileAt(path)));
  const fieldNames = interfaces.fieldNames([...(reachesAll ? modules.paths : reaching)].map(fileAt));
  return { hasNocopy, reaching, reachesAll, fieldNames, paths: modules.paths };
}
