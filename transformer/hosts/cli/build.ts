// The command "nocopy build".
import { dirname } from "node:path";
import { onlyListsProjects } from "../build-rules.js";
import { loadNative } from "../load-back-end.js";
import type { NativeBackEnd } from "../native/back-end.js";
import { parseArguments } from "../native/command/arguments.js";
import { buildNatively, type Outcome } from "../native/command/index.js";
import { parseNativeConfig } from "../native/config.js";
import { Reporter } from "../reporter.js";
import { existingConfig, refuseMisuse, splitProject } from "./build-arguments.js";
import { buildProject, buildProjects } from "./classic-build.js";
import { UsageError } from "./usage.js";

async function runNatively(
  backEnd: NativeBackEnd,
  given: string | undefined,
  args: string[],
  hasFlag: boolean,
): Promise<number> {
  const config = hasFlag ? undefined : parseNativeConfig(backEnd.connection, given!);
  const isSolution = !config || onlyListsProjects(config);
  const { options: overrides, words, error } = parseArguments(backEnd.connection, args, isSolution);
  if (error) throw new UsageError(error);
  refuseMisuse(overrides, hasFlag ? [] : words);
  const named = [...words, ...(given ? [given] : [])];
  const projects = (named.length > 0 ? named : ["."]).map(existingConfig);

  const reporter = new Reporter(backEnd.ts, overrides.pretty ?? config?.options.pretty);
  const build = (): Outcome => buildNatively(backEnd, { projects, isSolution, overrides }, reporter);
  if (!overrides.watch) return build().errors > 0 ? 1 : 0;
  (await import("../native/command/watch.js")).watchBuilds(build, projects, reporter);
  return 0;
}

export function buildCommand(args: string[]): number | Promise<number> {
  const [project, rest] = splitProject(args);
  const others = rest.filter((arg) => arg !== "-b" && arg !== "--build");
  const hasFlag = others.length < rest.length;
  const config = hasFlag && project === undefined ? undefined : existingConfig(project);
  const isBrief = !hasFlag && !rest.some((arg) => /^(?:-w|--watch)$/i.test(arg));
  const native = loadNative(config ? dirname(config) : process.cwd(), isBrief);
  if (native) return runNatively(native, config, others, hasFlag);
  return hasFlag ? buildProjects(config ? [config] : [], others) : buildProject(config!, others);
}
