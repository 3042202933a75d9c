// `nocopy build --watch` on TypeScript 7, whose API does not watch.
import { dirname, resolve } from "node:path";
import { watch } from "chokidar";
import type { Reporter } from "../../reporter.js";
import type { Outcome } from "./index.js";

/** An editor's save is several events. */
const SETTLING_MS = 60;

const IMPORTABLE = /\.(?:[cm]?[jt]sx?|json)$/;

/** It prints what tsc prints, which editors' tasks look for. */
export function watchBuilds(build: () => Outcome, configs: readonly string[], reporter: Reporter): void {
  let last: Outcome | undefined;
  let timer: NodeJS.Timeout | undefined;
  /** The files that have had any event since the last build. One that goes and soon comes back raises no "add". */
  const touched = new Set<string>();
  const watched = new Set(configs.map((path) => dirname(path)));
  const isLeftOut = (path: string): boolean => /[\\/](?:node_modules|\.git)$/.test(path);
  const watcher = watch([...watched], { ignored: isLeftOut, ignorePermissionErrors: true });

  function run(start: string): void {
    reporter.status(start);
    touched.clear();
    try {
      last = build();
      const added = last.watched.filter(
        (path) => ![...watched].some((each) => path === each || path.startsWith(`${each}/`)),
      );
      for (const path of added) watched.add(path);
      watcher.add(added);
    } catch (error) {
      last = undefined;
      console.error(`nocopy: ${(error as Error).message}`);
    }
    const errors = last?.errors ?? 1;
    reporter.status(`Found ${errors} error${errors === 1 ? "" : "s"}. Watching for file changes.`);
  }

  /** The compiler does not tell where it looked in vain, so any file that it has not read may be one that an import has missed. */
  function mayMendImport({ errors, watched, outputs }: Outcome): boolean {
    if (errors === 0 || touched.size === 0) return false;
    for (const path of [...watched, ...outputs]) touched.delete(resolve(path));
    return touched.size > 0;
  }

  function isOutdated(): boolean {
    try {
      return !last || mayMendImport(last) || last.isOutdated();
    } catch {
      return true;
    }
  }

  function onEvent(_event: string, path: string): void {
    if (IMPORTABLE.test(path)) touched.add(resolve(path));
    timer ??= setTimeout(() => {
      timer = undefined;
      if (isOutdated()) run("File change detected. Starting incremental compilation...");
    }, SETTLING_MS);
  }

  // A folder is listed before it is watched, so a file saved in between raises no event: the first build has to wait.
  // A file that is watched later raises one when that starts, so an edit saved during a build is not missed.
  watcher.once("ready", () => {
    watcher.on("all", onEvent);
    run("Starting compilation in watch mode...");
  });
}
