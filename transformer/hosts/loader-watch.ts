// ts-loader rebuilds a file only when one of its direct imports changes, and a transformer cannot add to those.
import type { TS } from "../compiler.js";
import type { Project } from "../project.js";
import { failure } from "./failure.js";
import { isInTsLoader } from "./internals.js";
import { refusal } from "./refusals.js";

let isPluginActive = false;

/** The webpack plugin has stale files rebuilt, whichever loader compiles them. */
export function noteWebpackPlugin(): void {
  isPluginActive = true;
}

function isWatching(): boolean {
  const isWebpack = /[\\/]webpack[^\\/]*$/.test(require.main?.filename ?? "");
  const watches = process.argv.some((arg) => ["--watch", "-w", "watch", "serve"].includes(arg));
  return (isWebpack && watches) || process.env.WEBPACK_SERVE !== undefined;
}

export function refuseLoaderWatch(project: Project, file: TS.SourceFile): void {
  if (isPluginActive || !isInTsLoader(project.program) || !isWatching()) return;
  if (project.fingerprint(file) !== "") throw failure(refusal("loader-watch"));
}
