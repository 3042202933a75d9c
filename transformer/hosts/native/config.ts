// Reads tsconfig files through TypeScript 7.
import { applyEdits, findNodeAtLocation, getNodeValue, parseTree } from "jsonc-parser";
import type { TS } from "../../compiler.js";
import { failure } from "../failure.js";
import { readText } from "../read-text.js";
import type { Connection, Sync } from "./connection.js";

export interface NativeConfig extends Omit<Sync.ParsedCommandLine, "options"> {
  readonly options: TS.CompilerOptions;
  /** The config's own path, and those of the configs that it extends. */
  readonly files: readonly string[];
}

/** The compiler keeps only the name of each plugin, so it is shown each whole entry as a name. */
function withEntriesAsNames(path: string): string | undefined {
  const text = readText(path) ?? "";
  const root = parseTree(text, [], { allowTrailingComma: true });
  const entries = (root && findNodeAtLocation(root, ["compilerOptions", "plugins"])?.children) ?? [];
  const edits = entries.map((entry) => ({
    offset: entry.offset,
    length: entry.length,
    content: JSON.stringify({ name: JSON.stringify(getNodeValue(entry)) }),
  }));
  return edits.length > 0 ? applyEdits(text, edits) : undefined;
}

export function parseNativeConfig(connection: Connection, path: string): NativeConfig {
  if (readText(path) === undefined) throw failure(`Cannot read file '${path}'.`);
  const parse = (): Sync.ParsedCommandLine => connection.api.parseConfigFile(path);
  const files = new Set<string>();
  const config = connection.reading((each) => void files.add(each), parse);
  const names = config.options.plugins?.length
    ? connection.reading(withEntriesAsNames, parse).options.plugins
    : [];
  const plugins = names?.map(({ name }) => JSON.parse(name || "null") as unknown);
  // The parser reports syntax errors only in the configs that this one extends.
  const { error } = connection.api.readConfigFile(path);
  return {
    ...config,
    errors: error ? [error, ...config.errors] : config.errors,
    options: { ...config.options, plugins } as TS.CompilerOptions,
    files: [...files].filter((each) => !each.endsWith("/package.json")),
  };
}
