import { setTimeout as delay } from "node:timers/promises";
import { normalized } from "../service/workspace.js";
import { MissedEdits } from "./missed-edits.js";
import type { BundlerOptions } from "./options.js";
import { sourcePath, type Session } from "./session.js";
import { impliedEnvironment, Sessions, type Config, type Environment } from "./vite-sessions.js";

interface Server {
  readonly watcher: { add(path: string): unknown; emit(event: "change", path: string): unknown };
}

interface Build {
  readonly environment?: Environment;
  readonly meta: { readonly watchMode: boolean };
  addWatchFile(path: string): void;
}

/** Gives a part of a module's key in Vitest's cache on disk, or `false` to keep it out. */
type KeyGenerator = (module: { readonly environment: Environment; readonly id: string }) => string | false;

interface Vitest {
  readonly defineCacheKeyGenerator?: (generator: KeyGenerator) => void;
  /** Its name in Vitest 4. */
  readonly experimental_defineCacheKeyGenerator?: (generator: KeyGenerator) => void;
}

/** Edits of these may change a layout. */
const INPUT = /\.(?:[cm]?[jt]sx?|json)$/;

/** Vite's watcher drops a file's events for 50 ms after the first, which may come while a save has only emptied it. */
const SETTLING_MS = 60;

function hooks(options: BundlerOptions | undefined): { name: string } {
  const sessions = new Sessions(options);
  const missed = new MissedEdits(() => sessions.all().flatMap(({ workspace }) => workspace.editedFiles()));
  const announced = new Set<string>();
  let config: Config & { readonly build: { readonly ssr?: unknown } };
  let server: Server | undefined;
  // In a server, `addWatchFile` would reload a module on every edit of the watched file.
  const watcherOf = (build?: Build) => (path: string) =>
    server ? server.watcher.add(path) : build?.addWatchFile(path);
  const sessionOf = ({ environment }: Build, isServer = Boolean(config.build.ssr)): Session =>
    sessions.of(environment ?? impliedEnvironment(config, isServer));
  const refresh = (): void => sessions.all().forEach((session) => session.refresh());

  // A rewritten file stays out: a layout may change between the making of its key and its compiling.
  const cacheKey: KeyGenerator = ({ environment, id }) => {
    const path = sourcePath(id);
    if (!path) return "";
    announced.delete(path);
    return sessions.of(environment).leavesAlone(path, watcherOf()) && "nocopy";
  };

  const plugin = {
    name: "nocopy",
    enforce: "pre",
    configResolved(given: typeof config) {
      config = given;
    },
    configureServer(given: Server) {
      server = given;
    },
    configureVitest(vitest: Vitest) {
      (vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator)?.(cacheKey);
    },
    buildStart() {
      missed.stop();
      refresh();
    },
    transform(this: Build, code: string, id: string, how?: { readonly ssr?: boolean }) {
      const path = sourcePath(id);
      if (path) announced.delete(path);
      return path ? sessionOf(this, how?.ssr).compile(path, code, watcherOf(this)) : undefined;
    },
    // Before Vite 8, `build --watch` keeps transformed modules.
    shouldTransformCachedModule(this: Build, { id }: { id: string }) {
      const path = sourcePath(id);
      return path && sessionOf(this).isStale(path, watcherOf(this)) ? true : undefined;
    },
    buildEnd(this: Build) {
      if (!server && this.meta.watchMode) missed.lookOut();
    },
    closeWatcher: () => missed.stop(),
    async watchChange(this: Build, id: string) {
      if (!server || !INPUT.test(id) || announced.delete(normalized(id))) return;
      await delay(SETTLING_MS);
      refresh();
      // Hot updates and Vitest's reruns both start from the watcher, so stale files are announced as edited.
      for (const path of new Set(sessions.all().flatMap((each) => each.takeStaleFiles(watcherOf(this))))) {
        if (path === normalized(id)) continue;
        announced.add(path);
        server.watcher.emit("change", path);
      }
    },
  };
  return plugin;
}

/**
 * The plugin for Vite and Vitest.
 *
 * @example
 * import nocopy from "nocopy/vite";
 * export default { plugins: [nocopy()] };
 */
function nocopy(options?: BundlerOptions): { name: string } {
  return hooks(options);
}

nocopy.default = nocopy;
export = nocopy;
