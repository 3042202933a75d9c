// What one bundler plugin knows across the builds of a watch.
import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { stampOf } from "../program.js";
import type { Output } from "../output.js";
import type { Conditions } from "../service/options.js";
import type { Opened, Service } from "../service/service.js";
import { normalized, SOURCE_FILE, Workspace } from "../service/workspace.js";
import { isHarmlessEdit } from "./harmless-edits.js";
import type { BundlerOptions } from "./options.js";

/** With these Vite serves a file as an asset, and loads a stub in its place. */
const ASSET_QUERY = /[?&](?:raw|url|worker|sharedworker)(?:&|$)/;

/** The path of a module that is a TypeScript file on disk. */
export function sourcePath(id: string): string | undefined {
  const [path] = id.split("?");
  const isSource = SOURCE_FILE.test(path) && isAbsolute(path) && !ASSET_QUERY.test(id) && existsSync(path);
  return isSource ? normalized(path) : undefined;
}

export class Session {
  readonly workspace: Workspace;
  /** For each file that was handed out, the stamp that it had then. */
  private readonly served = new Map<string, string>();
  private readonly watched = new Set<string>();
  private readonly watchedPrograms = new Map<Service, unknown>();

  constructor(
    options: BundlerOptions | undefined,
    /** Whether the bundler compiles TypeScript itself, so that files without layouts can be left to it. */
    private readonly knowsTypeScript: boolean,
    conditions: Conditions,
    keepsTypes = false,
  ) {
    this.workspace = new Workspace(
      { module: "esm", keepsJsx: knowsTypeScript, keepsTypes, conditions },
      options,
    );
  }

  /** To be called when any file may have changed. */
  refresh(): void {
    this.workspace.refresh();
    this.watched.clear();
    this.watchedPrograms.clear();
  }

  /** Opens a file, and has the bundler watch those that it never loads, as they hold only types. */
  open(path: string, text: string | undefined, watch: (path: string) => void): Opened {
    const service = this.workspace.serviceFor(path);
    const opened = service.open(path, text);
    if (this.watchedPrograms.get(service) !== opened.project) {
      this.watchedPrograms.set(service, opened.project);
      for (const input of service.inputs()) {
        if (!this.watched.has(input)) watch(input);
        this.watched.add(input);
      }
    }
    return opened;
  }

  compile(path: string, text: string | undefined, watch: (path: string) => void): Output | undefined {
    if (this.knowsTypeScript && text !== undefined && this.leavesAlone(path, watch)) {
      if (isHarmlessEdit(this.open(path, undefined, watch).file.text, text)) return undefined;
    }
    const opened = this.open(path, text, watch);
    const stamp = stampOf(opened.project, opened.file);
    this.served.set(path, stamp);
    return stamp || !this.knowsTypeScript ? this.workspace.serviceFor(path).emit(opened) : undefined;
  }

  /** A file's stamp as it is now. One that cannot be opened gets a stamp of its own, and fails when compiled. */
  stamp(path: string, watch: (path: string) => void): string {
    try {
      const { project, file } = this.open(path, undefined, watch);
      return stampOf(project, file);
    } catch {
      return "unreadable";
    }
  }

  /** Whether nocopy leaves a file to the bundler. It counts as handed out, as the answer may go stale too. */
  leavesAlone(path: string, watch: (path: string) => void): boolean {
    const stamp = this.stamp(path, watch);
    this.served.set(path, stamp);
    return stamp === "";
  }

  /** Whether a file would now come out differently from when it was handed out. */
  isStale(path: string, watch: (path: string) => void): boolean {
    return this.served.get(path) !== this.stamp(path, watch);
  }

  /** Gives each stale file once, and then not until it has been handed out again. */
  takeStaleFiles(watch: (path: string) => void): string[] {
    const stale = [...this.served.keys()].filter((path) => existsSync(path) && this.isStale(path, watch));
    for (const path of stale) this.served.delete(path);
    return stale;
  }
}
