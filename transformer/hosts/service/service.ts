// One project, kept up to date for a host that asks for files one by one.
import type { Compiler, TS } from "../../compiler.js";
import { Project, type PluginOptions } from "../../project.js";
import { parseUsableConfig, pluginOptionsOf } from "../config.js";
import { failure } from "../failure.js";
import { formatDiagnostics } from "../format.js";
import { basesOf } from "../internals.js";
import { libraryRefusal } from "../standard-library.js";
import { isWatched } from "../type-inputs.js";
import { serviceOptions, type Target } from "./options.js";
import { readerForTypes, resolveSource } from "./resolution.js";

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

export interface Output {
  readonly code: string;
  readonly map: SourceMap;
}

/** A file and the project that it belongs to. Both hold until the service is next refreshed or asked. */
export interface Opened {
  readonly project: Project;
  readonly file: TS.SourceFile;
}

const withoutBom = (text: string): string => text.replace(/^\uFEFF/, "");

export class Service {
  private project: Project | undefined;
  private config: TS.ParsedCommandLine | undefined;
  private parsedWith = "";
  private readonly parsed = new Map<string, TS.SourceFile>();
  /** Files that the host asked for and the config does not include. */
  private readonly extraRoots = new Set<string>();
  /** Text that an earlier plugin has changed, and the text on disk that it stands for. */
  private readonly overlays = new Map<string, { text: string; onDisk: string | undefined }>();
  /** What each watched file held when it was first read since the last refresh. */
  private readonly firstRead = new Map<string, string | undefined>();

  constructor(
    readonly ts: Compiler,
    private readonly configPath: string | undefined,
    private readonly target: Target,
    private readonly overrides: PluginOptions,
  ) {}

  /** Makes the next request look at the disk again. */
  refresh(): void {
    this.project = this.config = undefined;
    this.firstRead.clear();
  }

  /** The files that have changed since they were read for the current build. */
  editedFiles(): string[] {
    return [...this.firstRead]
      .filter(([path, text]) => this.ts.sys.readFile(path) !== text)
      .map(([path]) => path);
  }

  /** `text` is the file as the host has it. */
  open(path: string, text?: string): Opened {
    const given = text === undefined ? undefined : withoutBom(text);
    const { program } = this.current();
    const file = program.getSourceFile(path);
    // The compiler does not emit what it reached only through node_modules.
    if (!file || program.isSourceFileFromExternalLibrary(file)) {
      this.extraRoots.add(path);
      this.project = undefined;
    }
    if (given !== undefined && given !== file?.text) {
      this.overlays.set(path, { text: given, onDisk: this.ts.sys.readFile(path) });
      this.project = undefined;
    }
    const project = this.current();
    const opened = project.program.getSourceFile(path);
    if (!opened) throw failure(`Cannot read '${path}' as a TypeScript file.`);
    const refusal = libraryRefusal(project);
    if (refusal) throw failure(refusal);
    return { project, file: opened };
  }

  /** Throws the file's syntax and layout errors. Type errors are for tsc to report. */
  check({ project, file }: Opened): void {
    const syntax = project.program.getSyntacticDiagnostics(file);
    const errors = syntax.length > 0 ? syntax : project.diagnostics(file);
    if (errors.length > 0) throw failure(formatDiagnostics(this.ts, errors));
  }

  emit(opened: Opened): Output {
    this.check(opened);
    const { project, file } = opened;
    const written: { code?: string; map?: string } = {};
    const write = (name: string, text: string): void => {
      written[name.endsWith(".map") ? "map" : "code"] = text;
    };
    project.program.emit(file, write, undefined, false, { before: [project.transformer] });
    if (written.code === undefined || written.map === undefined)
      throw failure(`TypeScript emits nothing for '${file.fileName}'.`);
    return {
      code: written.code.replace(/\/\/# sourceMappingURL=.*\s*$/, ""),
      map: { ...(JSON.parse(written.map) as SourceMap), sources: [file.fileName] },
    };
  }

  /** The TypeScript source that an import names, if it names one. */
  resolve(specifier: string, importer: string): string | undefined {
    const options = serviceOptions(this.ts, this.settings().options, this.target);
    return resolveSource(this.ts, options, this.target, specifier, importer);
  }

  /** The files whose edits may change a layout. */
  inputs(): string[] {
    const { program } = this.current();
    return program
      .getSourceFiles()
      .filter((file) => !program.isSourceFileDefaultLibrary(file) && isWatched(file.fileName))
      .map((file) => file.fileName)
      .concat(this.configFiles());
  }

  /** The tsconfig and its bases. */
  configFiles(): string[] {
    return this.configPath ? [this.configPath, ...basesOf(this.settings().options).filter(isWatched)] : [];
  }

  settings(): TS.ParsedCommandLine {
    return (this.config ??= this.configPath
      ? parseUsableConfig(this.ts, this.configPath)
      : { options: { strict: true }, fileNames: [], errors: [] });
  }

  private current(): Project {
    if (this.project) return this.project;
    const { ts } = this;
    const config = this.settings();
    const options = serviceOptions(ts, config.options, this.target);
    // A file is parsed and bound for one set of options.
    const key = JSON.stringify(options, (name, value: unknown) =>
      name === "configFile" ? undefined : value,
    );
    if (key !== this.parsedWith) this.parsed.clear();
    this.parsedWith = key;
    const host = ts.createCompilerHost(options);
    host.readFile = readerForTypes(ts, config.options, this.target);
    host.getSourceFile = (name, how) => this.sourceFile(name, how);
    // With no project references, an import of another project's source reads that source, as a bundler does.
    const program = ts.createProgram([...new Set([...config.fileNames, ...this.extraRoots])], options, host);
    const inline = this.overrides.inline ?? pluginOptionsOf(config.options).inline;
    return (this.project = new Project(ts, program, { inline }));
  }

  private sourceFile(
    name: string,
    how: TS.ScriptTarget | TS.CreateSourceFileOptions,
  ): TS.SourceFile | undefined {
    const onDisk = this.ts.sys.readFile(name);
    if (isWatched(name) && !this.firstRead.has(name)) this.firstRead.set(name, onDisk);
    if (this.overlays.get(name)?.onDisk !== onDisk) this.overlays.delete(name);
    const text = this.overlays.get(name)?.text ?? onDisk;
    if (text === undefined) return undefined;
    const known = this.parsed.get(name);
    if (known?.text === text) return known;
    const file = this.ts.createSourceFile(name, text, how);
    this.parsed.set(name, file);
    return file;
  }
}
