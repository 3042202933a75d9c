import { resolve } from "node:path";
import type { Output, SourceMap } from "../output.js";
import { isUnrelated } from "./manifests.js";
import type { LoaderOptions } from "./loader-options.js";
import { sourcePath } from "./session.js";
import { TrackedSession, type Inputs } from "./tracked-session.js";
import { withinRoot, type Resolving } from "./turbopack-root.js";

interface Resolve {
  readonly conditionNames?: readonly string[];
  readonly byDependency?: { readonly esm?: Resolve };
}

/** The few parts of a loader's context that are used here. */
interface Context extends Resolving {
  readonly resourcePath: string;
  readonly target?: string;
  readonly mode?: string;
  /** Turbopack has none. */
  readonly _compiler?: { readonly options: { readonly resolve: Resolve } };
  getOptions(): LoaderOptions;
  addDependency(path: string): void;
  addContextDependency(path: string): void;
  emitError(error: Error): void;
  async(): (error: Error | null, code?: string, map?: SourceMap) => void;
}

function conditionsOf({ _compiler, target, mode = "production" }: Context): readonly string[] {
  if (!_compiler) return target === "web" ? ["browser", "module", mode] : ["node", "module", mode];
  const { conditionNames = [], byDependency } = _compiler.options.resolve;
  const names = byDependency?.esm?.conditionNames ?? ["..."];
  return names.flatMap((name) => (name === "..." ? conditionNames : [name]));
}

function depend(context: Context, { files, folders }: Inputs): void {
  for (const folder of folders) context.addContextDependency(resolve(folder));
  // A host follows all that is within a folder, and each dependency costs it time.
  const prefixes = folders.map((folder) => `${folder}/`);
  for (const file of files) {
    if (!prefixes.some((prefix) => file.startsWith(prefix))) context.addDependency(resolve(file));
  }
}

async function compile(context: Context, source: string): Promise<Output | undefined> {
  const { conditions = [], transpile = false, ...options } = context.getOptions();
  const path = sourcePath(context.resourcePath);
  if (!path || (!transpile && isUnrelated(path))) return undefined;
  const session = TrackedSession.of(options, !transpile, [...conditionsOf(context), ...conditions]);
  const outcome = session.compile(path, source);
  const isTurbopack = !context._compiler;
  const { output, error, inputs } = isTurbopack ? await withinRoot(context, outcome) : outcome;
  depend(context, inputs);
  if (error && !isTurbopack) throw error;
  // Turbopack ends the process of a loader that throws, and the program would go with it.
  if (error) context.emitError(error);
  return output;
}

/**
 * The loader for Next.js and Rspack. It goes first, and passes on unchanged each file that needs no rewriting.
 *
 * @example
 * export default { module: { rules: [{ test: /\.[cm]?tsx?$/, enforce: "pre", loader: "nocopy/loader" }] } };
 */
function loader(this: unknown, source: string, map?: SourceMap): void {
  const context = this as Context;
  const done = context.async();
  compile(context, source).then((output) => done(null, output?.code ?? source, output?.map ?? map), done);
}

loader.default = loader;
export = loader;
