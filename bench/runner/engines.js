import { execFileSync } from "node:child_process";
import { pathOf } from "./paths.js";
import { install } from "./prepare.js";

const NODE = process.platform === "win32" ? "node.exe" : "node";
const INSTALLED = { node20: `node20/bin/${NODE}`, node24: `node24/bin/${NODE}`, bun: "bun/bin/bun.exe" };

export const PUBLISHED_ENGINES = Object.keys(INSTALLED);
/** "node" is the one that runs this script. */
export const ENGINES = ["node", ...PUBLISHED_ENGINES];

export function engineOf(id) {
  if (id !== "node") install("engines");
  const program = id === "node" ? process.execPath : pathOf(`engines/node_modules/${INSTALLED[id]}`);
  const version = execFileSync(program, ["--version"], { encoding: "utf8" }).trim().replace("v", "");
  return id === "bun"
    ? { name: `Bun ${version}`, program, flags: [] }
    : { name: `Node ${version}`, program, flags: ["--expose-gc"] };
}
