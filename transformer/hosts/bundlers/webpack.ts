import { resolve } from "node:path";
import { createWebpackPlugin, type UnpluginOptions } from "unplugin";
import { noteWebpackPlugin } from "../loader-watch.js";
import type { BundlerOptions } from "./options.js";
import { Session, sourcePath } from "./session.js";
import { joinTsLoader, type Loader } from "./ts-loader.js";

// The few parts of webpack's API that are used here.
interface Hook<Args extends unknown[]> {
  tap(name: string, listener: (...args: Args) => unknown): void;
}

interface Module {
  readonly resource: string;
  readonly loaders: Loader[];
  /** Lives as long as the module's output, in the cache on disk too. */
  readonly buildInfo: { nocopy?: string };
}

interface Compilation {
  readonly fileDependencies: { add(path: string): void };
}

interface Compiler {
  readonly hooks: { thisCompilation: Hook<[Compilation]>; compilation: Hook<[Compilation]> };
  readonly webpack: {
    NormalModule: { getCompilationHooks(compilation: Compilation): { needBuild: Hook<[Module]> } };
  };
}

function hooks(options: BundlerOptions | undefined): UnpluginOptions {
  const session = new Session(options, false);
  let current: Compilation;
  // These belong to the compilation: as a module's own dependencies they would rebuild it on every edit.
  const watch = (path: string): void => current.fileDependencies.add(resolve(path));

  return {
    name: "nocopy",
    enforce: "pre",
    transform: {
      filter: { id: /\.(?:[cm]?ts|tsx)(?:\?|$)/ },
      handler(code, id) {
        const path = sourcePath(id);
        if (!path) return undefined;
        const native = this.getNativeBuildContext!() as unknown as { loaderContext: { _module: Module } };
        const module = native.loaderContext._module;
        const opened = session.open(path, code, watch);
        module.buildInfo.nocopy = session.stamp(path, watch);
        if (!joinTsLoader(module.loaders, options?.inline)) return session.compile(path, code, watch);
        session.workspace.serviceFor(path).check(opened);
        return undefined;
      },
    },
    webpack(compiler: Compiler) {
      noteWebpackPlugin();
      compiler.hooks.thisCompilation.tap("nocopy", (compilation) => {
        current = compilation;
        session.refresh();
      });
      compiler.hooks.compilation.tap("nocopy", (compilation) => {
        compiler.webpack.NormalModule.getCompilationHooks(compilation).needBuild.tap("nocopy", (module) => {
          const path = sourcePath(module.resource);
          return path && module.buildInfo.nocopy !== session.stamp(path, watch) ? true : undefined;
        });
      });
    },
  };
}

/**
 * The plugin for webpack 5. It compiles every TypeScript file, or joins ts-loader where that is configured.
 *
 * @example
 * const nocopy = require("nocopy/webpack");
 * module.exports = { entry: "./src/main.ts", plugins: [nocopy()] };
 */
function nocopy(options?: BundlerOptions): { apply(compiler: unknown): void } {
  return createWebpackPlugin(() => hooks(options))() as { apply(compiler: unknown): void };
}

nocopy.default = nocopy;
export = nocopy;
