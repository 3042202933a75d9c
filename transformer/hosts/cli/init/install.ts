// Works out which packages a project lacks, and installs them with its own package manager.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { detect, getUserAgent, resolveCommand, type Agent } from "package-manager-detector";
import { findClassic, findPackage, isSupported } from "../../find-compiler.js";
import { member, readConfigFile } from "./config-file.js";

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

export function isDeclared(name: string, folder: string): boolean {
  const path = join(folder, "package.json");
  const root = existsSync(path) ? readConfigFile(path).root : undefined;
  return ["dependencies", "devDependencies"].some((section) => member(member(root, section), name));
}

function missingPackages(manager: Agent, folder: string): string[] {
  const own = findPackage("typescript", folder);
  const patch = findPackage("ts-patch", folder) ? [] : [TS_PATCH];
  if (!own) return findClassic(folder) ? [] : ["typescript@~6.0.3", ...patch];
  const classic = manager.startsWith("yarn") ? CLASSIC_WRAPPER : CLASSIC_ALIAS;
  if (!isSupported(own)) return findClassic(folder) ? [] : [classic];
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
  folder: string,
  isAllowed: (command: readonly string[]) => Promise<boolean>,
): Promise<boolean> {
  // In a fresh clone, adding a compiler would replace the version that the project has chosen.
  if (isDeclared("typescript", folder) && !findPackage("typescript", folder)) {
    const { command, args } = resolveCommand(manager, "install", [])!;
    if (!(await isAllowed([command, ...args]))) return false;
    run([command, ...args], folder);
    if (!findPackage("typescript", folder)) throw notInstalled(["typescript"]);
  }
  const missing = missingPackages(manager, folder);
  if (missing.length === 0) return true;
  const command = addCommand(manager, missing, folder);
  if (!(await isAllowed(command))) return false;
  run(command, folder);
  // npm links the commands of whatever it has just added, regardless of name.
  if (manager === "npm" && missing.includes(CLASSIC_ALIAS))
    run(["npm", "rebuild", "typescript", "--ignore-scripts", "--silent"], folder);
  if (missingPackages(manager, folder).length > 0) throw notInstalled(missingPackages(manager, folder));
  return true;
}
