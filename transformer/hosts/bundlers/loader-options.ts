import type { BundlerOptions } from "./options.js";

/** The options of `nocopy/loader`. */
export interface LoaderOptions extends BundlerOptions {
  /** Conditions of package.json that hold in this build, besides those that the host tells a loader of. */
  readonly conditions?: readonly string[];
  /** With `true`, every file becomes JavaScript, so that no other loader has to follow. Default: `false`. */
  readonly transpile?: boolean;
}
