// Node tells its conditions only to a `resolve` hook, but types are resolved, and `require` is, outside of one.
import { parseArgs } from "node:util";

function fromFlags(): string[] {
  const words = process.env.NODE_OPTIONS?.match(/(?:[^\s"]|"[^"]*")+/g) ?? [];
  const args = [...words.map((word) => word.replaceAll('"', "")), ...process.execArgv];
  const options = { conditions: { type: "string", short: "C", multiple: true } } as const;
  const { values } = parseArgs({ args, options, strict: false });
  return [
    "node",
    ...(values["no-addons"] ? [] : ["node-addons"]),
    ...(process.features.require_module ? ["module-sync"] : []),
    ...(values.conditions ?? []).map(String),
  ];
}

/** The conditions of this process, other than `import` and `require`. */
export const CONDITIONS: readonly string[] = fromFlags();
