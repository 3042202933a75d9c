// What nocopy uses of ts-jest, which gives a transformer no way to say what its output depends on.
import type { TS } from "../../../compiler.js";
import { loadedModules } from "../loaded.js";

export interface JestCompiler {
  /** There is no `tsCacheDir` with the cache off. */
  readonly configSet: { readonly tsCacheDir?: string };
  readonly _languageService?: TS.LanguageService;
  _updateMemoryCache?(text: string, path: string): void;
  getResolvedModules: (this: JestCompiler, text: string, path: string, ...rest: unknown[]) => string[];
}

export interface JestEntry {
  createTransformer: (...args: unknown[]) => unknown;
}

export type Stamper = (program: TS.Program, file: TS.SourceFile) => string;

export function compilerPrototypes(): JestCompiler[] {
  type Exports = { TsCompiler: { prototype: JestCompiler } };
  return loadedModules<Exports>("ts-jest/dist/legacy/compiler/ts-compiler.js").map(
    ({ TsCompiler }) => TsCompiler.prototype,
  );
}

/** One for each of Jest's projects, once it has made its first program. */
export function compilers(): JestCompiler[] {
  type Cached = { compiler: { _compilerInstance?: JestCompiler } };
  type Exports = { TsJestTransformer: { _cachedConfigSets?: Cached[] } };
  return loadedModules<Exports>("ts-jest/dist/legacy/ts-jest-transformer.js")
    .flatMap(({ TsJestTransformer }) => TsJestTransformer._cachedConfigSets ?? [])
    .flatMap(({ compiler }) => compiler._compilerInstance ?? []);
}

export function entries(): JestEntry[] {
  return ["ts-jest/dist/index.js", "ts-jest/dist/legacy/index.js"]
    .flatMap(loadedModules<{ default: JestEntry }>)
    .map((each) => each.default);
}
