// `nocopy init`: from a project without the plugin to one that builds.
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { configAt, nearestConfig } from "../../config.js";
import { findPackage } from "../../find-compiler.js";
import { PLUGIN_LINE, withPlugin } from "./add-plugin.js";
import { member, readConfigFile, type ConfigFile } from "./config-file.js";
import { detectManager, installMissing, isDeclared, localCommand } from "./install.js";

const BUNDLERS = { vite: "vite", vitest: "vite", rollup: "rollup", esbuild: "esbuild", webpack: "webpack" };

function nearestPackage(folder: string): string | undefined {
  if (existsSync(join(folder, "package.json"))) return folder;
  return dirname(folder) === folder ? undefined : nearestPackage(dirname(folder));
}

/** The nearest tsconfig.json of this package. One further up belongs to another project. */
function defaultConfig(): string {
  const home = nearestPackage(process.cwd()) ?? process.cwd();
  const found = nearestConfig(".");
  return found && dirname(found).length >= home.length ? found : join(home, "tsconfig.json");
}

function newConfig(folder: string): string {
  const hasSrc = existsSync(join(folder, "src"));
  const options = [
    `"target": "ES2022"`,
    `"module": "NodeNext"`,
    `"strict": true`,
    `"skipLibCheck": true`,
    `"sourceMap": true`,
    ...(findPackage("@types/node", folder) ? [`"types": ["node"]`] : []),
    ...(hasSrc ? [`"rootDir": "src"`] : []),
    `"outDir": "dist"`,
    `"plugins": [${PLUGIN_LINE}]`,
  ];
  const include = hasSrc ? `,\n  "include": ["src"]` : "";
  return `{\n  "compilerOptions": {\n    ${options.join(",\n    ")}\n  }${include}\n}\n`;
}

/** A config that only lists projects compiles nothing, so the plugin goes into those. */
function compilingConfigs(path: string, seen = new Set<string>()): ConfigFile[] {
  if (seen.has(path)) return [];
  seen.add(path);
  const config = readConfigFile(path);
  const references = member(config.root, "references")?.children ?? [];
  const [files, include] = ["files", "include"].map((name) => member(config.root, name)?.children?.length);
  if (references.length === 0 || files || include || (files ?? include) === undefined) return [config];
  return references.flatMap((each) =>
    compilingConfigs(configAt(resolve(dirname(path), String(member(each, "path")?.value))), seen),
  );
}

function addPlugin(path: string): void {
  // All are read before any is written, so that a broken one changes nothing.
  for (const [config, text] of compilingConfigs(path).map((each) => [each, withPlugin(each)] as const)) {
    const name = relative("", config.path);
    if (text !== config.text) writeFileSync(config.path, config.encode(text));
    console.log(text === config.text ? `${name} has the plugin already.` : `Added the plugin to ${name}.`);
  }
}

/** Input that ends before an answer is a no. */
async function confirm(question: string): Promise<boolean> {
  process.stdout.write(`${question} [Y/n] `);
  const lines = createInterface({ input: process.stdin });
  for await (const line of lines) {
    lines.close();
    if (!process.stdin.isTTY) console.log();
    return /^(?:y|yes|)$/i.test(line.trim());
  }
  console.log();
  return false;
}

function describe(manager: string, folder: string): void {
  const own = findPackage("typescript", folder);
  console.log(
    `The project has ${own ? `TypeScript ${own.version}` : "no TypeScript"}, and uses ${manager.split("@")[0]}.`,
  );
  if (own && Number.parseInt(own.version) >= 7)
    console.log("Its tsc runs no plugins. Keep it for checking types, and emit with 'nocopy build'.");
  else if (findPackage("ts-patch", folder))
    console.log("Plain tsc runs no plugins. Use tspc or 'nocopy build' in its place.");
  for (const [tool, entry] of Object.entries(BUNDLERS)) {
    if (isDeclared(tool, folder))
      console.log(`For ${tool}, add nocopy() from "nocopy/${entry}" to its plugins.`);
  }
}

export async function initCommand(args: string[]): Promise<number> {
  const { yes, project } = parseArgs({
    args,
    options: { yes: { type: "boolean", short: "y" }, project: { type: "string", short: "p" } },
  }).values;
  const path = project === undefined ? defaultConfig() : configAt(project);
  const folder = nearestPackage(dirname(path)) ?? dirname(path);
  if (existsSync(path)) addPlugin(path);
  else if (project !== undefined) throw new Error(`Cannot find '${path}'.`);
  else {
    writeFileSync(path, newConfig(dirname(path)));
    console.log(`Created ${relative("", path)} with the plugin.`);
  }

  const manager = await detectManager(folder);
  const isAllowed = async (command: readonly string[]): Promise<boolean> => {
    if (yes) console.log(`Running ${command.join(" ")}`);
    return yes || confirm(`Run '${command.join(" ")}'?`);
  };
  const isReady = await installMissing(manager, folder, isAllowed);
  describe(manager, folder);

  const quoted = project === undefined || /^[\w./-]+$/.test(project) ? project : JSON.stringify(project);
  const next = [...(isReady ? [] : ["nocopy init --yes"]), "nocopy build"].map(
    (line) => localCommand(manager, line) + (quoted ? ` -p ${quoted}` : ""),
  );
  console.log(`Next: ${next.join(" && ")}`);
  return 0;
}
