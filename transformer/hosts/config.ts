// Reads tsconfig files, and nocopy's entry in them.
import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Compiler, TS } from "../compiler.js";
import type { PluginOptions } from "../project.js";
import { failure } from "./failure.js";
import { nearestFolderWith } from "./nearest.js";

export const ENTRY = "nocopy/transformer";

interface PluginEntry extends PluginOptions {
  readonly transform?: unknown;
}

/** The tsconfig.json in a folder, or in the nearest one above it. */
export function nearestConfig(folder: string): string | undefined {
  const home = nearestFolderWith(["tsconfig.json"], resolve(folder));
  return home && join(home, "tsconfig.json");
}

/** A project is named by its config file or by that file's folder. */
export function configAt(project: string): string {
  const isFolder = statSync(project, { throwIfNoEntry: false })?.isDirectory();
  return resolve(isFolder ? join(project, "tsconfig.json") : project);
}

export function parseConfig(
  ts: Compiler,
  path: string,
  overrides?: TS.CompilerOptions,
): TS.ParsedCommandLine {
  return ts.getParsedCommandLineOfConfigFile(path, overrides, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic(diagnostic) {
      throw failure(ts.flattenDiagnosticMessageText(diagnostic.messageText, " "));
    },
  })!;
}

function transformersOf(options: TS.CompilerOptions): PluginEntry[] {
  const plugins: unknown = options.plugins;
  return Array.isArray(plugins)
    ? (plugins as (PluginEntry | null)[]).filter(
        (each): each is PluginEntry => typeof each?.transform === "string",
      )
    : [];
}

function isOwnEntry({ transform }: PluginEntry, options: TS.CompilerOptions): boolean {
  if (transform === ENTRY) return true;
  try {
    const paths = [dirname(options.configFilePath as string)];
    return require.resolve(transform as string, { paths }) === require.resolve("../index.js");
  } catch {
    return false;
  }
}

/** The options in the project's entry for nocopy. */
export function pluginOptionsOf(options: TS.CompilerOptions): PluginOptions {
  return { inline: transformersOf(options).find((each) => isOwnEntry(each, options))?.inline };
}

/** The names of the project's other transformers. */
export function otherTransformersOf(options: TS.CompilerOptions): string[] {
  return transformersOf(options)
    .filter((each) => !isOwnEntry(each, options))
    .map(({ transform }) => transform as string);
}
