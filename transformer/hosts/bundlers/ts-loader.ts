// ts-loader checks the text that it is given, so it gets the source and a transformer rather than our output.
import { createRequire } from "node:module";
import type { TS } from "../../compiler.js";
import { noteJoinedLoader } from "../caches/ts-loader/index.js";
import { classicTransformer } from "../classic.js";
import { pluginOptionsOf } from "../config.js";
import { stampOf } from "../program.js";

type GetTransformers = (program: TS.Program, ...rest: unknown[]) => TS.CustomTransformers | undefined;

interface LoaderOptions {
  readonly transpileOnly?: boolean;
  readonly happyPackMode?: boolean;
  readonly getCustomTransformers?: string | GetTransformers;
  /** Set on unplugin's loaders. */
  readonly plugin?: { readonly name?: string };
}

export interface Loader {
  readonly loader: string;
  readonly options?: string | LoaderOptions | null;
}

function optionsOf({ options }: Loader): LoaderOptions | undefined {
  return typeof options === "string" ? undefined : (options ?? {});
}

function checksTypes(entry: Loader): boolean {
  const options = optionsOf(entry);
  return (
    /[\\/]ts-loader[\\/]/.test(entry.loader) && !!options && !options.transpileOnly && !options.happyPackMode
  );
}

/**
 * Hands a module to its ts-loader, if it has one that knows the types. ts-loader keeps its own copy of the files,
 * so `onEmit` tells which stamp each was really compiled with.
 */
export function joinTsLoader(
  loaders: Loader[],
  inline: boolean | undefined,
  onEmit: (path: string, stamp: string) => void,
): boolean {
  const entry = loaders.find(checksTypes);
  if (!entry) return false;
  const options = optionsOf(entry)!;
  const given = options.getCustomTransformers;
  const getOthers =
    typeof given === "string" ? (createRequire(entry.loader)(given) as GetTransformers) : given;
  const getCustomTransformers: GetTransformers = (program, ...rest) => {
    const others = getOthers?.(program, ...rest);
    const settings = { inline: inline ?? pluginOptionsOf(program.getCompilerOptions()).inline };
    const ours = classicTransformer(program, settings, undefined, (project, file) =>
      onEmit(file.fileName, stampOf(project, file)),
    );
    return { ...others, before: [ours, ...(others?.before ?? [])] };
  };
  noteJoinedLoader(getCustomTransformers);
  loaders[loaders.indexOf(entry)] = { ...entry, options: { ...options, getCustomTransformers } };
  // With any loader before it, ts-loader misses the second edit of a file that holds only types.
  const own = loaders.findIndex((each) => optionsOf(each)?.plugin?.name === "nocopy");
  if (own >= 0) loaders.splice(own, 1);
  return true;
}
