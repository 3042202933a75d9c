// Outside of watch mode ts-loader never reads again a file that holds only types, however often its compiler is run.
import { readFileSync, statSync } from "node:fs";
import { isWatched } from "../../type-inputs.js";
import { loadedModules } from "../loaded.js";
import type { Instance } from "./instance.js";

interface ServicesHost {
  updateFileWithText?(instance: Instance, key: string, path: string, read: () => string): void;
}

const lastLooks = new WeakMap<Instance, number>();

/** A file system may round a time down by this much. */
const SLACK_MS = 2000;

/** Does nothing but at the start of a build. */
export function rereadEdited(instance: Instance): void {
  if (instance.modifiedFiles) return;
  const since = (lastLooks.get(instance) ?? performance.timeOrigin) - SLACK_MS;
  lastLooks.set(instance, Date.now());
  const [host] = loadedModules<ServicesHost>("ts-loader/dist/servicesHost.js");
  for (const [key, { fileName }] of [...instance.files, ...instance.otherFiles]) {
    const stats = isWatched(fileName) ? statSync(fileName, { throwIfNoEntry: false }) : undefined;
    if (stats && stats.ctimeMs >= since)
      host?.updateFileWithText?.(instance, key, fileName, () => readFileSync(fileName, "utf8"));
  }
}
