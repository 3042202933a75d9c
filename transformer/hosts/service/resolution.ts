// Resolves imports under a host's conditions.
import { followsNode, type Compiler, type TS } from "../../compiler.js";
import { isInstalled } from "../internals.js";
import { isMode, manifestForRunning, manifestForTypes, type Holds } from "./manifest.js";
import type { Target } from "./options.js";

function conditionsOf(ts: Compiler, own: TS.CompilerOptions, { conditions }: Target): Holds {
  const isCustom: Holds = (name) => own.customConditions?.includes(name) ?? false;
  if (conditions) return (name) => conditions(name) ?? isCustom(name);
  const isNode = followsNode(ts, own.module);
  return (name) => isCustom(name) || (name === "node" && isNode);
}

function readerOf(ts: Compiler, rewrite: (text: string) => string): (path: string) => string | undefined {
  return (path) => {
    const text = ts.sys.readFile(path);
    return text !== undefined && path.endsWith("/package.json") ? rewrite(text) : text;
  };
}

/** The `readFile` of a compiler host whose types come from the modules that will run. */
export function readerForTypes(
  ts: Compiler,
  own: TS.CompilerOptions,
  target: Target,
): (path: string) => string | undefined {
  const holds = conditionsOf(ts, own, target);
  const mode = target.module === "commonjs" ? "require" : undefined;
  return readerOf(ts, (text) => manifestForTypes(text, holds, mode));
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
    const host = { ...ts.sys, readFile: readerOf(ts, (text) => manifestForRunning(text, all)) };
    return ts.resolveModuleName(specifier, importer, options, host).resolvedModule;
  };
  const holds = conditionsOf(ts, options, target);
  const custom = options.customConditions;
  // A custom condition often leads to the source of a target that has not been built.
  const found = under(holds) ?? (custom && under((name) => custom.includes(name) || holds(name)));
  const { Ts, Tsx, Mts, Cts } = ts.Extension;
  const isSource = found && [Ts, Tsx, Mts, Cts].includes(found.extension as TS.Extension);
  return isSource && !isInstalled(found) ? found.resolvedFileName : undefined;
}
