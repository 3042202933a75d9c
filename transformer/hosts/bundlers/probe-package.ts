// A host that does not tell its conditions shows them in how it resolves the imports of this temporary package.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface ProbePackage {
  readonly folder: string;
  /** The file to resolve from. */
  readonly importer: string;
  /** One import for each condition, in the same order. */
  readonly specifiers: readonly string[];
  remove(): void;
}

export function writeProbePackage(conditions: readonly string[]): ProbePackage {
  const folder = mkdtempSync(join(tmpdir(), "nocopy-probe-"));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const imports = Object.fromEntries(
    conditions.map((name, i) => [`#c${i}`, { [name]: "./yes.js", default: "./no.js" }]),
  );
  try {
    writeFileSync(join(folder, "package.json"), JSON.stringify({ imports }));
    for (const name of ["index.js", "yes.js", "no.js"]) writeFileSync(join(folder, name), "");
  } catch (error) {
    remove();
    throw error;
  }
  return { folder, importer: join(folder, "index.js"), specifiers: Object.keys(imports), remove };
}

/** Whether a condition holds, given where its import led. Undefined if it led to neither target. */
export function answerOf(resolved: string | undefined): boolean | undefined {
  if (resolved?.endsWith("yes.js")) return true;
  return resolved?.endsWith("no.js") ? false : undefined;
}
