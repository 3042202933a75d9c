// Gives each file the service of the project that it belongs to.
import { existsSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import type { PluginOptions } from "../../project.js";
import { configAt, nearestConfig } from "../config.js";
import { failure } from "../failure.js";
import { loadBackEnd } from "../load-back-end.js";
import type { Target } from "./options.js";
import { Service } from "./service.js";

/** Declaration files are not code. */
export const SOURCE_FILE = /(?<!\.d)\.(?:[cm]?ts|tsx)$/;

/** A path as the compiler spells it. */
export function normalized(path: string): string {
  return resolve(path).replaceAll(sep, "/");
}

export class Workspace {
  private readonly byConfig = new Map<string | undefined, Service>();
  private readonly byFile = new Map<string, Service>();

  constructor(
    private readonly target: Target,
    private readonly options: PluginOptions & { readonly tsconfig?: string } = {},
  ) {}

  refresh(): void {
    this.byFile.clear();
    for (const service of this.byConfig.values()) service.refresh();
  }

  /** The files that have changed since they were read for the current build. */
  editedFiles(): string[] {
    return [...this.byConfig.values()].flatMap((service) => service.editedFiles());
  }

  serviceFor(path: string): Service {
    const known = this.byFile.get(path);
    if (known) return known;
    const { tsconfig } = this.options;
    const config = tsconfig === undefined ? nearestConfig(dirname(path)) : configAt(tsconfig);
    if (config && !existsSync(config)) throw failure(`nocopy cannot find the tsconfig '${config}'.`);
    const nearest = this.serviceAt(config, dirname(path));
    const service = this.ownerOf(path, nearest, new Set()) ?? nearest;
    this.byFile.set(path, service);
    return service;
  }

  private serviceAt(config: string | undefined, folder: string): Service {
    let service = this.byConfig.get(config);
    if (!service) {
      const backEnd = loadBackEnd(config ? dirname(config) : folder);
      this.byConfig.set(config, (service = new Service(backEnd, config, this.target, this.options)));
    }
    return service;
  }

  /** A tsconfig.json may only list others, as those of Vite's templates do. */
  private ownerOf(path: string, service: Service, seen: Set<Service>): Service | undefined {
    if (seen.has(service)) return undefined;
    seen.add(service);
    const { fileNames, references } = service.settings();
    if (fileNames.includes(path)) return service;
    for (const config of references.map(configAt).filter(existsSync)) {
      const owner = this.ownerOf(path, this.serviceAt(config, dirname(config)), seen);
      if (owner) return owner;
    }
    return undefined;
  }
}
