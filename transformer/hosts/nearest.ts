import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** The first folder, from `start` upwards, that holds a file with one of these names. */
export function nearestFolderWith(names: readonly string[], start: string): string | undefined {
  if (names.some((name) => existsSync(join(start, name)))) return start;
  const parent = dirname(start);
  return parent === start ? undefined : nearestFolderWith(names, parent);
}

/** The folder of the package that `start` lies in. */
export function nearestPackage(start: string): string | undefined {
  return nearestFolderWith(["package.json"], start);
}
