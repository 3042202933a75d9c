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

/** The value that a config gets from its bases. Lists are not merged: the last base that has one wins. */
export function inheritedOption(
  config: ConfigFile,
  option: string,
  children: readonly string[] = [],
): unknown {
  if (children.includes(config.path)) throw unusable(config.path, "it extends itself");
  const bases = member(config.root, "extends");
  let value: unknown;
  for (const name of [bases ? (getNodeValue(bases) as unknown) : []].flat()) {
    const path = candidatesFor(String(name), dirname(config.path)).find(isFile);
    if (!path) throw unusable(config.path, `it extends '${String(name)}', which was not found`);
    const found = optionOf(readConfigFile(path), option, [...children, config.path]);
    if (found !== undefined) value = found;
  }
  return value;
}

function optionOf(config: ConfigFile, option: string, children?: readonly string[]): unknown {
  const own = member(member(config.root, "compilerOptions"), option);
  return own ? getNodeValue(own) : inheritedOption(config, option, children);
}

export function emitsJavaScript(config: ConfigFile): boolean {
  try {
    return !["noEmit", "emitDeclarationOnly"].some((option) => optionOf(config, option) === true);
  } catch {
    // A base may not be installed yet, which does not keep a config with its own plugins from being edited.
    return true;
  }
}
