// A session for hosts that ask for files one by one, do not say when a build starts, and keep an output for as long
// as the files that they were told of stay the same.
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { configAt, nearestConfig } from "../config.js";
import type { Conditions } from "../service/options.js";
import type { Opened, Output, Service } from "../service/service.js";
import { normalized } from "../service/workspace.js";
import { outputInputs } from "../type-inputs.js";
import { manifestsOf } from "./manifests.js";
import type { BundlerOptions } from "./options.js";
import { Session } from "./session.js";
import { sourceFolders } from "./source-folders.js";

/** What an output was made from. */
export interface Inputs {
  readonly files: readonly string[];
  /** Folders in which a new file would count too. They hold some of `files`. */
  readonly folders: readonly string[];
}

/** With no output and no error, the file is left to the host. */
export interface Outcome {
  readonly output?: Output;
  readonly error?: Error;
  readonly inputs: Inputs;
}

/** One program's files. */
interface Survey {
  /** The configs and manifests, which every output depends on. */
  readonly common: readonly string[];
  readonly sources: readonly string[];
  readonly folders: ReadonlyMap<string, readonly string[]>;
}

/** Files that keep changing are the host's to follow: it was told of them. */
const MAX_ATTEMPTS = 3;

const ignore = (): void => {};

function signatureOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return "";
  }
}

export class TrackedSession {
  private static readonly all = new Map<string, TrackedSession>();

  private readonly session: Session;
  private readonly surveys = new WeakMap<Opened["project"], Survey>();
  /** How each file and folder was when it was first looked at since the last refresh. */
  private readonly signatures = new Map<string, string>();
  private missedEdit = false;

  /** A session outlives a build, so that the next one parses only what has changed. */
  static of(
    options: BundlerOptions | undefined,
    knowsTypeScript: boolean,
    names: readonly string[],
  ): TrackedSession {
    const tsconfig = options?.tsconfig === undefined ? undefined : configAt(options.tsconfig);
    const own = { tsconfig, inline: options?.inline };
    const key = JSON.stringify([own, knowsTypeScript, names]);
    if (!this.all.has(key))
      this.all.set(key, new TrackedSession(own, knowsTypeScript, (name) => names.includes(name)));
    return this.all.get(key)!;
  }

  constructor(
    private readonly options: BundlerOptions | undefined,
    knowsTypeScript: boolean,
    conditions: Conditions,
  ) {
    this.session = new Session(options, knowsTypeScript, conditions);
  }

  /**
   * Compiles a file as the disk is now: the program is made anew if any of the file's inputs has changed. `follow`
   * gets the inputs before they are checked, so that no edit falls between the check and a watch.
   */
  compile(path: string, text: string | undefined, follow: (inputs: Inputs) => void = ignore): Outcome {
    if (this.hasChanged(path)) this.refresh();
    for (let attempt = 1; ; attempt++) {
      const { outcome, folders } = this.attempt(path, text);
      follow(outcome.inputs);
      const paths = [...outcome.inputs.files, ...folders];
      const isStale = this.missedEdit || paths.some((each) => this.hasChanged(each));
      if (isStale) this.refresh();
      if (!isStale || attempt === MAX_ATTEMPTS) return outcome;
    }
  }

  private refresh(): void {
    this.session.refresh();
    this.signatures.clear();
    this.missedEdit = false;
  }

  private note(paths: readonly string[]): void {
    for (const path of paths) if (!this.signatures.has(path)) this.signatures.set(path, signatureOf(path));
  }

  private hasChanged(path: string): boolean {
    const known = this.signatures.get(path);
    return known !== undefined && known !== signatureOf(path);
  }

  /** `folders` has those of the inputs, and all within them. */
  private attempt(path: string, text: string | undefined): { outcome: Outcome; folders: readonly string[] } {
    const { tsconfig } = this.options ?? {};
    const config = tsconfig === undefined ? nearestConfig(dirname(path)) : configAt(tsconfig);
    let common = config ? [normalized(config)] : [];
    let survey: Survey | undefined;
    const withAll = (result: Omit<Outcome, "inputs">): ReturnType<TrackedSession["attempt"]> => {
      const { sources = [], folders = new Map<string, string[]>() } = survey ?? {};
      const inputs = { files: [...sources, ...(survey?.common ?? common)], folders: [...folders.keys()] };
      return { outcome: { ...result, inputs }, folders: [...folders.values()].flat() };
    };
    try {
      this.note(common);
      const service = this.session.workspace.serviceFor(path);
      common = [...new Set([...common, ...service.configFiles().map(normalized)])];
      this.note(common);
      const opened = this.session.open(path, text, ignore);
      survey = this.surveyOf(service, opened, dirname(common[0] ?? path), common);
      const output = this.session.compile(path, text, ignore);
      const files = outputInputs(opened.project, opened.file);
      if (files.length >= survey.sources.length) return withAll({ output });
      return {
        outcome: { output, inputs: { files: [...files, ...survey.common], folders: [] } },
        folders: [],
      };
    } catch (error) {
      // Any edit may be the one that mends it.
      return withAll({ error: error as Error });
    }
  }

  private surveyOf(service: Service, { project }: Opened, root: string, configs: readonly string[]): Survey {
    const known = this.surveys.get(project);
    if (known) return known;
    const sources = service.inputs().filter((each) => !configs.includes(normalized(each)));
    const survey = {
      common: [...configs, ...manifestsOf(root)],
      sources,
      folders: sourceFolders(root, sources),
    };
    this.surveys.set(project, survey);
    this.note([...survey.common, ...sources, ...[...survey.folders.values()].flat()]);
    // The files were read before their signatures were taken.
    this.missedEdit ||= service.editedFiles().length > 0;
    return survey;
  }
}
