import type { Compiler, TS } from "./compiler.js";
import { classicTransformer, type Extras } from "./hosts/classic.js";
import { attach } from "./hosts/program.js";
import type { PluginOptions } from "./project.js";

/**
 * The plugin as a `before` transformer, for `program.emit`, ttypescript and ts-loader.
 *
 * @example
 * program.emit(undefined, undefined, undefined, false, { before: [nocopy(program)] });
 */
function nocopy(
  program: TS.Program,
  options?: PluginOptions,
  extras?: Extras,
): TS.TransformerFactory<TS.SourceFile>;
/**
 * The plugin as a ts-patch program transformer, which also keeps watch and incremental builds fresh.
 *
 * @example
 * { "plugins": [{ "transform": "nocopy/transformer", "transformProgram": true }] }
 */
function nocopy(
  program: TS.Program,
  host: TS.CompilerHost | undefined,
  options: PluginOptions,
  extras: { readonly ts: Compiler },
): TS.Program;
function nocopy(program: TS.Program, ...rest: unknown[]): TS.Program | TS.TransformerFactory<TS.SourceFile> {
  if (typeof program?.getTypeChecker !== "function")
    throw new TypeError(
      "nocopy/transformer needs a ts.Program as its first argument, since layouts come from types. Turn off transpile-only mode.",
    );
  if (rest.length < 3) return classicTransformer(program, ...(rest as [PluginOptions?, Extras?]));
  const [host, options, { ts }] = rest as [TS.CompilerHost | undefined, PluginOptions, { ts: Compiler }];
  return attach(ts, program, options, host);
}

nocopy.default = nocopy;
export = nocopy;
