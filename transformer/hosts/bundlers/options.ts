/** The options of every bundler plugin. */
export interface BundlerOptions {
  /** The project's config file, or its folder. Default: the tsconfig.json nearest to each file. */
  readonly tsconfig?: string;
  /** With `false`, every access goes through a view's accessors. Default: as in the tsconfig's plugin entry. */
  readonly inline?: boolean;
}
