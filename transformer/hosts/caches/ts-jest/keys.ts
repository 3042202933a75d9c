// ts-jest keys its cache by the names and times of the files up to two imports away. One more file is added to
// those, named after the stamp.
import { randomUUID } from "node:crypto";
import { closeSync, mkdirSync, openSync, readdirSync, rmSync, utimesSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { hash } from "../../../layout/identity.js";
import { compilerPrototypes, compilers, type JestCompiler, type Stamper } from "./insides.js";

/** If ts-jest's insides have changed, no run shares a key with another. */
const UNKNOWN_STAMP = randomUUID();

const stamped = new Set<string>();

function stampIn(compiler: JestCompiler, text: string, path: string, stamper: Stamper): string {
  const service = compiler._languageService;
  if (!service || !compiler._updateMemoryCache) return UNKNOWN_STAMP;
  if (!/\.[cm]?tsx?$/.test(path) && !service.getProgram()?.getCompilerOptions().allowJs) return "";
  // A test is in the program only from this call on.
  compiler._updateMemoryCache(text, path);
  const program = service.getProgram();
  const file = program?.getSourceFile(path);
  return program && file ? stamper(program, file) : "";
}

/** Workers make the same file side by side, so it has a fixed time and is never written to. */
function markerFile(folder: string, stamp: string): string {
  const path = join(folder, `nocopy-${hash(stamp)}`);
  mkdirSync(folder, { recursive: true });
  closeSync(openSync(path, "a"));
  utimesSync(path, 0, 0);
  return path;
}

export function stampKeys(stamper: Stamper): void {
  for (const prototype of compilerPrototypes()) {
    const original = prototype.getResolvedModules;
    prototype.getResolvedModules = function (text, path, ...rest) {
      const modules = original.call(this, text, path, ...rest);
      const folder = this.configSet.tsCacheDir;
      stamped.add(resolve(path));
      return folder ? [...modules, markerFile(folder, stampIn(this, text, path, stamper))] : modules;
    };
  }
}

function entriesOf(cacheDirectory: string, path: string): string[] {
  const inside = (folder: string): string[] => readdirSync(folder).map((name) => join(folder, name));
  const prefix = `${parse(path).name.replace(/\W/g, "")}_`;
  return inside(cacheDirectory)
    .filter((folder) => parse(folder).base.startsWith("jest-transform-cache-"))
    .flatMap(inside)
    .flatMap(inside)
    .filter((entry) => parse(entry).base.startsWith(prefix) && parse(entry).ext === "");
}

/**
 * An entry without `transformProgram` is loaded only to emit a file, whose key has been made by then. That file is
 * taken out of the cache once Jest has stored it, and so has the plugin loaded in the next run too.
 */
export function evictIfUnstamped(path: string): void {
  if (stamped.has(resolve(path))) return;
  for (const folder of compilers().flatMap(({ configSet }) => configSet.tsCacheDir ?? [])) {
    setImmediate(() => {
      for (const entry of entriesOf(join(folder, "../../.."), path)) rmSync(entry, { force: true });
    });
  }
}
