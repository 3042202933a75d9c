// What `init` tells the user to write, and to run next.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Agent } from "package-manager-detector";
import { findPackage, hasNativeApi, type Installed } from "../../find-compiler.js";
import { printable } from "../layout/text.js";
import type { Found } from "./detect.js";
import { localCommand } from "./install.js";
import { scriptsRunning, type Manifest } from "./manifest.js";
import { VITE, VITEST } from "./tools.js";
import type { Workflow } from "./workflow.js";

const indented = (lines: readonly string[]): string => lines.map((line) => line && `  ${line}`).join("\n");

function isCommonJs(folder: string, config: string | undefined): boolean {
  if (!config || !/\.c?[jt]s$/.test(config)) return false;
  try {
    return (
      config.endsWith(".cjs") ||
      /\bmodule\.exports\b|\brequire\(/.test(readFileSync(join(folder, config), "utf8"))
    );
  } catch {
    return false;
  }
}

function toCommonJs(line: string): string {
  return line
    .replace(/^import (.*) from (".*");/, "const $1 = require($2);")
    .replace(/^export default/, "module.exports =")
    .replace(/^await /, "");
}

/** A tool's own command is found only through the package manager. */
function runnable(line: string, manager: Agent): string {
  return /^(?:node|bun|deno) /.test(line) ? line : localCommand(manager, line);
}

/** A tool's lines in the language of its config. */
function linesFor({ tool, config }: Found, { folder, entry }: Manifest): string[] {
  const basics = config ? [] : (tool.basics ?? []).map((line) => `  ${line}`);
  const ending = tool.type && config?.endsWith("ts") ? `} satisfies ${tool.type};` : "};";
  const lines = tool.lines
    .flatMap((line) => (line === "export default {" ? [line, ...basics] : line === "};" ? ending : line))
    .map((line) => line.replace("ENTRY", entry));
  return isCommonJs(folder, config) ? lines.map(toCommonJs) : lines;
}

function taskFor({ tool, config, scripts }: Found): string {
  if (!tool.place) return `run it this way${scripts.length > 0 ? `, also in ${showScripts(scripts)}` : ""}`;
  if (config) return `merge this into ${config}`;
  const needsFlag = tool.run.endsWith(" -c") && scripts.length > 0;
  return `${needsFlag ? `pass -c in ${showScripts(scripts)}, and ` : ""}create ${tool.place}`;
}

function adviceFor(found: Found, names: string, manifest: Manifest): string {
  return found.setUpIn
    ? `${names}: ${found.setUpIn} has nocopy already.`
    : `${names}: ${taskFor(found)}:\n\n${indented(linesFor(found, manifest))}`;
}

function showScripts(names: readonly string[]): string {
  const quoted = names.map((name) => printable(JSON.stringify(name)));
  return `the script${names.length > 1 ? "s" : ""} ${new Intl.ListFormat("en").format(quoted)}`;
}

const BUN_BUILD = [
  `import nocopy from "nocopy/bun";`,
  `await Bun.build({ entrypoints: ["ENTRY"], outdir: "dist", plugins: [nocopy()] });`,
];

/** One paragraph for each tool. */
export function toolAdvice({ tools }: Workflow, manifest: Manifest): string[] {
  const [vite, vitest] = [VITE, VITEST].map((wanted) => tools.find(({ tool }) => tool === wanted));
  const isShared = vite && vitest && vite.config === vitest.config;
  const paragraphs = tools
    .filter((found) => !isShared || found !== vitest)
    .map((found) =>
      adviceFor(found, isShared && found === vite ? "Vite and Vitest" : found.tool.name, manifest),
    );
  const bundling = scriptsRunning(manifest, /^bun build\b/);
  if (bundling.length === 0) return paragraphs;
  const lines = BUN_BUILD.map((line) => line.replace("ENTRY", manifest.entry));
  return [
    ...paragraphs,
    `'bun build' takes no plugins. In ${showScripts(bundling)}, run a file like this in its place:\n\n${indented(lines)}`,
  ];
}

function versionAdvice(own: Installed): string[] {
  if (Number.parseInt(own.version) < 7)
    return [
      "For layout errors and hovers in VS Code, run 'TypeScript: Select TypeScript Version' and take the workspace's.",
    ];
  const editor =
    "TypeScript 7 loads no editor plugins. To see layout errors as you save, run 'nocopy build --noEmit --watch'.";
  const upgrade =
    "This version needs a second compiler. With TypeScript 7.1 or later nocopy needs none, and builds faster.";
  return hasNativeApi(own) ? [editor] : [upgrade, editor];
}

export function compilerAdvice(
  { compiles, scripts }: Workflow,
  { folder }: Manifest,
  manager: Agent,
): string[] {
  const own = findPackage("typescript", folder);
  const lines = [
    `The project has ${own ? `TypeScript ${own.version}` : "no TypeScript"}, and uses ${manager.split("@")[0]}.`,
    ...(own ? versionAdvice(own) : []),
  ];
  if (!own || !compiles || (scripts.withPlugin.length > 0 && scripts.plain.length === 0)) return lines;
  const hasTspc = Number.parseInt(own.version) < 7 && findPackage("ts-patch", folder);
  const where = scripts.plain.length > 0 ? `, also in ${showScripts(scripts.plain)}` : "";
  return [
    ...lines,
    `Plain tsc runs no plugins. Emit with ${hasTspc ? "tspc or " : ""}'nocopy build' in its place${where}.`,
  ];
}

const PREFERRED = ["build", "dev", "start", "test"];

/** `project` is the argument that names a config other than the nearest, if there is one. */
export function nextCommand(workflow: Workflow, manifest: Manifest, manager: Agent, project: string): string {
  const script = (names: readonly string[]): string | undefined => {
    const name =
      PREFERRED.find((each) => names.includes(each)) ?? names.find((each) => /^[\w:.-]+$/.test(each));
    return name && `${manager.split("@")[0]} ${manager === "deno" ? "task" : "run"} ${name}`;
  };
  const [first] = workflow.tools;
  if (workflow.compiles && !(first?.tool.role === "bundler" && first.scripts.length > 0))
    return (
      (!project && script(workflow.scripts.withPlugin)) || localCommand(manager, "nocopy build") + project
    );
  const { tool, config, scripts } = first;
  const line = tool.run.replace("ENTRY", manifest.entry).replace("CONFIG", config ?? tool.place ?? "");
  return script(scripts) ?? runnable(line, manager);
}
