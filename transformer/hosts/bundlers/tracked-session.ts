// A session for hosts that ask for files one by one, do not say when a build starts, and keep an output for as long
// as the files that they were told of stay the same.
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { configAt, nearestConfig } from "../config.js";
import type { Output } from "../output.js";
import type { Conditions } from "../service/options.js";
import type { Opened, Service } from "../service/service.js";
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

interface Attempt extends Outcome {
  /** The inputs' folders, and all the folders in them. */
  readonly within: readonly string[];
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

/** A result that depends on every file, and on those that are yet to be written. */
function fromAll({ common, sources, folders }: Survey, result: Omit<Outcome, "inputs">): Attempt {
  const inputs = { files: [...sources, ...common], folders: [...folders.keys()] };
  return { ...result, inputs, within: [...folders.values()].flat() };
}

export class TrackedSession {
  private static readonly all = new Map<string, TrackedSession>();

  private readonly session: Session;
  private readonly surveys = new Map<Service, Survey & Pick<Opened, "project">>();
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
      const { within, ...outcome } = this.attempt(path, text);
      follow(outcome.inputs);
      const paths = [...outcome.inputs.files, ...within];
      const isStale = this.missedEdit || paths.some((each) => this.hasChanged(each));
      if (isStale) this.refresh();
      if (!isStale || attempt === MAX_ATTEMPTS) return outcome;
    }
  }

  private refresh(): void {
    this.session.refresh();
    this.surveys.clear();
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

  private attempt(path: string, text: string | undefined): Attempt {
    const { tsconfig } = this.options ?? {};
    const nearest = tsconfig === undefined ? nearestConfig(dirname(path)) : configAt(tsconfig);
    let survey: Survey = { common: nearest ? [normalized(nearest)] : [], sources: [], folders: new Map() };
    try {
      this.note(survey.common);
      const service = this.session.workspace.serviceFor(path);
      const configs = [...new Set([...survey.common, ...service.configFiles().map(normalized)])];
      survey = { ...survey, common: configs };
      this.note(configs);
      const surveyNow = (opened: Opened): Survey =>
        this.surveyOf(service, opened, configs, dirname(configs[0] ?? path));
      survey = surveyNow(this.session.open(path, undefined, ignore));
      const output = this.session.compile(path, text, ignore);
      // An earlier loader may have added imports to the text.
      const opened = this.session.open(path, undefined, ignore);
      survey = surveyNow(opened);
      const files = outputInputs(opened.project, opened.file);
      if (files.length >= survey.sources.length) return fromAll(survey, { output });
      return { output, inputs: { files: [...files, ...survey.common], folders: [] }, within: [] };
    } catch (error) {
      // Any edit may be the one that mends it.
      return fromAll(survey, { error: error as Error });
    }
  }

  private surveyOf(service: Service, { project }: Opened, configs: readonly string[], root: string): Survey {
    const known = this.surveys.get(service);
    if (known?.project === project) return known;
    const sources = service.inputs().filter((each) => !configs.includes(normalized(each)));
    // Text from an earlier loader gives a new project, but seldom new files.
    const hasSameFiles = known?.sources.join() === sources.join();
    const survey = known && hasSameFiles ? known : this.survey(service, sources, configs, root);
    this.surveys.set(service, { ...survey, project });
    return survey;
  }

  private survey(
    service: Service,
    sources: readonly string[],
    configs: readonly string[],
    root: string,
  ): Survey {
    const common = [...configs, ...manifestsOf(root)];
    const folders = sourceFolders(root, sources);
    this.note([...common, ...sources, ...[...folders.values()].flat()]);
    // The files were read before their signatures were taken.
    this.missedEdit ||= service.editedFiles().length > 0;
    return { common, sources, folders };
  }
}
