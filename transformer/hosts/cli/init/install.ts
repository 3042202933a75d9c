// Works out which packages a project lacks, and installs them with its own package manager.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { detect, getUserAgent, resolveCommand, type Agent } from "package-manager-detector";
import { findClassic, findPackage, hasNativeApi, isSupported } from "../../find-compiler.js";
import { scriptsRunning, type Manifest } from "./manifest.js";
import type { Workflow } from "./workflow.js";

/** Version 4 needs Node 22 and TypeScript 6; version 3 runs with all. */
const TS_PATCH = "ts-patch@~3.3.0";

// A second compiler must not take the `tsc` command. npm gives that to the first package by name, even to an
// indirect one such as the compiler inside the wrapper; Yarn gives it to the last direct one.
const CLASSIC_ALIAS = "typescript-classic@npm:typescript@~6.0.3";
const CLASSIC_WRAPPER = "@typescript/typescript6@~6.0.2";

export async function detectManager(folder: string): Promise<Agent> {
  const strategies = ["lockfile", "packageManager-field", "devEngines-field", "install-metadata"] as const;
  return (await detect({ cwd: folder, strategies: [...strategies] }))?.agent ?? getUserAgent() ?? "npm";
}

function secondCompiler(manager: Agent, manifest: Manifest, version: string): string[] {
  if (manager.startsWith("yarn")) return [CLASSIC_WRAPPER];
  // Bun links the commands of peers last, and its template has TypeScript only as a peer.
  const isOutranked = manager === "bun" && !manifest.direct.has("typescript");
  return isOutranked ? [`typescript@${version}`, CLASSIC_ALIAS] : [CLASSIC_ALIAS];
}

function missingPackages(manager: Agent, manifest: Manifest, workflow: Workflow): string[] {
  const { folder } = manifest;
  const own = findPackage("typescript", folder);
  const needsClassic = workflow.embedsCompiler || scriptsRunning(manifest, /^tspc\b/).length > 0;
  const patch = (needsClassic || workflow.compiles) && !findPackage("ts-patch", folder) ? [TS_PATCH] : [];
  if (!own)
    return findClassic(folder) ? [] : needsClassic ? ["typescript@~6.0.3", ...patch] : ["typescript@7"];
  if (hasNativeApi(own)) return [];
  if (!isSupported(own)) return findClassic(folder) ? [] : secondCompiler(manager, manifest, own.version);
  return own.version.startsWith("4.") ? [] : patch;
}

function addCommand(manager: Agent, packages: readonly string[], folder: string): string[] {
  // These two refuse to add to a workspace's root unless told that it is meant.
  const isPnpmRoot = manager.startsWith("pnpm") && existsSync(join(folder, "pnpm-workspace.yaml"));
  const flags = isPnpmRoot ? ["-D", "-w"] : manager === "yarn" ? ["-D", "-W"] : ["-D"];
  const { command, args } = resolveCommand(manager, "add", [...flags, ...packages])!;
  return [command, ...args];
}

/** How to run a command that a package installed. */
export function localCommand(manager: Agent, line: string): string {
  if (manager.startsWith("yarn")) return `yarn ${line}`;
  const { command, args } = resolveCommand(manager, "execute-local", line.split(" "))!;
  return [command, ...args].join(" ");
}

function run([command, ...args]: readonly string[], cwd: string): void {
  // On Windows the package managers are batch files.
  const { status, error } = spawnSync(command, args, {
    cwd,
    stdio: "inherit",
    shell: process.platform === "win32",
  });
  if (status !== 0)
    throw new Error(`'${[command, ...args].join(" ")}' failed: ${error?.message ?? `exit code ${status}`}.`);
}

function notInstalled(packages: readonly string[]): Error {
  return new Error(
    `The package manager did not install ${packages.join(" and ")}. It leaves out dev dependencies if NODE_ENV is "production".`,
  );
}

/** Whether the project has all it needs afterwards. Each command runs only if `isAllowed` says so. */
export async function installMissing(
  manager: Agent,
  manifest: Manifest,
  workflow: Workflow,
  isAllowed: (command: readonly string[]) => Promise<boolean>,
): Promise<boolean> {
  const { folder } = manifest;
  // In a fresh clone, adding a compiler would replace the version that the project has chosen.
  if (manifest.declared.has("typescript") && !findPackage("typescript", folder)) {
    const { command, args } = resolveCommand(manager, "install", [])!;
    if (!(await isAllowed([command, ...args]))) return false;
    run([command, ...args], folder);
    if (!findPackage("typescript", folder)) throw notInstalled(["typescript"]);
  }
  const missing = missingPackages(manager, manifest, workflow);
  if (missing.length === 0) return true;
  const command = addCommand(manager, missing, folder);
  if (!(await isAllowed(command))) return false;
  run(command, folder);
  // npm links the commands of whatever it has just added, regardless of name.
  if (manager === "npm" && missing.includes(CLASSIC_ALIAS))
    run(["npm", "rebuild", "typescript", "--ignore-scripts", "--silent"], folder);
  const left = missingPackages(manager, manifest, workflow);
  if (left.length > 0) throw notInstalled(left);
  return true;
}
