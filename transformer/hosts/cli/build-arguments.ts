// What `nocopy build` makes of its arguments on any compiler.
import { existsSync } from "node:fs";
import type { TS } from "../../compiler.js";
import { configAt, nearestConfig } from "../config.js";
import { UsageError } from "./usage.js";

const UNSUPPORTED = ["init", "showConfig", "listFilesOnly", "version", "all"];

/** Takes out `-p PATH`, which has to be known before there is a compiler to parse the rest. */
export function splitProject(args: readonly string[]): [project: string | undefined, rest: string[]] {
  const rest = args.flatMap((arg) => /^(--project)=(.*)$/.exec(arg)?.slice(1) ?? arg);
  const index = rest.findIndex((arg) => arg === "-p" || arg === "--project");
  if (index < 0) return [undefined, rest];
  const [flag, project] = rest.splice(index, 2);
  if (!project || project.startsWith("-")) throw new UsageError(`'${flag}' needs a path.`);
  return [project, rest];
}

export function existingConfig(project: string | undefined): string {
  const path = project === undefined ? nearestConfig(".") : configAt(project);
  if (!path) throw new Error("There is no tsconfig.json here or above. Run 'npx nocopy init', or pass -p.");
  if (!existsSync(path)) throw new Error(`Cannot find '${path}'.`);
  return path;
}

export function refuseMisuse(options: TS.CompilerOptions, words: readonly string[]): void {
  if (words.length > 0)
    throw new UsageError(
      `build takes no file names, but got '${words[0]}'. List files in tsconfig.json, and name a project with -p.`,
    );
  const unsupported = UNSUPPORTED.find((name) => options[name]);
  if (unsupported) throw new UsageError(`'--${unsupported}' builds nothing. Run it with tsc.`);
}
