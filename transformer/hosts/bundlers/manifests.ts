// What package.json and the lock file say about a source file.
import { existsSync, readFileSync } from "node:fs";
import { dirname, posix } from "node:path";

const LOCK_FILES = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "bun.lockb"];

function nearest(folder: string, names: readonly string[]): string[] {
  const found = names.map((name) => posix.join(folder, name)).filter((path) => existsSync(path));
  return found.length > 0 || dirname(folder) === folder ? found : nearest(dirname(folder), names);
}

/** The files that say where a folder's imports lead. The lock file stands for all the installed layouts. */
export function manifestsOf(folder: string): string[] {
  return [...nearest(folder, ["package.json"]), ...nearest(folder, LOCK_FILES)];
}

/** Whether a file belongs to an installed package that does not use nocopy. Opening each would cost a program. */
export function isUnrelated(path: string): boolean {
  const [folder] = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [];
  if (!folder) return false;
  const manifest = `${folder}/package.json`;
  return !existsSync(manifest) || !readFileSync(manifest, "utf8").includes('"nocopy"');
}
