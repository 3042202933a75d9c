import { statSync } from "node:fs";
import type { Opened } from "../service/service.js";
import { normalized, Workspace } from "../service/workspace.js";

/** A file in the program of its nearest tsconfig, or in one of its own. */
export function load(file: string): Opened {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new Error(`Cannot find '${file}'.`);
  if (!stats.isFile() || !/\.(?:[cm]?ts|tsx)$/.test(file))
    throw new Error(`'${file}' is not a TypeScript file.`);
  const path = normalized(file);
  return new Workspace({ module: "esm", keepsJsx: true }).serviceFor(path).open(path);
}
