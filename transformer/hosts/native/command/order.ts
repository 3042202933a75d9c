// The projects of a `--build`, each after those that it references.
import { relative } from "node:path";
import { configAt } from "../../config.js";
import { failure } from "../../failure.js";
import type { NativeConfig } from "../config.js";

export function inBuildOrder(
  paths: readonly string[],
  parse: (path: string) => NativeConfig,
): NativeConfig[] {
  const done = new Map<string, NativeConfig>();
  const visit = (path: string, trail: readonly string[]): void => {
    if (trail.includes(path))
      throw failure(
        `Project references form a cycle: ${[...trail, path].map((each) => relative("", each)).join(" -> ")}.`,
      );
    if (done.has(path)) return;
    const config = parse(path);
    for (const reference of config.projectReferences ?? []) visit(configAt(reference.path), [...trail, path]);
    done.set(path, config);
  };
  for (const path of paths) visit(path, []);
  return [...done.values()];
}
