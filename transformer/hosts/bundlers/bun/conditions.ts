// The conditions of package.json that hold in Bun.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bun, type BuildConfig } from "./api.js";

const OF_NODE = ["node", "node-addons", "module-sync"];
const OF_BUN = ["bun", ...OF_NODE];

export function buildConditions({ target = "browser", conditions = [] }: BuildConfig): readonly string[] {
  const implied =
    target === "browser" ? ["browser", "module", "node-addons"] : target === "node" ? OF_NODE : OF_BUN;
  return implied.concat(conditions);
}

/** Has Bun resolve an import of a package that is made for the purpose. */
function probe(name: string): boolean {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "nocopy-probe-"));
    const imports = { "#probe": { [name]: "./yes.js", default: "./no.js" } };
    writeFileSync(join(folder, "package.json"), JSON.stringify({ imports }));
    for (const file of ["yes.js", "no.js"]) writeFileSync(join(folder, file), "");
    return bun.resolveSync("#probe", folder).endsWith("yes.js");
  } catch {
    // There is nowhere to write.
    return OF_BUN.includes(name);
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

const answers = new Map<string, boolean>();

/** Whether a condition holds in this process. `bun test` keeps its `--conditions` out of `process.execArgv`. */
export function holdsAtRunTime(name: string): boolean {
  if (!answers.has(name)) answers.set(name, probe(name));
  return answers.get(name)!;
}
