// One plugin may serve several of Vite's environments, and their conditions may lead to different layouts.
import type { BundlerOptions } from "./options.js";
import { Session } from "./session.js";

export interface Config {
  readonly isProduction: boolean;
  readonly resolve: { readonly conditions: readonly string[] };
}

export interface Environment {
  readonly config: Config;
}

export class Sessions {
  private readonly byConditions = new Map<string, Session>();

  constructor(private readonly options: BundlerOptions | undefined) {}

  all(): Session[] {
    return [...this.byConditions.values()];
  }

  of({ config }: Environment): Session {
    const mode = config.isProduction ? "production" : "development";
    const names = config.resolve.conditions.map((name) => (name === "development|production" ? mode : name));
    const key = names.join();
    let session = this.byConditions.get(key);
    if (!session) {
      session = new Session(this.options, true, (name) => names.includes(name), true);
      this.byConditions.set(key, session);
    }
    return session;
  }
}

/** Before version 6 Vite has no environments, and adds these conditions to the configured ones. */
export function impliedEnvironment({ isProduction, resolve }: Config, isServer: boolean): Environment {
  const implied = ["module", "development|production", isServer ? "node" : "browser"];
  return { config: { isProduction, resolve: { conditions: [...resolve.conditions, ...implied] } } };
}
