// `nocopy build`: tsc with the plugin, on the compiler's public API.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Compiler, TS } from "../../compiler.js";
import { configAt, nearestConfig, parseConfig } from "../config.js";
import { loadCompiler } from "../find-compiler.js";
import { parseBuildCommand } from "../internals.js";
import { Builder } from "./builder.js";
import { buildSolution } from "./solution.js";
import { UsageError } from "./usage.js";

const PATH_OPTIONS = ["outDir", "outFile", "rootDir", "declarationDir", "tsBuildInfoFile", "baseUrl"];
const UNSUPPORTED = ["init", "showConfig", "listFilesOnly", "version", "all"];

/** Takes out `-p PATH`, which has to be known before there is a compiler to parse the rest. */
function splitProject(args: readonly string[]): [project: string | undefined, rest: string[]] {
  const rest = args.flatMap((arg) => /^(--project)=(.*)$/.exec(arg)?.slice(1) ?? arg);
  const index = rest.findIndex((arg) => arg === "-p" || arg === "--project");
  if (index < 0) return [undefined, rest];
  const [flag, project] = rest.splice(index, 2);
  if (!project || project.startsWith("-")) throw new UsageError(`'${flag}' needs a path.`);
  return [project, rest];
}

function existingConfig(project: string | undefined): string {
  const path = project === undefined ? nearestConfig(".") : configAt(project);
  if (!path) throw new Error("There is no tsconfig.json here or above. Run 'npx nocopy init', or pass -p.");
  if (!existsSync(path)) throw new Error(`Cannot find '${path}'.`);
  return path;
}

function refuseErrors(ts: Compiler, [error]: readonly TS.Diagnostic[]): void {
  if (error) throw new UsageError(ts.flattenDiagnosticMessageText(error.messageText, " "));
}

/** As in tsc, a later stage is checked only if the earlier ones pass. */
function check(program: TS.Program | TS.BuilderProgram): readonly TS.Diagnostic[] {
  const { noEmit, declaration, composite } = program.getCompilerOptions();
  const stages = [
    () => program.getSyntacticDiagnostics(),
    () => [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()],
    () => program.getSemanticDiagnostics(),
    () => (noEmit && (declaration || composite) ? program.getDeclarationDiagnostics() : []),
  ];
  return stages.reduce<readonly TS.Diagnostic[]>((found, stage) => (found.length > 0 ? found : stage()), []);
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

function buildProject(path: string, args: readonly string[]): number {
  const ts = loadCompiler(dirname(path));
  const { options, watchOptions, fileNames, errors } = ts.parseCommandLine(args);
  refuseErrors(ts, errors);
  if (fileNames.length > 0)
    throw new UsageError(
      `'${fileNames[0]}' is no option. List files in tsconfig.json, and name a project with -p.`,
    );
  const unsupported = UNSUPPORTED.find((name) => options[name]);
  if (unsupported) throw new UsageError(`'--${unsupported}' builds nothing. Run it with tsc.`);
  for (const name of PATH_OPTIONS) {
    if (typeof options[name] === "string") options[name] = resolve(options[name]).replaceAll("\\", "/");
  }

  const config = parseConfig(ts, path, options);
  const builder = new Builder(ts, config.options.pretty);
  // A config that only lists projects has nothing else to build.
  if (config.fileNames.length === 0 && config.projectReferences?.length) return buildProjects([path], args);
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

function buildProjects(paths: readonly string[], args: readonly string[]): number {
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

export function buildCommand(args: string[]): number {
  const [project, rest] = splitProject(args);
  const others = rest.filter((arg) => arg !== "-b" && arg !== "--build");
  if (others.length === rest.length) return buildProject(existingConfig(project), rest);
  return buildProjects(project === undefined ? [] : [existingConfig(project)], others);
}
