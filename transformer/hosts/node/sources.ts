// TypeScript files as Node runs them.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { followsNode } from "../../compiler.js";
import { nearestPackage } from "../nearest.js";
import { readText } from "../read-text.js";
import { normalized, SOURCE_FILE, Workspace } from "../service/workspace.js";
import { CONDITIONS } from "./conditions.js";
import { openWatched } from "./watch.js";

export type Format = "module" | "commonjs";

const conditions = (name: string): boolean => CONDITIONS.includes(name);

const workspaces: Record<Format, Workspace> = {
  module: new Workspace({ module: "esm", keepsJsx: false, conditions }),
  commonjs: new Workspace({ module: "commonjs", keepsJsx: false, conditions }),
};

function packageType(folder: string): unknown {
  const home = nearestPackage(folder);
  if (!home) return undefined;
  const text = readFileSync(join(home, "package.json"), "utf8");
  return (JSON.parse(text.trimStart()) as { type?: unknown }).type;
}

/** By Node's rules. Where package.json is silent, a project that compiles to CommonJS is that; or syntax decides. */
export function formatOf(path: string): Format {
  if (/\.[cm]ts$/.test(path)) return path.endsWith(".mts") ? "module" : "commonjs";
  const type = packageType(dirname(path));
  if (type === "module" || type === "commonjs") return type;
  const service = workspaces.module.serviceFor(normalized(path));
  const { backEnd } = service;
  const { ts } = backEnd;
  const { module } = service.settings().options;
  if (module === ts.ModuleKind.CommonJS || followsNode(ts, module)) return "commonjs";
  const isRequired = (node: Parameters<typeof ts.isImportEqualsDeclaration>[0]): boolean =>
    ts.isImportEqualsDeclaration(node) || (ts.isExportAssignment(node) && node.isExportEquals === true);
  return backEnd.withSyntaxOf(path, readText(path) ?? "", (file) =>
    ts.isExternalModule(file) && !file.statements.some(isRequired) ? "module" : "commonjs",
  );
}

/** The source that a TypeScript file means by "./a.js", "./a", "#a" or an alias from `paths`. `format` is that of the import. */
export function resolveSource(specifier: string, importer: string, format: Format): string | undefined {
  if (!SOURCE_FILE.test(importer)) return undefined;
  const from = normalized(importer);
  return workspaces[format].serviceFor(from).resolve(specifier, from);
}

export function compile(file: string, format: Format): string {
  const path = normalized(file);
  const service = workspaces[format].serviceFor(path);
  const { code, map } = service.emit(openWatched(service, path));
  const json = JSON.stringify({ ...map, sources: [pathToFileURL(file).href] });
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(json).toString("base64")}`;
}
