// The conditions of package.json that hold in Bun.
import { answerOf, writeProbePackage, type ProbePackage } from "../probe-package.js";
import { bun, type BuildConfig } from "./api.js";

const OF_NODE = ["node", "node-addons", "module-sync"];
const OF_BUN = ["bun", ...OF_NODE];

export function buildConditions({ target = "browser", conditions = [] }: BuildConfig): readonly string[] {
  const implied =
    target === "browser" ? ["browser", "module", "node-addons"] : target === "node" ? OF_NODE : OF_BUN;
  return implied.concat(conditions);
}

function probe(name: string): boolean {
  let probed: ProbePackage | undefined;
  try {
    probed = writeProbePackage([name]);
    return answerOf(bun.resolveSync(probed.specifiers[0], probed.folder)) === true;
  } catch {
    // There is nowhere to write.
    return OF_BUN.includes(name);
  } finally {
    probed?.remove();
  }
}

const answers = new Map<string, boolean>();

/** Whether a condition holds in this process. `bun test` keeps its `--conditions` out of `process.execArgv`. */
export function holdsAtRunTime(name: string): boolean {
  if (!answers.has(name)) answers.set(name, probe(name));
  return answers.get(name)!;
}
