// `nocopy init`: from a project without the plugin to one that builds.
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { configAt, nearestConfig } from "../../config.js";
import { nearestPackage } from "../../nearest.js";
import { withPlugin } from "./add-plugin.js";
import { compilerAdvice, nextCommand, toolAdvice } from "./advice.js";
import { member, readConfigFile, type ConfigFile } from "./config-file.js";
import { findTools } from "./detect.js";
import { emitsJavaScript } from "./inherited.js";
import { detectManager, installMissing, localCommand } from "./install.js";
import { readManifest } from "./manifest.js";
import { newConfig } from "./new-config.js";
import { workflowOf } from "./workflow.js";

/** The nearest tsconfig.json of this package. One further up belongs to another project. */
function defaultConfig(): string {
  const home = nearestPackage(process.cwd()) ?? process.cwd();
  const found = nearestConfig(".");
  return found && dirname(found).length >= home.length ? found : join(home, "tsconfig.json");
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

function addPlugin(configs: readonly ConfigFile[]): void {
  // All are read before any is written, so that a broken one changes nothing.
  for (const [config, text] of configs.map((each) => [each, withPlugin(each)] as const)) {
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

export async function initCommand(args: string[]): Promise<number> {
  const { yes, project } = parseArgs({
    args,
    options: { yes: { type: "boolean", short: "y" }, project: { type: "string", short: "p" } },
  }).values;
  const path = project === undefined ? defaultConfig() : configAt(project);
  const folder = nearestPackage(dirname(path)) ?? dirname(path);
  const isNew = !existsSync(path);
  if (isNew && project !== undefined) throw new Error(`Cannot find '${path}'.`);
  const configs = isNew ? [] : compilingConfigs(path);
  const manifest = readManifest(folder);
  const manager = await detectManager(folder);
  const workflow = workflowOf(manifest, findTools(manifest, manager), isNew || configs.some(emitsJavaScript));
  if (isNew) {
    writeFileSync(path, newConfig(dirname(path), workflow.compiles));
    console.log(`Created ${relative("", path)} with the plugin.`);
  } else addPlugin(configs);

  const isAllowed = async (command: readonly string[]): Promise<boolean> => {
    if (yes) console.log(`Running ${command.join(" ")}`);
    return yes || confirm(`Run '${command.join(" ")}'?`);
  };
  const isReady = await installMissing(manager, manifest, workflow, isAllowed);

  const quoted = project === undefined || /^[\w./-]+$/.test(project) ? project : JSON.stringify(project);
  const flag = quoted ? ` -p ${quoted}` : "";
  const next = [
    ...(isReady ? [] : [localCommand(manager, "nocopy init --yes") + flag]),
    nextCommand(workflow, manifest, manager, flag),
  ];
  const paragraphs = [
    compilerAdvice(workflow, manifest, manager).join("\n"),
    ...toolAdvice(workflow, manifest),
  ];
  console.log([...paragraphs, `Next: ${next.join(" && ")}`].join("\n\n"));
  return 0;
}
