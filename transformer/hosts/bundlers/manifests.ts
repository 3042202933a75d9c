// What package.json and the lock file say about a source file.
import { existsSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { nearestFolderWith } from "../nearest.js";

const LOCK_FILES = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "bun.lockb"];

function nearest(folder: string, names: readonly string[]): string[] {
  const home = nearestFolderWith(names, folder);
  return home ? names.map((name) => posix.join(home, name)).filter((path) => existsSync(path)) : [];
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
