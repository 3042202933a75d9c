// `nocopy build --build`: a project and those that it references.
import type { Compiler, TS } from "../../compiler.js";
import { BUILD_ONLY } from "../build-rules.js";
import { parseConfig } from "../config.js";
import type { Builder } from "./builder.js";

/** References every project that it reaches, so that a layout's change two projects away is noticed. */
function withAllReferences(
  ts: Compiler,
  path: string,
  overrides: TS.CompilerOptions,
): TS.ParsedCommandLine | undefined {
  if (!ts.sys.fileExists(path)) return undefined;
  const config = parseConfig(ts, path, overrides);
  const all = new Map(config.projectReferences?.map((each) => [ts.resolveProjectReferencePath(each), each]));
  for (const next of all.keys()) {
    const references = ts.sys.fileExists(next) ? parseConfig(ts, next).projectReferences : [];
    for (const each of references ?? []) {
      const target = ts.resolveProjectReferencePath(each);
      if (!all.has(target)) all.set(target, { path: each.path, originalPath: each.originalPath });
    }
  }
  return config.projectReferences ? { ...config, projectReferences: [...all.values()] } : config;
}

export function buildSolution(
  { ts, createBuilderProgram, report, reportStatus }: Builder,
  projects: readonly string[],
  options: TS.BuildOptions,
  watchOptions: TS.WatchOptions | undefined,
): number {
  const overrides = Object.fromEntries(
    Object.entries(options).filter(([name]) => !BUILD_ONLY.includes(name)),
  );
  const getParsedCommandLine = (path: string): TS.ParsedCommandLine | undefined =>
    withAllReferences(ts, path, overrides);
  if (options.watch) {
    const host = ts.createSolutionBuilderWithWatchHost(
      ts.sys,
      createBuilderProgram,
      report,
      reportStatus,
      reportStatus,
    );
    ts.createSolutionBuilderWithWatch(
      { ...host, getParsedCommandLine },
      projects,
      options,
      watchOptions,
    ).build();
    return 0;
  }
  const host = ts.createSolutionBuilderHost(ts.sys, createBuilderProgram, report, reportStatus);
  const solution = ts.createSolutionBuilder({ ...host, getParsedCommandLine }, projects, options);
  return (options.clean ? solution.clean() : solution.build()) === ts.ExitStatus.Success ? 0 : 1;
}
