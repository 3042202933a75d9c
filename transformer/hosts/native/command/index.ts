// `nocopy build` on TypeScript 7. Its API has no builder, so every build checks all files; what has not changed is
// not written again.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import type { TS } from "../../../compiler.js";
import { onlyListsProjects } from "../../build-rules.js";
import type { Reporter } from "../../reporter.js";
import { Texts } from "../../service/texts.js";
import type { NativeBackEnd } from "../back-end.js";
import { parseNativeConfig, type NativeConfig } from "../config.js";
import { inBuildOrder } from "./order.js";
import { buildProject, type Built } from "./project.js";

export interface Request {
  readonly projects: readonly string[];
  /** Whether the projects that they reference are built too. */
  readonly isSolution: boolean;
  /** From the command line, with the flags of `--build`. */
  readonly overrides: TS.CompilerOptions;
}

export interface Outcome {
  readonly errors: number;
  /** The folders of the configs, and every file that was read. */
  readonly watched: readonly string[];
  readonly outputs: readonly string[];
  /** Whether another build would see anything else. */
  isOutdated(): boolean;
}

function write(outputs: Built["outputs"], { force, listEmittedFiles }: TS.CompilerOptions): void {
  for (const folder of new Set([...outputs.keys()].map(dirname))) mkdirSync(folder, { recursive: true });
  for (const [path, text] of outputs) {
    if (!force && existsSync(path) && readFileSync(path, "utf8") === text) continue;
    writeFileSync(path, text);
    if (listEmittedFiles) console.log(`TSFILE: ${path}`);
  }
}

function finish({ outputs, inputs }: Built, options: TS.CompilerOptions): void {
  const { dry, clean, watch, incremental, composite } = options;
  if (dry)
    for (const path of outputs.keys())
      console.log(`Would ${clean ? "delete" : "write"} ${relative("", path)}`);
  else if (clean) for (const path of outputs.keys()) rmSync(path, { force: true });
  else write(outputs, { ...options, force: options.force || !(watch || incremental || composite) });
  if (options.listFiles) for (const path of inputs) console.log(path);
}

export function buildNatively(
  backEnd: NativeBackEnd,
  { projects, isSolution, overrides }: Request,
  reporter: Reporter,
): Outcome {
  const texts = new Texts();
  const parseAll = (): NativeConfig[] =>
    inBuildOrder(projects, (path) => parseNativeConfig(backEnd.connection, path));
  const configs = parseAll();
  const outputs: string[] = [];
  let errors = 0;
  for (const config of isSolution ? configs : configs.slice(-1)) {
    if (onlyListsProjects(config) && config.errors.length === 0) continue;
    const options = {
      ...config.options,
      ...overrides,
      ...(overrides.clean && { noCheck: true, noEmitOnError: false }),
    };
    const name = relative("", config.files[0]);
    if (overrides.verbose) reporter.status(`Building project '${name}'...`);
    reporter.warnOfTransformers(options);
    const others = new Set(configs.flatMap((each) => (each === config ? [] : each.fileNames)));
    for (const path of config.fileNames) others.delete(path);
    const built = buildProject(backEnd, { ...config, options }, others, (path) => texts.read(path));
    finish(built, options);
    for (const path of built.outputs.keys()) outputs.push(path);
    if (overrides.clean) continue;
    const diagnostics = backEnd.ts.sortAndDeduplicateDiagnostics(built.diagnostics as TS.Diagnostic[]);
    diagnostics.forEach(reporter.report);
    errors += diagnostics.filter(({ category }) => category === backEnd.ts.DiagnosticCategory.Error).length;
    if (errors > 0 && overrides.stopBuildOnErrors) break;
  }
  return {
    errors,
    watched: [...configs.flatMap(({ files }) => [dirname(files[0]), ...files]), ...texts.paths()],
    outputs,
    isOutdated: () =>
      texts.editedFiles().length > 0 || JSON.stringify(parseAll()) !== JSON.stringify(configs),
  };
}
