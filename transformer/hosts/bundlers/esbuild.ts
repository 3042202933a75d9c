import { createEsbuildPlugin, type UnpluginOptions } from "unplugin";
import type { BundlerOptions } from "./options.js";
import { RebuildRequest } from "./rebuild-request.js";
import { Session, sourcePath } from "./session.js";

interface Settings {
  readonly platform?: string;
  readonly conditions?: readonly string[];
}

function conditionsOf({ platform = "browser", conditions }: Settings): readonly string[] {
  return platform === "neutral" ? (conditions ?? []) : [platform, ...(conditions ?? ["module"])];
}

function hooks(options: BundlerOptions | undefined, settings: Settings): UnpluginOptions {
  const session = new Session(options, true, (name) => conditionsOf(settings).includes(name));
  const rebuild = new RebuildRequest();
  return {
    name: "nocopy",
    buildStart() {
      rebuild.withdraw();
      session.refresh();
    },
    // esbuild looks at a watched file only after it was compiled, and so misses an edit saved in between.
    buildEnd() {
      if (session.workspace.editedFiles().length > 0) rebuild.make();
    },
    // esbuild runs this for every file in every build, so nothing is kept that could go stale.
    transform(_, id) {
      const path = sourcePath(id);
      this.addWatchFile(rebuild.path);
      try {
        return path ? session.compile(path, undefined, (input) => this.addWatchFile(input)) : undefined;
      } catch (error) {
        // A thrown error would lose the files to watch, and with them the edit that mends it.
        this.error((error as Error).message);
        return "";
      }
    },
    esbuild: {
      setup: (build: { onDispose(listener: () => void): void }) => build.onDispose(() => rebuild.withdraw()),
      onLoadFilter: /\.(?:[cm]?ts|tsx)$/,
      loader: (_, id) => (id.split("?")[0].endsWith(".tsx") ? "jsx" : "js"),
    },
  };
}

/**
 * The plugin for esbuild.
 *
 * @example
 * import nocopy from "nocopy/esbuild";
 * await esbuild.build({ entryPoints: ["src/main.ts"], bundle: true, plugins: [nocopy()] });
 */
function nocopy(options?: BundlerOptions): { name: string; setup(build: unknown): void | Promise<void> } {
  return {
    name: "nocopy",
    // One plugin may serve builds for several platforms.
    setup: (build: { readonly initialOptions: Settings }) =>
      createEsbuildPlugin(() => hooks(options, build.initialOptions))().setup(build as never),
  };
}

nocopy.default = nocopy;
export = nocopy;
