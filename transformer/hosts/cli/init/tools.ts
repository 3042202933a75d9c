// The tools that `init` knows: how to tell that a project uses one, and what to write for it.

export interface Tool {
  readonly name: string;
  /** A bundler or a runtime is how the program gets to run. Beside a test runner, something else builds it. */
  readonly role: "bundler" | "runtime" | "tests";
  readonly packages: readonly string[];
  /** A command that runs it, in a script. */
  readonly command: RegExp;
  /** The names that its config may have. */
  readonly config?: RegExp;
  /** Where the lines go if there is no config. Absent for a tool that takes them on its command line. */
  readonly place?: string;
  /** What a config or a script mentions once it is set up. */
  readonly entries: readonly string[];
  /** `ENTRY` stands for the program's first file. */
  readonly lines: readonly string[];
  /** What a new config needs besides, to build anything. */
  readonly basics?: readonly string[];
  /** The type that the lines need in a TypeScript config. */
  readonly type?: string;
  /** What to run where no script does. */
  readonly run: string;
}

const configOf = (tool: string): RegExp => new RegExp(`^${tool}\\.config\\.[cm]?[jt]s$`);

function pluginLines(entry: string, option = "plugins"): string[] {
  return [`import nocopy from "${entry}";`, `export default {`, `  ${option}: [nocopy()],`, `};`];
}

function withPlugin(name: string, entry: string, run: string, option?: string): Tool {
  const id = name.toLowerCase();
  return {
    name,
    role: "bundler",
    packages: [id],
    command: new RegExp(`^${id}(?: |$)`),
    config: configOf(id),
    place: `${id}.config.mjs`,
    entries: [entry],
    lines: pluginLines(entry, option),
    run,
  };
}

const RULE = String.raw`{ test: /\.[cm]?tsx?$/, enforce: "pre", loader: "nocopy/loader" }`;

const WEBPACK_BASICS = [
  `entry: "./ENTRY",`,
  `resolve: { extensions: [".ts", "..."], extensionAlias: { ".js": [".ts", ".js"] } },`,
];
const ROLLUP_BASICS = [`input: "ENTRY",`, `output: { dir: "dist" },`];

export const VITE = withPlugin("Vite", "nocopy/vite", "vite build");
export const VITEST: Tool = { ...withPlugin("Vitest", "nocopy/vite", "vitest run"), role: "tests" };

export const BUN: Tool = {
  name: "Bun",
  role: "runtime",
  packages: ["@types/bun", "bun-types"],
  // `bun install` and `bun run lint` use it only as a package manager.
  command: /^bun (?:test\b|build\b|.*\.[cm]?tsx?\b)/,
  config: /^bunfig\.toml$/,
  place: "bunfig.toml",
  entries: ["nocopy/bun"],
  lines: [
    `preload = ["nocopy/bun"]`,
    ``,
    `[test]`,
    `preload = ["nocopy/bun"]`,
    ``,
    `[serve.static] # only for pages that Bun.serve bundles; give it development: { hmr: false }`,
    `plugins = ["nocopy/bun"]`,
  ],
  run: "bun ENTRY",
};

export const NODE: Tool = {
  name: "Node",
  role: "runtime",
  packages: [],
  command: /^node (?!.*\b(?:tsx|ts-node)[ /]).*\.[cm]?ts\b/,
  entries: ["nocopy/register"],
  lines: ["node --import nocopy/register ENTRY"],
  run: "node --import nocopy/register ENTRY",
};

/** The first that a project has gives its next command. */
export const TOOLS: readonly Tool[] = [
  {
    name: "Next.js",
    role: "bundler",
    packages: ["next"],
    command: /^next(?: |$)/,
    config: configOf("next"),
    place: "next.config.mjs",
    entries: ["nocopy/loader"],
    lines: [
      `export default {`,
      `  turbopack: {`,
      `    rules: { "*.{ts,tsx,mts,cts}": { condition: { not: "foreign" }, loaders: ["nocopy/loader"] } },`,
      `  },`,
      "  // Only for `next dev --webpack` and `next build --webpack`.",
      `  webpack(config) {`,
      `    config.module.rules.push(${RULE});`,
      `    return config;`,
      `  },`,
      `};`,
    ],
    type: `import("next").NextConfig`,
    run: "next build",
  },
  VITE,
  {
    ...withPlugin("Rsbuild", "nocopy/loader", "rsbuild build"),
    packages: ["@rsbuild/core"],
    lines: [`export default {`, `  tools: {`, `    rspack: { module: { rules: [${RULE}] } },`, `  },`, `};`],
  },
  {
    ...withPlugin("Rspack", "nocopy/loader", "rspack build"),
    packages: ["@rspack/core", "@rspack/cli"],
    lines: [
      `export default {`,
      `  module: {`,
      `    rules: [`,
      `      ${RULE},`,
      String.raw`      { test: /\.[cm]?tsx?$/, loader: "builtin:swc-loader", options: { detectSyntax: "auto" } }, // or your own`,
      `    ],`,
      `  },`,
      `};`,
    ],
    basics: WEBPACK_BASICS,
  },
  {
    ...withPlugin("webpack", "nocopy/webpack", "webpack"),
    command: /^webpack(?:-cli|-dev-server)?(?: |$)/,
    entries: ["nocopy/webpack", "nocopy/loader"],
    basics: WEBPACK_BASICS,
  },
  withPlugin("tsdown", "nocopy/rollup", "tsdown ENTRY"),
  withPlugin("tsup", "nocopy/esbuild", "tsup ENTRY", "esbuildPlugins"),
  { ...withPlugin("Rolldown", "nocopy/rollup", "rolldown -c"), basics: ROLLUP_BASICS },
  {
    ...withPlugin("Rollup", "nocopy/rollup", "rollup -c"),
    basics: [...ROLLUP_BASICS, `external: ["nocopy"],`],
  },
  {
    ...withPlugin("esbuild", "nocopy/esbuild", "node CONFIG"),
    config: /^esbuild(?:\.config)?\.[cm]?[jt]s$/,
    place: "esbuild.mjs",
    lines: [
      `import { build } from "esbuild"; // The esbuild command takes no plugins.`,
      `import nocopy from "nocopy/esbuild";`,
      `await build({ entryPoints: ["ENTRY"], outdir: "dist", bundle: true, plugins: [nocopy()] });`,
    ],
  },
  BUN,
  {
    name: "Deno",
    role: "runtime",
    packages: [],
    command: /^deno (?!fmt|lint)/,
    config: /^deno\.(?:jsonc?|lock)$/,
    entries: ["nocopy/register"],
    lines: [`echo 'import "nocopy/register";' > nocopy.mjs`, "deno run -A --import ./nocopy.mjs ENTRY"],
    run: "deno run -A --import ./nocopy.mjs ENTRY",
  },
  {
    name: "tsx",
    role: "runtime",
    packages: ["tsx"],
    command: /^tsx |^node .*--import[ =]tsx\b/,
    entries: ["nocopy/register"],
    lines: ["tsx --import nocopy/register ENTRY"],
    run: "tsx --import nocopy/register ENTRY",
  },
  NODE,
  VITEST,
];
