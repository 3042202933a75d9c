import { createRollupPlugin, type UnpluginOptions } from "unplugin";
import type { BundlerOptions } from "./options.js";
import { Session, sourcePath } from "./session.js";

function hooks(options: BundlerOptions | undefined): UnpluginOptions {
  const session = new Session(options, false);
  return {
    name: "nocopy",
    buildStart: () => session.refresh(),
    // Rollup does not know that "./a.js" and "./a" may mean a.ts.
    resolveId(specifier, importer) {
      const from = importer && sourcePath(importer);
      return from ? session.workspace.serviceFor(from).resolve(specifier, from) : undefined;
    },
    rollup: {
      // Rollup caches what `transform` gives but never what `load` does. TypeScript plugins load too, so go first.
      load: {
        order: "pre",
        handler(this: { addWatchFile(path: string): void }, id: string) {
          const path = sourcePath(id);
          return path ? session.compile(path, undefined, (input) => this.addWatchFile(input)) : undefined;
        },
      },
    },
  };
}

/**
 * The plugin for Rollup. It compiles every TypeScript file, so no other plugin has to.
 *
 * @example
 * import nocopy from "nocopy/rollup";
 * export default { input: "src/main.ts", plugins: [nocopy()] };
 */
function nocopy(options?: BundlerOptions): { name: string } {
  return createRollupPlugin(() => hooks(options))() as { name: string };
}

nocopy.default = nocopy;
export = nocopy;
