// ts-loader checks the text that it is given, so it gets the source and a transformer rather than our output.
import { createRequire } from "node:module";
import type { TS } from "../../compiler.js";
import { classicTransformer } from "../classic.js";
import { pluginOptionsOf } from "../config.js";

type GetTransformers = (program: TS.Program, ...rest: unknown[]) => TS.CustomTransformers | undefined;

export interface Loader {
  readonly loader: string;
  readonly options?:
    string | { transpileOnly?: boolean; happyPackMode?: boolean; getCustomTransformers?: unknown };
}

/** Adds the transformer to a module's ts-loader, if it has one that knows the types. */
export function joinTsLoader(loaders: Loader[], inline: boolean | undefined): boolean {
  const entry = loaders.find(({ loader }) => /[\\/]ts-loader[\\/]/.test(loader));
  const options = entry?.options ?? {};
  if (!entry || typeof options === "string" || options.transpileOnly || options.happyPackMode) return false;
  const given = options.getCustomTransformers;
  const getOthers = (typeof given === "string" ? createRequire(entry.loader)(given) : given) as
    GetTransformers | undefined;
  const getCustomTransformers: GetTransformers = (program, ...rest) => {
    const others = getOthers?.(program, ...rest);
    const ours = classicTransformer(program, {
      inline: inline ?? pluginOptionsOf(program.getCompilerOptions()).inline,
    });
    return { ...others, before: [ours, ...(others?.before ?? [])] };
  };
  loaders[loaders.indexOf(entry)] = { ...entry, options: { ...options, getCustomTransformers } };
  return true;
}
