// Loads a description and all that it imports.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { nearestFolderWith } from "../../../nearest.js";
import { limits, refuse, within } from "../refusal.js";
import { readDescription } from "./description.js";
import type { Description } from "./model.js";

/** A name that starts with a slash is looked for in `folders` only. */
function findImport(name: string, importer: string, folders: readonly string[]): string {
  const places = name.startsWith("/") ? folders : [dirname(importer), ...folders];
  const found = places.map((folder) => join(folder, `${name}.ksy`)).find((path) => existsSync(path));
  if (found) return found;
  const above = nearestFolderWith([`${name}.ksy`], resolve(dirname(importer)));
  const advice = above ? `it is in ${above}, so pass that` : "name the folder that it lies in";
  return refuse(`the import '${name}' is not found: ${advice} with -I`);
}

/** The first is the one at `path`. */
export function loadDescriptions(path: string, folders: readonly string[]): Description[] {
  const main = readDescription(path);
  const loaded = new Map([[realpathSync(path), main]]);
  const load = (found: string): Description => {
    const real = realpathSync(found);
    if (!loaded.has(real) && loaded.size === limits.files)
      refuse(`more than ${limits.files} files are imported`);
    if (!loaded.has(real)) loaded.set(real, readDescription(found));
    return loaded.get(real)!;
  };
  for (const description of loaded.values())
    for (const { text, at } of description.importNames)
      description.imports.push(
        within(at, undefined, () => load(findImport(text, description.path, folders))),
      );
  return [...loaded.values()];
}
