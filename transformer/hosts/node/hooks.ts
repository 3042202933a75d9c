// Node's module hooks. They never await, so they serve both `module.register` and `module.registerHooks`.
import type { LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { SOURCE_FILE } from "../service/workspace.js";
import { compile, formatOf, resolveSource } from "./sources.js";

let entry: string | undefined;

function pathOf(url: string | undefined): string {
  return url?.startsWith("file:") ? fileURLToPath(url) : "";
}

export const resolve: ResolveHook = (specifier, context, next) => {
  // Some releases give `require` a Set of conditions.
  const format = [...context.conditions].includes("require") ? "commonjs" : "module";
  const source = resolveSource(specifier, pathOf(context.parentURL), format);
  if (source) return { url: pathToFileURL(source).href, shortCircuit: true };
  if (context.parentURL === undefined) entry ??= specifier;
  return next(specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  const path = pathOf(url);
  if (!SOURCE_FILE.test(path)) return next(url, context);
  const format = formatOf(path);
  return { format, source: compile(path, format), shortCircuit: true };
};

/**
 * For `module.register`. CommonJS whose source comes from a hook gets a reduced `require`, so the entry is left to
 * the CommonJS loader. A file that an ES module imports needs its source here, for the names of its exports.
 */
export const loadOffThread: LoadHook = (url, context, next) => {
  const path = pathOf(url);
  const isLeft = url === entry && SOURCE_FILE.test(path) && formatOf(path) === "commonjs";
  return isLeft ? { format: "commonjs", shortCircuit: true } : load(url, context, next);
};
