// Turbopack fails if it is told of a file outside its root, and does not say where that is.
import { dirname, relative } from "node:path";
import { failure } from "../failure.js";
import { refusal } from "../refusals.js";
import { normalized } from "../service/workspace.js";
import type { Outcome } from "./tracked-session.js";

export interface Resolving {
  readonly rootContext: string;
  getResolve(options: object): (from: string, request: string) => Promise<unknown>;
}

const SOURCE = /\.(?:[cm]?ts|tsx)$/;

const byFolder = new Map<string, boolean>();

/** Turbopack resolves only what is within its root. */
async function isWithinRoot(context: Resolving, path: string): Promise<boolean> {
  const folder = dirname(path);
  if (!byFolder.has(folder)) {
    const request = `./${relative(context.rootContext, path).replaceAll("\\", "/")}`;
    const found = await context
      .getResolve({})(context.rootContext, request)
      .catch(() => undefined);
    byFolder.set(folder, Boolean(found));
  }
  return byFolder.get(folder)!;
}

/** Leaves out the inputs that Turbopack cannot follow, and refuses an output that may hold offsets from them. */
export async function withinRoot(context: Resolving, outcome: Outcome): Promise<Outcome> {
  const project = `${normalized(context.rootContext)}/`;
  const outside = new Set<string>();
  for (const path of outcome.inputs.files) {
    if (!path.startsWith(project) && !(await isWithinRoot(context, path))) outside.add(path);
  }
  if (outside.size === 0) return outcome;
  const files = outcome.inputs.files.filter((path) => !outside.has(path));
  const folders = outcome.inputs.folders.filter((folder) =>
    files.some((path) => path.startsWith(`${folder}/`)),
  );
  const source = outcome.output && [...outside].find((path) => SOURCE.test(path));
  if (!source) return { ...outcome, inputs: { files, folders } };
  return { error: failure(refusal("turbopack-root", source)), inputs: { files, folders } };
}
