// The error of a program that was built without the plugin, with the set-up for the tool that is running it.
import { NoCopyError } from "./error.js";

/** Read only through `globalThis`, so that no bundler looks for a polyfill or warns of an API of Node's. */
interface Globals {
  readonly [name: string]: unknown;
  readonly process?: {
    readonly argv?: readonly string[];
    readonly execArgv?: readonly string[];
    readonly env?: { readonly [name: string]: string | undefined };
  };
}

const VITE = `  import nocopy from "nocopy/vite";
  export default { plugins: [nocopy()] };`;

const ADVICE = {
  vite: `Merge this into vite.config.ts:\n${VITE}`,
  vitest: `Merge this into vitest.config.ts, or to vite.config.ts if there is none:\n${VITE}`,
  next: `Add this to the config in next.config.ts:
  turbopack: { rules: { "*.{ts,tsx,mts,cts}": { condition: { not: "foreign" }, loaders: ["nocopy/loader"] } } },
With --webpack, add this in its place:
  webpack(config) { config.module.rules.push({ test: /\\.[cm]?tsx?$/, enforce: "pre", loader: "nocopy/loader" }); return config; },`,
  bun: `Add this to bunfig.toml:
  preload = ["nocopy/bun"]
  [test]
  preload = ["nocopy/bun"]
To bundle, give Bun.build "plugins: [nocopy()]", with nocopy from "nocopy/bun".`,
  deno: `Run it this way:
  echo 'import "nocopy/register";' > nocopy.mjs
  deno run -A --import ./nocopy.mjs main.ts`,
  tsx: `Run it this way:
  tsx --import nocopy/register main.ts`,
  node: `Run it this way:
  node --import nocopy/register main.ts`,
  jest: `Install ts-jest and ts-patch, add { "transform": "nocopy/transformer", "transformProgram": true } to compilerOptions.plugins in tsconfig.json, and add this to Jest's config:
  transform: { "\\\\.ts$": ["ts-jest", { compiler: "ts-patch/compiler" }] },`,
  unknown: `Set it up in the tool that compiled this file:
  tsc                       run "npx nocopy build" in its place, or ts-patch's tspc with "nocopy/transformer"
  Vite                      plugins: [nocopy()], from "nocopy/vite"
  Rollup, Rolldown, tsdown  plugins: [nocopy()], from "nocopy/rollup"
  esbuild                   plugins: [nocopy()], from "nocopy/esbuild" (in tsup, esbuildPlugins)
  webpack                   plugins: [nocopy()], from "nocopy/webpack"
  Next.js, Rspack           the loader "nocopy/loader"
  Bun.build                 plugins: [nocopy()], from "nocopy/bun"
"npx nocopy init" prints the exact lines for a project.`,
};

/** Tools come before the runtimes that they run on. Nothing is left of a tool in a finished bundle. */
function runningTool(): keyof typeof ADVICE {
  const globals = globalThis as Globals;
  if (globals.__vitest_worker__) return "vitest";
  if (globals.__next_f || globals.__NEXT_DATA__) return "next";
  // Vite's server gives a dependency to browsers under such a path, and runs modules itself in its module runner.
  if (/\/\.vite\/deps|\/@fs\/|\bvite\/dist\/node\//.test(new Error().stack ?? "")) return "vite";
  // Deno would ask the user for leave to read the environment.
  if (globals.Deno) return "deno";
  const host = globals.process;
  if (host?.env?.NEXT_RUNTIME) return "next";
  if (globals.Bun) return "bun";
  if (host?.env?.JEST_WORKER_ID) return "jest";
  if (host?.execArgv?.some((flag) => /(?:^|[=\\/])tsx(?:$|[\\/])/.test(flag))) return "tsx";
  return /\.[cm]?tsx?$/.test(host?.argv?.[1] ?? "") ? "node" : "unknown";
}

export function untransformed(name: string): never {
  let advice = ADVICE.unknown;
  try {
    advice = ADVICE[runningTool()];
  } catch {
    // A sandbox may forbid a look at its globals.
  }
  throw new NoCopyError("untransformed", name, `${name}<T>() ran without the nocopy plugin. ${advice}`);
}
