import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { refusal } from "../refusals.js";
import { normalized } from "../service/workspace.js";
import { bun, type BuildConfig, type Builder, type Loaded } from "./bun/api.js";
import { buildConditions, holdsAtRunTime } from "./bun/conditions.js";
import { isUnrelated } from "./manifests.js";
import type { BundlerOptions } from "./options.js";
import { onSameLines } from "./bun/same-lines.js";
import { sourcePath } from "./session.js";
import { TrackedSession, type Inputs } from "./tracked-session.js";

const WATCH_QUERY = "?nocopy-watch";
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)(?:\?(?!nocopy-watch$|raw$).*)?$/;

/** Bun removes this unless it replaces modules. */
const NO_HOT_MODULES = `\nif (import.meta.hot) throw new Error(${JSON.stringify(refusal("bun-hmr"))});`;

function isSameProgram(loader: string, ...texts: string[]): boolean {
  try {
    const transpiler = new bun.Transpiler({ loader, macro: false, minifyWhitespace: true });
    return new Set(texts.map((text) => transpiler.transformSync(text))).size === 1;
  } catch {
    return false;
  }
}

function load(session: TrackedSession, id: string, follow?: (inputs: Inputs) => void): Loaded {
  const path = sourcePath(id);
  if (!path || isUnrelated(path)) return undefined;
  const { output, error } = session.compile(path, undefined, follow);
  if (error) throw error;
  const loader = path.endsWith(".tsx") ? "jsx" : "js";
  return output && { contents: onSameLines(output, (a, b) => isSameProgram(loader, a, b)), loader };
}

function setUpBundler(
  builder: Builder,
  config: BuildConfig,
  options: BundlerOptions | undefined,
  ending = "",
): void {
  const session = TrackedSession.of(options, true, buildConditions(config));
  const inMemory = new Set(Object.keys(config.files ?? {}).map(normalized));
  builder.onLoad({ filter: /\.(?:[cm]?ts|tsx)$/ }, ({ path, loader = "ts" }) => {
    // An import may ask for a file's text or its path.
    const isCode = loader.startsWith("ts") && !inMemory.has(normalized(path));
    const loaded = isCode ? load(session, path) : undefined;
    return loaded && { ...loaded, contents: loaded.contents + ending };
  });
}

const requireAs = createRequire(__filename) as (id: string, attributes: { type: string }) => unknown;

/**
 * Bun watches only what it loads itself, so each input is also loaded as text. `bun test` does not tell whether it
 * watches, so this is always done.
 */
function watch({ files }: Inputs): void {
  for (const path of files) {
    try {
      if (!(path + WATCH_QUERY in require.cache)) requireAs(path + WATCH_QUERY, { type: "text" });
    } catch {
      // The file is gone, which the session finds next.
    }
  }
}

/** Before version 1.5 a plugin at run time cannot decline a file. */
function declined(id: string): Loaded {
  if (bun.semver.satisfies(bun.version, ">=1.5.0")) return undefined;
  const [path] = id.split("?");
  return { contents: readFileSync(path, "utf8"), loader: path.endsWith(".tsx") ? "tsx" : "ts" };
}

/** The first plugin to give a file wins, so one that is registered later with options takes over the first's hook. */
let running: TrackedSession | undefined;

function setUpRuntime(builder: Builder, options: BundlerOptions | undefined): void {
  if (!running)
    builder.onLoad({ filter: TYPESCRIPT }, ({ path }) => load(running!, path, watch) ?? declined(path));
  running = new TrackedSession(options, true, holdsAtRunTime);
}

/**
 * The plugin for `Bun.build`. Loading this module, as `bun --preload nocopy/bun` does, also registers it for the
 * files that Bun runs from then on.
 *
 * @example
 * import nocopy from "nocopy/bun";
 * await Bun.build({ entrypoints: ["src/main.ts"], outdir: "dist", plugins: [nocopy()] });
 */
function nocopy(options?: BundlerOptions): { name: string; setup(builder: unknown): void } {
  return {
    name: "nocopy",
    setup: (builder: Builder) =>
      builder.config ? setUpBundler(builder, builder.config, options) : setUpRuntime(builder, options),
  };
}

// `[serve.static]` in bunfig.toml takes the module itself for a plugin. This stays out of the declarations, where it
// would look like a named export.
Object.assign(nocopy, {
  setup: (builder: Builder): void => setUpBundler(builder, builder.config ?? {}, undefined, NO_HOT_MODULES),
});

if (process.versions.bun) bun.plugin(nocopy());

nocopy.default = nocopy;
export = nocopy;
