// What a project's package.json says about how it is built.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { getNodeValue } from "jsonc-parser";
import { member, readConfigFile } from "./config-file.js";

export interface Manifest {
  readonly folder: string;
  /** The packages in `dependencies` and `devDependencies`. */
  readonly direct: ReadonlySet<string>;
  /** Those, and the peers, among which Bun's template lists TypeScript. */
  readonly declared: ReadonlySet<string>;
  readonly scripts: ReadonlyMap<string, string>;
  /** The file that the program probably starts in. */
  readonly entry: string;
}

const ENTRIES = ["src/main.ts", "src/index.ts", "main.ts", "index.ts"];

export function readManifest(folder: string): Manifest {
  const path = join(folder, "package.json");
  const root = existsSync(path) ? readConfigFile(path).root : undefined;
  const strings = (name: string): [string, string][] => {
    const section = member(root, name);
    const entries = section?.type === "object" ? Object.entries(getNodeValue(section) as object) : [];
    return entries.filter((entry): entry is [string, string] => typeof entry[1] === "string");
  };
  const namesIn = (...sections: string[]): string[] => sections.flatMap(strings).map(([name]) => name);
  const direct = namesIn("dependencies", "devDependencies");
  const stated = ["module", "main"].map((name) => String(member(root, name)?.value));
  const isEntry = (name: string): boolean =>
    /^[\w./-]+\.[cm]?tsx?$/.test(name) && existsSync(join(folder, name));
  return {
    folder,
    direct: new Set(direct),
    declared: new Set([...direct, ...namesIn("peerDependencies")]),
    scripts: new Map(strings("scripts")),
    entry: [...stated, ...ENTRIES].find(isEntry) ?? ENTRIES[0],
  };
}

/** Words that only say how to start the program after them. */
const LAUNCHER = /^(?:\w+=\S*|-\S*|npx|bunx|pnpm|yarn|exec|cross-env|env)$/;

/** The commands of a script, each from its program's name on. Those in quotes count, as `concurrently` takes them. */
function commandsIn(script: string): string[] {
  return script.split(/[&|;"']+/).map((command) => {
    const words = command.trim().split(/\s+/);
    return words.slice(words.findIndex((word) => !LAUNCHER.test(word))).join(" ");
  });
}

/** The names of the scripts that have a command like this. */
export function scriptsRunning({ scripts }: Manifest, command: RegExp): string[] {
  return [...scripts]
    .filter(([, script]) => commandsIn(script).some((each) => command.test(each)))
    .map(([name]) => name);
}
