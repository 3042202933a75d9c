// `nocopy build` on a classic compiler: tsc with the plugin, through the public API.
import { dirname, resolve } from "node:path";
import type { Compiler, TS } from "../../compiler.js";
import { checkInStages, onlyListsProjects } from "../build-rules.js";
import { parseConfig } from "../config.js";
import { loadCompiler } from "../find-compiler.js";
import { parseBuildCommand } from "../internals.js";
import { existingConfig, refuseMisuse } from "./build-arguments.js";
import { Builder } from "./builder.js";
import { buildSolution } from "./solution.js";
import { UsageError } from "./usage.js";

const PATH_OPTIONS = ["outDir", "outFile", "rootDir", "declarationDir", "tsBuildInfoFile", "baseUrl"];

function refuseErrors(ts: Compiler, [error]: readonly TS.Diagnostic[]): void {
  if (error) throw new UsageError(ts.flattenDiagnosticMessageText(error.messageText, " "));
}

function check(program: TS.Program | TS.BuilderProgram): readonly TS.Diagnostic[] {
  return checkInStages<TS.Diagnostic>(program.getCompilerOptions(), {
    syntax: () => program.getSyntacticDiagnostics(),
    options: () => [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()],
    types: () => program.getSemanticDiagnostics(),
    declarations: () => program.getDeclarationDiagnostics(),
  });
}

function buildOnce(builder: Builder, config: TS.ParsedCommandLine): number {
  const { ts } = builder;
  const { options, fileNames: rootNames, projectReferences } = config;
  const configFileParsingDiagnostics = ts.getConfigFileParsingDiagnostics(config);
  const input = { rootNames, options, projectReferences, configFileParsingDiagnostics };
  const isIncremental = options.incremental || options.composite;
  const host = isIncremental ? ts.createIncrementalCompilerHost(options) : ts.createCompilerHost(options);
  // As tsc does: only the doc comments that hold types matter.
  host.jsDocParsingMode = ts.JSDocParsingMode?.ParseForTypeErrors;
  const program = isIncremental
    ? ts.createIncrementalProgram({ ...input, host, createProgram: builder.createBuilderProgram })
    : builder.createProgram({ ...input, host });

  const found = check(program);
  const { diagnostics, emittedFiles = [] } = program.emit();
  const all = ts.sortAndDeduplicateDiagnostics([...configFileParsingDiagnostics, ...found, ...diagnostics]);
  all.forEach(builder.report);
  for (const name of emittedFiles) console.log(`TSFILE: ${resolve(name)}`);
  if (options.listFiles) for (const { fileName } of program.getSourceFiles()) console.log(fileName);
  return all.some(({ category }) => category === ts.DiagnosticCategory.Error) ? 1 : 0;
}

export function buildProject(path: string, args: readonly string[]): number {
  const ts = loadCompiler(dirname(path));
  const { options, watchOptions, fileNames, errors } = ts.parseCommandLine(args);
  refuseErrors(ts, errors);
  refuseMisuse(options, fileNames);
  for (const name of PATH_OPTIONS) {
    if (typeof options[name] === "string") options[name] = resolve(options[name]).replaceAll("\\", "/");
  }

  const config = parseConfig(ts, path, options);
  const builder = new Builder(ts, config.options.pretty);
  if (onlyListsProjects(config)) return buildProjects([path], args);
  if (!options.watch) return buildOnce(builder, config);
  const { createBuilderProgram, report, reportStatus } = builder;
  ts.createWatchProgram(
    ts.createWatchCompilerHost(
      path,
      options,
      ts.sys,
      createBuilderProgram,
      report,
      reportStatus,
      watchOptions,
    ),
  );
  return 0;
}

export function buildProjects(paths: readonly string[], args: readonly string[]): number {
  const ts = loadCompiler(dirname(paths[0] ?? resolve("tsconfig.json")));
  const { buildOptions, watchOptions, projects, errors } = parseBuildCommand(ts, [...args, ...paths]);
  refuseErrors(ts, errors);
  return buildSolution(
    new Builder(ts, buildOptions.pretty),
    projects.map(existingConfig),
    buildOptions,
    watchOptions,
  );
}
