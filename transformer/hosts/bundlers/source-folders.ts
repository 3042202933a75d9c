// A host is told of files that do not exist yet by having it follow the folders where they would appear.
import { readdirSync, type Dirent } from "node:fs";
import { basename, dirname } from "node:path";

/** A folder with one of these is a package, and holds installed files and output too. */
const PACKAGE_MARKS = new Set(["package.json", "node_modules"]);

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // It was removed a moment ago.
    return [];
  }
}

/** The largest folders below `root` that hold some of `files` and no package. Each comes with all its folders. */
export function sourceFolders(root: string, files: readonly string[]): Map<string, readonly string[]> {
  const trees = new Map<string, string[] | undefined>();

  function walk(folder: string): string[] | undefined {
    const entries = entriesOf(folder);
    if (entries.some(({ name }) => PACKAGE_MARKS.has(name))) return undefined;
    const inner = entries.filter((each) => each.isDirectory()).map(({ name }) => treeOf(`${folder}/${name}`));
    return inner.includes(undefined) ? undefined : [folder, ...(inner as string[][]).flat()];
  }

  function treeOf(folder: string): string[] | undefined {
    if (!trees.has(folder)) trees.set(folder, walk(folder));
    return trees.get(folder);
  }

  const found = new Map<string, readonly string[]>();
  for (const start of new Set(files.map((file) => dirname(file)))) {
    const way: string[] = [];
    for (let folder = start; folder.startsWith(`${root}/`); folder = dirname(folder)) way.unshift(folder);
    // Tools write into hidden folders such as .next while they build.
    if (way.some((folder) => basename(folder).startsWith("."))) continue;
    const top = way.find(treeOf);
    if (top) found.set(top, treeOf(top)!);
  }
  return found;
}
