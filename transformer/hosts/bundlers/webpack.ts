import { resolve } from "node:path";
import { createWebpackPlugin, type UnpluginOptions } from "unplugin";
import type { LoaderOptions } from "./loader-options.js";
import type { BundlerOptions } from "./options.js";
import { Session, sourcePath } from "./session.js";
import { joinTsLoader, type Loader } from "./ts-loader.js";

// The few parts of webpack's API that are used here.
interface Hook<Args extends unknown[]> {
  tap(name: string, listener: (...args: Args) => unknown): void;
}

interface Module {
  readonly resource: string;
  /** Lives as long as the module's output, in the cache on disk too. */
  readonly buildInfo: { nocopy?: string };
}

interface Compilation {
  readonly fileDependencies: { add(path: string): void };
}

interface ModuleHooks {
  readonly needBuild: Hook<[Module]>;
  readonly beforeLoaders: Hook<[Loader[], Module, { emitError(error: unknown): void }]>;
}

interface Compiler {
  readonly hooks: { thisCompilation: Hook<[Compilation]>; compilation: Hook<[Compilation]> };
  readonly resolverFactory: {
    get(kind: "normal", options: object): { readonly options: { readonly conditionNames: Set<string> } };
  };
  readonly webpack: {
    NormalModule: { getCompilationHooks(compilation: Compilation): ModuleHooks };
  };
}

interface RspackCompiler {
  readonly rspack?: unknown;
  readonly options: { readonly module: { readonly rules: unknown[] } };
}

const TYPESCRIPT = /\.(?:[cm]?ts|tsx)(?:\?|$)/;

/** Rspack has no hook that rebuilds a module by its stamp, so there the loader names each module's inputs. */
function addLoader(compiler: RspackCompiler, own: BundlerOptions | undefined): void {
  const options: LoaderOptions = { ...own, transpile: true };
  compiler.options.module.rules.push({
    test: TYPESCRIPT,
    enforce: "pre",
    loader: require.resolve("./loader.js"),
    options,
  });
}

function hooks(options: BundlerOptions | undefined): UnpluginOptions {
  let conditions: ReadonlySet<string>;
  const session = new Session(options, false, (name) => conditions.has(name));
  let current: Compilation;
  // These belong to the compilation: as a module's own dependencies they would rebuild it on every edit.
  const watch = (path: string): void => current.fileDependencies.add(resolve(path));

  const inTsLoader = new Map<string, Module>();

  function noteEmit(path: string, stamp: string): void {
    const module = inTsLoader.get(path);
    // ts-loader emits again for declarations, which rebuilds no module.
    if (module && inTsLoader.delete(path)) module.buildInfo.nocopy = stamp;
  }

  function tapModules({ needBuild, beforeLoaders }: ModuleHooks): void {
    needBuild.tap("nocopy", ({ resource, buildInfo }) => {
      const path = sourcePath(resource);
      return path && buildInfo.nocopy !== session.stamp(path, watch) ? true : undefined;
    });
    beforeLoaders.tap("nocopy", (loaders, module, context) => {
      const path = sourcePath(module.resource);
      if (!path) return;
      module.buildInfo.nocopy = session.stamp(path, watch);
      if (!joinTsLoader(loaders, options?.inline, noteEmit)) return;
      inTsLoader.set(path, module);
      try {
        session.workspace.serviceFor(path).check(session.open(path, undefined, watch));
      } catch (error) {
        context.emitError(error);
      }
    });
  }

  return {
    name: "nocopy",
    enforce: "pre",
    transform: {
      filter: { id: TYPESCRIPT },
      handler(code, id) {
        const path = sourcePath(id);
        return path ? session.compile(path, code, watch) : undefined;
      },
    },
    webpack(compiler: Compiler) {
      compiler.hooks.thisCompilation.tap("nocopy", (compilation) => {
        current = compilation;
        conditions = compiler.resolverFactory.get("normal", { dependencyType: "esm" }).options.conditionNames;
        session.refresh();
      });
      compiler.hooks.compilation.tap("nocopy", (compilation) =>
        tapModules(compiler.webpack.NormalModule.getCompilationHooks(compilation)),
      );
    },
  };
}

/**
 * The plugin for webpack 5 and Rspack. It compiles every TypeScript file, or joins ts-loader where that is configured.
 *
 * @example
 * const nocopy = require("nocopy/webpack");
 * module.exports = { entry: "./src/main.ts", plugins: [nocopy()] };
 */
function nocopy(options?: BundlerOptions): { apply(compiler: unknown): void } {
  const forWebpack = createWebpackPlugin(() => hooks(options))() as { apply(compiler: unknown): void };
  return {
    apply: (compiler: RspackCompiler) =>
      compiler.rspack ? addLoader(compiler, options) : forWebpack.apply(compiler),
  };
}

nocopy.default = nocopy;
export = nocopy;
