// One project, kept up to date for a host that asks for files one by one.
import type { TS } from "../../compiler.js";
import type { PluginOptions, Project } from "../../project.js";
import type { BackEnd, Compiled, Config } from "../back-end.js";
import { pluginOptionsOf } from "../config.js";
import { failure } from "../failure.js";
import { formatDiagnostics } from "../format.js";
import type { Output, SourceMap } from "../output.js";
import { withoutBom } from "../read-text.js";
import { libraryRefusal } from "../standard-library.js";
import { isWatched } from "../type-inputs.js";
import { serviceOptions, type Target } from "./options.js";
import { manifestsForTypes, resolveSource } from "./resolution.js";
import { Texts } from "./texts.js";

/** A file and the project that it belongs to. Both hold until the service is next refreshed or asked. */
export interface Opened {
  readonly project: Project;
  readonly file: TS.SourceFile;
}

export class Service {
  private compiled: Compiled | undefined;
  private isOutdated = true;
  private config: Config | undefined;
  private readonly texts = new Texts();
  /** Files that the host asked for and the config does not include. */
  private readonly extraRoots = new Set<string>();

  constructor(
    readonly backEnd: BackEnd,
    private readonly configPath: string | undefined,
    private readonly target: Target,
    private readonly overrides: PluginOptions,
  ) {}

  /** Makes the next request look at the disk again. */
  refresh(): void {
    this.isOutdated = true;
    this.config = undefined;
    this.texts.refresh();
  }

  /** The files that have changed since they were read for the current build. */
  editedFiles(): string[] {
    return this.texts.editedFiles();
  }

  /** `text` is the file as the host has it. */
  open(path: string, text?: string): Opened {
    const { program } = this.current().project;
    const known = program.getSourceFile(path);
    // The compiler does not emit what it reached only through node_modules.
    if (!known || program.isSourceFileFromExternalLibrary(known)) {
      this.extraRoots.add(path);
      this.isOutdated = true;
    }
    if (text !== undefined && withoutBom(text) !== known?.text) {
      this.texts.overlay(path, withoutBom(text));
      if (!this.isOutdated) this.replace(this.current().afterEdit(path));
    }
    const { project } = this.current();
    const file = project.program.getSourceFile(path);
    if (!file) throw failure(`Cannot read '${path}' as a TypeScript file.`);
    const refusal = libraryRefusal(project);
    if (refusal) throw failure(refusal);
    return { project, file };
  }

  /** Throws the file's syntax and layout errors. Type errors are for tsc to report. */
  check({ project, file }: Opened): void {
    const syntax = project.program.getSyntacticDiagnostics(file);
    const errors = syntax.length > 0 ? syntax : project.diagnostics(file);
    if (errors.length > 0) throw failure(formatDiagnostics(this.backEnd.ts, errors));
  }

  emit(opened: Opened): Output {
    this.check(opened);
    const { project, file } = opened;
    // Most rewritten files only copy an object that may be a view. Those stay the host's to compile.
    const rewritten = this.target.keepsTypes && !project.hasCalls(file) && this.current().rewriteOnly?.(file);
    if (rewritten) return rewritten;
    const outputs = [...this.current().emit(file)];
    const [code, map] = [false, true].map(
      (isMap) => outputs.find(([name]) => name.endsWith(".map") === isMap)?.[1],
    );
    if (code === undefined || map === undefined)
      throw failure(`TypeScript emits nothing for '${file.fileName}'.`);
    return {
      code: code.replace(/\/\/# sourceMappingURL=.*\s*$/, ""),
      map: { ...(JSON.parse(map) as SourceMap), sources: [file.fileName] },
    };
  }

  /** The TypeScript source that an import names, if it names one. */
  resolve(specifier: string, importer: string): string | undefined {
    const { ts } = this.backEnd;
    return resolveSource(
      ts,
      serviceOptions(ts, this.settings().options, this.target),
      this.target,
      specifier,
      importer,
    );
  }

  /** The files whose edits may change a layout. */
  inputs(): string[] {
    return this.current().project.modules.paths.filter(isWatched).concat(this.configFiles());
  }

  /** The tsconfig and its bases. */
  configFiles(): string[] {
    return this.settings().files.filter((path, i) => i === 0 || isWatched(path));
  }

  settings(): Config {
    return (this.config ??= this.configPath
      ? this.backEnd.parseConfig(this.configPath)
      : { options: { strict: true }, fileNames: [], references: [], files: [] });
  }

  private current(): Compiled {
    if (!this.isOutdated) return this.compiled!;
    const { ts } = this.backEnd;
    const { options, fileNames } = this.settings();
    const readManifest = manifestsForTypes(ts, options, this.target);
    const input = {
      roots: [...new Set([...fileNames, ...this.extraRoots])],
      options: serviceOptions(ts, options, this.target),
      plugin: { inline: this.overrides.inline ?? pluginOptionsOf(options).inline },
      read: (path: string) => (path.endsWith("/package.json") ? readManifest(path) : this.texts.read(path)),
    };
    return this.replace(this.backEnd.createProgram(input, this.compiled));
  }

  private replace(next: Compiled): Compiled {
    this.compiled?.dispose();
    this.isOutdated = false;
    return (this.compiled = next);
  }
}
