// Resolves imports under a host's conditions.
import { followsNode, type Compiler, type TS } from "../../compiler.js";
import { isInstalled } from "../internals.js";
import { readText } from "../read-text.js";
import { isMode, manifestForRunning, manifestForTypes, type Holds } from "./manifest.js";
import type { Target } from "./options.js";

function conditionsOf(ts: Compiler, own: TS.CompilerOptions, { conditions }: Target): Holds {
  const isCustom: Holds = (name) => own.customConditions?.includes(name) ?? false;
  if (conditions) return (name) => conditions(name) ?? isCustom(name);
  const isNode = followsNode(ts, own.module);
  return (name) => isCustom(name) || (name === "node" && isNode);
}

function readerOf(rewrite: (text: string) => string): (path: string) => string | undefined {
  return (path) => {
    const text = readText(path);
    return text !== undefined && path.endsWith("/package.json") ? rewrite(text) : text;
  };
}

/** Reads each package.json so that types come from the modules that will run. */
export function manifestsForTypes(
  ts: Compiler,
  own: TS.CompilerOptions,
  target: Target,
): (path: string) => string | undefined {
  const holds = conditionsOf(ts, own, target);
  const mode = target.module === "commonjs" ? "require" : undefined;
  return readerOf((text) => manifestForTypes(text, holds, mode));
}

/** The TypeScript source that the host means by an import, if it means one. */
export function resolveSource(
  ts: Compiler,
  options: TS.CompilerOptions,
  target: Target,
  specifier: string,
  importer: string,
): string | undefined {
  const mode = target.module === "commonjs" ? "require" : "import";
  const under = (holds: Holds): TS.ResolvedModuleFull | undefined => {
    const all: Holds = (name) => (isMode(name) ? name === mode : holds(name));
    const host = { ...ts.sys, readFile: readerOf((text) => manifestForRunning(text, all)) };
    return ts.resolveModuleName(specifier, importer, options, host).resolvedModule;
  };
  const holds = conditionsOf(ts, options, target);
  const custom = options.customConditions;
  // A custom condition often leads to the source of a target that has not been built.
  const found = under(holds) ?? (custom && under((name) => custom.includes(name) || holds(name)));
  const isSource = found && [".ts", ".tsx", ".mts", ".cts"].includes(found.extension);
  return isSource && !isInstalled(found) ? found.resolvedFileName : undefined;
}
