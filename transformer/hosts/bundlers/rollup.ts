import { createRollupPlugin, type UnpluginOptions } from "unplugin";
import { ConditionProbe, type Resolver } from "./condition-probe.js";
import { MissedEdits } from "./missed-edits.js";
import type { BundlerOptions } from "./options.js";
import { Session, sourcePath } from "./session.js";

interface Build extends Resolver {
  readonly meta: { readonly watchMode: boolean };
  addWatchFile(path: string): void;
}

function hooks(options: BundlerOptions | undefined): UnpluginOptions {
  const probe: ConditionProbe = new ConditionProbe(() => session.refresh());
  const session = new Session(options, false, probe.conditions);
  const missed = new MissedEdits(() => session.workspace.editedFiles());
  return {
    name: "nocopy",
    buildStart() {
      missed.stop();
      probe.reset();
      session.refresh();
    },
    rollup: {
      // Rollup does not know that "./a.js" and "./a" may mean a.ts.
      resolveId(this: Build, specifier: string, importer: string | undefined) {
        const from = importer && sourcePath(importer);
        if (!from) return undefined;
        return probe.settle(this, () => session.workspace.serviceFor(from).resolve(specifier, from));
      },
      // Rollup caches what `transform` gives but never what `load` does. TypeScript plugins load too, so go first.
      load: {
        order: "pre",
        handler(this: Build, id: string) {
          const path = sourcePath(id);
          if (!path) return undefined;
          return probe.settle(this, () =>
            session.compile(path, undefined, (input) => this.addWatchFile(input)),
          );
        },
      },
      buildEnd(this: Build) {
        if (this.meta.watchMode) missed.lookOut();
      },
      closeWatcher: () => missed.stop(),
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
