import { sep } from "node:path";

/** The exports of each module in this process whose path ends so. A host need not be resolvable from nocopy. */
export function loadedModules<Exports>(ending: string): Exports[] {
  const suffix = `/${ending}`.replaceAll("/", sep);
  return Object.keys(require.cache)
    .filter((path) => path.endsWith(suffix))
    .map((path) => require.cache[path]!.exports as Exports);
}
