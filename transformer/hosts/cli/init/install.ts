// Works out which packages a project lacks, and installs them with its own package manager.
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { detect, getUserAgent, resolveCommand, type Agent } from "package-manager-detector";
import { CLASSIC_PACKAGE, findClassic, findPackage, isSupported } from "../../find-compiler.js";

/** Version 4 needs Node 22 and TypeScript 6; version 3 runs with all. */
const TS_PATCH = "ts-patch@~3.3.0";

export async function detectManager(folder: string): Promise<Agent> {
  const strategies = ["lockfile", "packageManager-field", "devEngines-field", "install-metadata"] as const;
  return (await detect({ cwd: folder, strategies: [...strategies] }))?.agent ?? getUserAgent() ?? "npm";
}

export function missingPackages(folder: string): string[] {
  const own = findPackage("typescript", folder);
  const patch = findPackage("ts-patch", folder) ? [] : [TS_PATCH];
  if (!own) return findClassic(folder) ? [] : ["typescript@~6.0.3", ...patch];
  if (!isSupported(own)) return findClassic(folder) ? [] : [CLASSIC_PACKAGE];
  return own.version.startsWith("4.") ? [] : patch;
}

export function addCommand(manager: Agent, packages: readonly string[], folder: string): string[] {
  // These two refuse to add to a workspace's root unless told that it is meant.
  const isPnpmRoot = manager.startsWith("pnpm") && existsSync(join(folder, "pnpm-workspace.yaml"));
  const flags = isPnpmRoot ? ["-D", "-w"] : manager === "yarn" ? ["-D", "-W"] : ["-D"];
  const { command, args } = resolveCommand(manager, "add", [...flags, ...packages])!;
  return [command, ...args];
}

/** How to run a command that a package installed. */
export function localCommand(manager: Agent, line: string): string {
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

/** Installs, and gives `tsc` back to the project's own TypeScript if the second one has taken it. */
export function install(manager: Agent, packages: readonly string[], folder: string): void {
  run(addCommand(manager, packages, folder), folder);
  const own = findPackage("typescript", folder);
  if (!own || !packages.includes(CLASSIC_PACKAGE)) return;
  if (manager === "npm") return run(["npm", "rebuild", "typescript", "--ignore-scripts", "--silent"], folder);
  const link = join(dirname(own.folder), ".bin/tsc");
  if (existsSync(link) && realpathSync(link).includes("typescript-classic"))
    console.error(
      `nocopy: warning: ${manager} has linked tsc to typescript-classic. Reinstall typescript to undo that.`,
    );
}
