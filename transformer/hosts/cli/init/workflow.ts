// How a project gets from TypeScript to a program that runs.
import type { Found } from "./detect.js";
import { scriptsRunning, type Manifest } from "./manifest.js";
import { NODE } from "./tools.js";

export interface Workflow {
  readonly tools: readonly Found[];
  /** Whether a compiler's own output is what runs. */
  readonly compiles: boolean;
  /** The scripts that compile with the plugin, and those that compile without it. */
  readonly scripts: { readonly withPlugin: readonly string[]; readonly plain: readonly string[] };
  /** Whether a tool takes the compiler as a library, which only ts-patch can give the plugin. */
  readonly embedsCompiler: boolean;
}

const EMITTING = String.raw`(?!.*--(?:noEmit|emitDeclarationOnly)\b)(?: |$)`;

/** `emits` says whether the project's tsconfig has the compiler write JavaScript. */
export function workflowOf(manifest: Manifest, tools: readonly Found[], emits: boolean): Workflow {
  const running = (names: string): string[] =>
    emits ? scriptsRunning(manifest, new RegExp(`^(?:${names})${EMITTING}`)) : [];
  const scripts = { withPlugin: running("tspc|ttsc|nocopy build"), plain: running("tsc") };
  const isRun = tools.some(
    ({ tool, scripts }) =>
      tool.role === "bundler" || (tool.role === "runtime" && (tool.config || scripts.length > 0)),
  );
  const compiles = scripts.withPlugin.length + scripts.plain.length > 0 || (emits && !isRun);
  const embedsCompiler = ["ts-jest", "ts-node"].some((name) => manifest.direct.has(name));
  // With nothing to build or run the program, Node can.
  const isStranded = !compiles && tools.every(({ tool }) => tool.role === "tests");
  const node = { tool: NODE, config: undefined, scripts: [], setUpIn: undefined };
  return { tools: isStranded ? [...tools, node] : tools, compiles, scripts, embedsCompiler };
}
