// Finds the tools that a project uses, and whether each has the plugin already.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { scriptsRunning, type Manifest } from "./manifest.js";
import { BUN, TOOLS, VITE, VITEST, type Tool } from "./tools.js";

export interface Found {
  readonly tool: Tool;
  /** The file that has its settings, if there is one. */
  readonly config: string | undefined;
  /** The names of the scripts that run it. */
  readonly scripts: readonly string[];
  /** The file that gives it the plugin, if one does. */
  readonly setUpIn: string | undefined;
}

/** Without its lines of comment. Empty for what is not a file. */
function codeOf(folder: string, name: string): string {
  const path = join(folder, name);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return "";
  const bytes = readFileSync(path);
  const text = bytes.toString(bytes[0] === 0xff ? "utf16le" : "utf8");
  return text.replace(/^\s*(?:(?:\/\/|#).*|\/\*[^]*?\*\/)/gm, "");
}

/** The scripts and modules that a command names, such as that of `--config` or `node build.mjs`. */
function filesNamedIn(command: string): string[] {
  return command.match(/[\w./-]+\.[cm]?[jt]s\b/g) ?? [];
}

/** A plugin that is imported and never called does nothing. */
function uses(code: string, entry: string): boolean {
  const binding = new RegExp(`(\\w+)(?: from |\\s*=\\s*require\\()["']${entry}["'](?!\\)\\()`).exec(
    code,
  )?.[1];
  return binding ? new RegExp(`\\b${binding}\\(`).test(code) : code.includes(entry);
}

/** `bun test` has a list of its own. */
function preloadsEverywhere(bunfig: string): boolean {
  const [top, ...sections] = bunfig.split(/^\s*(?=\[[\w.]+\])/m);
  const tests = sections.find((section) => section.startsWith("[test]")) ?? "";
  return [top, tests].every((section) => section.includes("nocopy/bun"));
}

function examine(tool: Tool, manifest: Manifest, names: readonly string[]): Found {
  const { folder } = manifest;
  const scripts = scriptsRunning(manifest, tool.command);
  const configs = names.filter((name) => tool.config?.test(name));
  const hasEntry = (code: string): boolean => tool.entries.some((entry) => uses(code, entry));
  const commands = scripts.map((name) => manifest.scripts.get(name)!);
  const holders = commands.map((command) =>
    hasEntry(command) ? "package.json" : filesNamedIn(command).find((name) => hasEntry(codeOf(folder, name))),
  );
  const setUpIn =
    configs.find((name) => (tool === BUN ? preloadsEverywhere : hasEntry)(codeOf(folder, name))) ??
    (holders.every(Boolean) ? holders[0] : undefined);
  const named = commands.map((command) => /(?:--config[ =]|-c )([\w./-]+\.[cm]?[jt]s)\b/.exec(command)?.[1]);
  return { tool, config: configs[0] ?? named.find(Boolean), scripts, setUpIn };
}

/** A bundler may have no config but a script of the project's, which imports it. */
function withOwnScript(found: Found, manifest: Manifest): Found {
  const { tool } = found;
  if (found.config || tool.role !== "bundler") return found;
  for (const [script, command] of manifest.scripts) {
    for (const config of filesNamedIn(command)) {
      const code = codeOf(manifest.folder, config);
      if (!tool.packages.some((name) => new RegExp(`(?:from |require\\()["']${name}["']`).test(code)))
        continue;
      const setUpIn = tool.entries.some((entry) => uses(code, entry)) ? config : undefined;
      return { tool, config, scripts: [script, ...found.scripts], setUpIn };
    }
  }
  return found;
}

/** Vitest reads Vite's config, unless it has one of its own that does not import that. */
function withViteConfig(vitest: Found, vite: Found, folder: string): Found {
  const isShared = !vitest.config || /["']\.\/vite\.config\b/.test(codeOf(folder, vitest.config));
  return isShared && !vitest.setUpIn ? { ...vitest, config: vite.config, setUpIn: vite.setUpIn } : vitest;
}

export function findTools(manifest: Manifest, manager: string): Found[] {
  const names = readdirSync(manifest.folder).sort();
  const examined = TOOLS.map((tool) => withOwnScript(examine(tool, manifest, names), manifest));
  const isDeclared = ({ tool }: Found): boolean => tool.packages.some((name) => manifest.direct.has(name));
  // bunfig.toml may only be about installing, and a project that has Bun's types runs on it.
  const isInUse = (found: Found): boolean =>
    found.scripts.length > 0 || (found.tool === BUN ? isDeclared(found) : found.config !== undefined);
  // A package alone says little: esbuild and Rollup are often there for another tool's sake.
  const isBuilt = examined.some((found) => isInUse(found) && found.tool.role === "bundler");
  const isLikely = (found: Found): boolean =>
    found.tool === BUN
      ? !isBuilt && (manager === "bun" || found.config !== undefined)
      : isDeclared(found) && (!isBuilt || found.tool.role === "tests");

  const vite = examined.find(({ tool }) => tool === VITE)!;
  const hasOnlyVitest = manifest.direct.has("vitest") && !isDeclared(vite) && vite.scripts.length === 0;
  return examined
    .filter((found) => (isInUse(found) || isLikely(found)) && !(found === vite && hasOnlyVitest))
    .map((found) => (found.tool === VITEST ? withViteConfig(found, vite, manifest.folder) : found));
}
