import { setTimeout as delay } from "node:timers/promises";
import { createVitePlugin, type UnpluginOptions } from "unplugin";
import { normalized } from "../service/workspace.js";
import type { BundlerOptions } from "./options.js";
import { Session, sourcePath } from "./session.js";

interface Server {
  readonly watcher: { add(path: string): unknown; emit(event: "change", path: string): unknown };
}

interface Build {
  addWatchFile(path: string): void;
}

/** Edits of these may change a layout. */
const INPUT = /\.(?:[cm]?[jt]sx?|json)$/;

/** Vite's watcher drops a file's events for 50 ms after the first, which may come while a save has only emptied it. */
const SETTLING_MS = 60;

function hooks(options: BundlerOptions | undefined): UnpluginOptions {
  const session = new Session(options, true);
  const announced = new Set<string>();
  let server: Server | undefined;
  // In a server, `addWatchFile` would reload a module on every edit of the watched file.
  const watcherOf = (build: Build) => (path: string) =>
    server ? server.watcher.add(path) : build.addWatchFile(path);

  return {
    name: "nocopy",
    enforce: "pre",
    buildStart: () => session.refresh(),
    transform(code, id) {
      const path = sourcePath(id);
      if (path) announced.delete(path);
      return path ? session.compile(path, code, watcherOf(this)) : undefined;
    },
    vite: {
      async watchChange(this: Build, id: string) {
        if (!server || !INPUT.test(id) || announced.delete(normalized(id))) return;
        await delay(SETTLING_MS);
        session.refresh();
        // Hot updates and Vitest's reruns both start from the watcher, so stale files are announced as edited.
        for (const path of session.takeStaleFiles(watcherOf(this))) {
          if (path === normalized(id)) continue;
          announced.add(path);
          server.watcher.emit("change", path);
        }
      },
      configureServer(given: Server) {
        server = given;
      },
      // Before Vite 8, `build --watch` keeps transformed modules.
      shouldTransformCachedModule(this: Build, { id }: { id: string }) {
        const path = sourcePath(id);
        return path && session.isStale(path, watcherOf(this)) ? true : undefined;
      },
    },
  };
}

/**
 * The plugin for Vite and Vitest.
 *
 * @example
 * import nocopy from "nocopy/vite";
 * export default { plugins: [nocopy()] };
 */
function nocopy(options?: BundlerOptions): { name: string } {
  return createVitePlugin(() => hooks(options))() as { name: string };
}

nocopy.default = nocopy;
export = nocopy;
