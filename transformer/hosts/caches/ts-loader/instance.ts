import type { TS } from "../../../compiler.js";

type Files = ReadonlyMap<string, { readonly fileName: string }>;

/** What nocopy uses of ts-loader's state for one compiler. */
export interface Instance {
  readonly loaderOptions: { readonly getCustomTransformers?: object };
  readonly dependencyGraph: Map<string, { resolvedFileName: string; originalFileName: string }[]>;
  readonly languageService?: TS.LanguageService;
  readonly files: Files;
  readonly otherFiles: Files;
  /** Unset from the end of one build to the first file of the next. */
  readonly modifiedFiles?: unknown;
  filePathKeyMapper(path: string): string;
}
