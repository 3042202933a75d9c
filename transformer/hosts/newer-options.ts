// A project's options may be written for a newer TypeScript than the one that runs nocopy. The compiler would drop
// a value that it does not know, and with an unknown `lib` the whole standard library.
import { dirname, posix } from "node:path";
import type { Compiler, TS } from "../compiler.js";
import { optionValues } from "./internals.js";

const YEAR = /^es20\d\d$/;

/** The names that come next to an unknown one, best first. */
type Neighbours = (name: string, known: readonly string[]) => (string | undefined)[];

/** Names that sort by age, such as es2022 and es2023: the newest that is older than `name`. */
function lastBefore(name: string, known: readonly string[], series: RegExp): string | undefined {
  const older = series.test(name) ? known.filter((each) => series.test(each) && each < name) : [];
  return older.sort().at(-1);
}

const NEIGHBOURS: Record<string, Neighbours> = {
  // What is newer than the compiler is in its esnext, if anywhere.
  lib(name, known) {
    const [whole] = name.split(".");
    return [whole, whole === "decorators" ? "es5" : lastBefore(whole, known, YEAR) && "esnext"];
  },
  // Not esnext, which would leave in syntax that the target lacks.
  target: (name, known) => [lastBefore(name, known, YEAR)],
  module: (name, known) => [
    name === "preserve" ? "esnext" : (lastBefore(name, known, YEAR) ?? lastBefore(name, known, /^node\d\d$/)),
  ],
  moduleResolution: (name) => (name === "bundler" || name === "node10" ? ["node"] : []),
};

/**
 * Has the compiler read each newer value as the nearest that it knows. Configs, their bases and references, the
 * command line and `/// <reference lib>` all go through the same tables.
 */
export function acceptNewerOptions(ts: Compiler): void {
  for (const [option, neighbours] of Object.entries(NEIGHBOURS)) {
    const values = optionValues(ts, option);
    if (Object.hasOwn(values, "get")) continue;
    const known = new Map(values);
    values.get = (name) => {
      const names = known.has(name) ? [name] : neighbours(name, [...known.keys()]);
      return known.get(names.find((each) => each !== undefined && known.has(each)) ?? name);
    };
    values.has = (name) => values.get(name) !== undefined;
  }
}

/** The compiler's newest target stands for all later ones, so with no `lib` it gets all that the compiler has. */
export function widenDefaultLibrary(ts: Compiler, host: TS.CompilerHost): void {
  const newest = optionValues(ts, "target").get("es2099");
  host.getDefaultLibFileName = (options) => {
    const path = ts.getDefaultLibFilePath(options);
    const isNewest = options.target === undefined || options.target === newest;
    return isNewest ? posix.join(dirname(path), "lib.esnext.full.d.ts") : path;
  };
}
