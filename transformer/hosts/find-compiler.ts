// Finds a project's TypeScript. Version 7.0 has no API that nocopy can use, so its projects keep an older one beside it.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { Compiler, TS } from "../compiler.js";
import { failure } from "./failure.js";
import { acceptNewerOptions } from "./newer-options.js";

const NAMES = ["typescript", "typescript-classic", "@typescript/typescript6"];

export interface Installed {
  readonly name: string;
  readonly version: string;
  readonly folder: string;
}

/** Looks on disk first: `require.resolve` remembers, and `nocopy init` asks again after it installs. */
export function findPackage(name: string, from: string): Installed | undefined {
  const { resolve: resolveModule } = createRequire(resolve(from, "index.js"));
  let manifest = resolveModule
    .paths(name)
    ?.map((folder) => join(folder, name, "package.json"))
    .find(existsSync);
  try {
    // Yarn's Plug'n'Play has no node_modules.
    if (process.versions.pnp) manifest ??= resolveModule(`${name}/package.json`);
  } catch {
    return undefined;
  }
  if (!manifest) return undefined;
  const { version } = JSON.parse(readFileSync(manifest, "utf8")) as { version: string };
  return { name, version, folder: dirname(manifest) };
}

export function isSupported({ version }: Installed): boolean {
  const [major, minor] = version.split(".").map(Number);
  return major < 7 && (major > 4 || (major === 4 && minor >= 9));
}

/** Whether this is a TypeScript 7 that has an API of its own, which came with 7.1. */
export function hasNativeApi({ version }: Installed): boolean {
  const [major, minor] = version.split(".").map(Number);
  return major > 7 || (major === 7 && minor >= 1);
}

export function findClassic(from: string): Installed | undefined {
  return NAMES.map((name) => findPackage(name, from)).find((each) => each && isSupported(each));
}

/** The project's TypeScript, if it has the native API. A project with no compiler at all takes the one that is at hand. */
export function findNative(from: string): Installed | undefined {
  for (const folder of [from, process.cwd(), __dirname]) {
    const own = findPackage("typescript", folder);
    if (own && hasNativeApi(own)) return own;
    if (own || findClassic(folder)) return undefined;
  }
  return undefined;
}

/** The classic compiler for the project in a folder: its own if that has the classic API, or else one beside it. */
export function loadCompiler(from: string): Compiler {
  const found = findClassic(from) ?? findClassic(process.cwd()) ?? findClassic(__dirname);
  if (found) {
    const ts = createRequire(__filename)(found.folder) as Compiler;
    acceptNewerOptions(ts);
    return ts;
  }
  const own = findPackage("typescript", from);
  const cause = own ? `TypeScript ${own.version} cannot run nocopy` : "TypeScript is not installed";
  throw failure(
    `${cause}. Run 'npx nocopy init', which installs what is missing, or install TypeScript 7.1 or later.`,
  );
}

/** Whether the project in a folder is written for a TypeScript that is too new to run nocopy. */
export function hasNewerCompiler(from: string): boolean {
  return Number.parseInt(findPackage("typescript", from)?.version ?? "") >= 7;
}

/** The compiler that made a program, for hosts that do not say. Its libraries lie beside it. */
export function compilerOf(program: TS.Program): Compiler {
  const files = program.getSourceFiles();
  const beside = files
    .filter((file) => program.isSourceFileDefaultLibrary(file))
    .map((file) => join(dirname(file.fileName), "typescript.js"))
    .find(existsSync);
  const ts = beside
    ? (createRequire(__filename)(resolve(beside)) as Compiler)
    : loadCompiler(program.getCurrentDirectory());
  if (files.every(ts.isSourceFile)) return ts;
  throw failure(`The program was not made by TypeScript ${ts.version}. Write nocopy(program, {}, { ts }).`);
}
