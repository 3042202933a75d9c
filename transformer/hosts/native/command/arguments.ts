// The arguments of `nocopy build`. The API parses those of tsc, but not those of `tsc --build`.
import type { TS } from "../../../compiler.js";
import { BUILD_ONLY } from "../../build-rules.js";
import type { Connection } from "../connection.js";

const BUILD_FLAGS = new Map<string, string>([
  ...BUILD_ONLY.map((name) => [`--${name.toLowerCase()}`, name] as const),
  ...["verbose", "dry", "force"].map((name) => [`-${name[0]}`, name] as const),
]);

export interface Arguments {
  readonly options: TS.CompilerOptions;
  /** The words that are no options. */
  readonly words: readonly string[];
  readonly error: string | undefined;
}

export function parseArguments({ api }: Connection, args: readonly string[], isSolution: boolean): Arguments {
  const flagOf = (arg: string): string | undefined =>
    isSolution ? BUILD_FLAGS.get(arg.toLowerCase()) : undefined;
  const { options, fileNames, errors } = api.parseCommandLine(args.filter((arg) => !flagOf(arg)));
  const flags = Object.fromEntries(args.flatMap((arg) => flagOf(arg) ?? []).map((name) => [name, true]));
  return {
    options: { ...(options as TS.CompilerOptions), ...flags },
    words: fileNames,
    error: errors.at(0)?.text,
  };
}
