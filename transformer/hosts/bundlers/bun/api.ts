// The few parts of Bun's API that are used here.

/** With `undefined`, Bun loads the file itself. */
export type Loaded = { readonly contents: string; readonly loader: "js" | "jsx" | "ts" | "tsx" } | undefined;

export interface BuildConfig {
  readonly target?: string;
  readonly conditions?: string | readonly string[];
  readonly files?: Readonly<Record<string, unknown>>;
}

export interface Builder {
  /** Only the bundler has one. */
  readonly config?: BuildConfig;
  /** Only the bundler names the `loader` that it would use. */
  onLoad(match: { filter: RegExp }, load: (file: { path: string; loader?: string }) => Loaded): void;
}

export interface BunApi {
  readonly version: string;
  readonly semver: { satisfies(version: string, range: string): boolean };
  readonly Transpiler: new (options: object) => { transformSync(code: string): string };
  plugin(plugin: { name: string; setup(builder: Builder): void }): void;
  resolveSync(specifier: string, from: string): string;
}

/** To be used only under Bun. */
export const bun = (globalThis as unknown as { Bun: BunApi }).Bun;
