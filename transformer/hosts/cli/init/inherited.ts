// Follows `extends`. The compiler cannot be asked, as it may not be installed yet.
import { statSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { getNodeValue } from "jsonc-parser";
import { findPackage } from "../../find-compiler.js";
import { member, readConfigFile, unusable, type ConfigFile } from "./config-file.js";

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

function candidatesFor(name: string, from: string): string[] {
  if (/^\.\.?[\\/]/.test(name) || isAbsolute(name))
    return [resolve(from, name), resolve(from, `${name}.json`)];
  const [, packageName, subpath] = /^((?:@[^/]+\/)?[^/]*)(.*)$/s.exec(name)!;
  const folder = findPackage(packageName, from)?.folder;
  if (!folder) return [];
  const field: unknown = member(readConfigFile(join(folder, "package.json")).root, "tsconfig")?.value;
  const base = join(folder, subpath || (typeof field === "string" ? field : "tsconfig.json"));
  const direct = [base, `${base}.json`, join(base, "tsconfig.json")];
  try {
    // A package's `exports` may lead anywhere.
    const exported = require.resolve(name, { paths: [from] });
    return exported.endsWith(".json") ? [exported, ...direct] : direct;
  } catch {
    return direct;
  }
}

/** The `plugins` that a config gets from its bases. They are not merged: the last base that has any wins. */
export function inheritedPlugins(config: ConfigFile, children: readonly string[] = []): unknown {
  if (children.includes(config.path)) throw unusable(config.path, "it extends itself");
  const bases = member(config.root, "extends");
  let plugins: unknown;
  for (const name of [bases ? (getNodeValue(bases) as unknown) : []].flat()) {
    const path = candidatesFor(String(name), dirname(config.path)).find(isFile);
    if (!path) throw unusable(config.path, `it extends '${String(name)}', which was not found`);
    const base = readConfigFile(path);
    const own = member(member(base.root, "compilerOptions"), "plugins");
    const found: unknown = own ? getNodeValue(own) : inheritedPlugins(base, [...children, config.path]);
    if (found !== undefined) plugins = found;
  }
  return plugins;
}
