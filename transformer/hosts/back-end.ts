// What a host that asks for files one by one needs of a compiler. The analysis, the plan and the code are the same on each.
import type { Compiler, TS } from "../compiler.js";
import type { PluginOptions, Project } from "../project.js";
import type { Output } from "./output.js";

/** The codes for an `extends` that is unreadable, missing or circular, and for a value that would be dropped. */
export const UNUSABLE = [5083, 6053, 18000, 6046];

export interface Config {
  readonly options: TS.CompilerOptions;
  readonly fileNames: readonly string[];
  /** The projects that it references. */
  readonly references: readonly string[];
  /** Its own path, and those of the configs that it extends. */
  readonly files: readonly string[];
}

export interface ProgramInput {
  readonly roots: readonly string[];
  readonly options: TS.CompilerOptions;
  readonly plugin: PluginOptions;
  /** The text of a source file or a package.json. */
  readonly read: (path: string) => string | undefined;
}

export interface Compiled {
  readonly project: Project;
  /** The program after `read` has come to give another text for this one file. */
  afterEdit(path: string): Compiled;
  /** A file's JavaScript and its source map, by output path. */
  emit(file: TS.SourceFile): ReadonlyMap<string, string>;
  /** The file as rewritten TypeScript, where that is cheaper to get. */
  rewriteOnly?(file: TS.SourceFile): Output | undefined;
  /** Frees what the compiler holds for it. */
  dispose(): void;
}

export interface BackEnd {
  readonly ts: Compiler;
  /** Throws if the config cannot be used. Checking its options is left to tsc. */
  parseConfig(path: string): Config;
  /** It may take over the unchanged files of an `earlier` program of this back end. */
  createProgram(input: ProgramInput, earlier?: Compiled): Compiled;
  /** Parses a file that is in no program. */
  withSyntaxOf<T>(path: string, text: string, use: (file: TS.SourceFile) => T): T;
}
