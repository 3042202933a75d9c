// The tsconfig.json of a project that has none.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { findPackage } from "../../find-compiler.js";
import { PLUGIN_LINES } from "./add-plugin.js";

/** Where another tool makes the JavaScript, the compiler only checks, and must resolve imports as that tool does. */
export function newConfig(folder: string, emits: boolean): string {
  const hasSrc = existsSync(join(folder, "src"));
  const isOld = findPackage("typescript", folder)?.version.startsWith("4.");
  const output = [`"sourceMap": true`, ...(hasSrc ? [`"rootDir": "src"`] : []), `"outDir": "dist"`];
  const types = ["node", "bun"].filter((name) => findPackage(`@types/${name}`, folder));
  const options = [
    `"target": "ES2022"`,
    ...(emits
      ? [`"module": "NodeNext"`]
      : [`"module": "ESNext"`, `"moduleResolution": "${isOld ? "node" : "bundler"}"`]),
    `"strict": true`,
    `"skipLibCheck": true`,
    ...(types.length > 0 ? [`"types": ["${types.join(`", "`)}"]`] : []),
    ...(emits ? output : [`"noEmit": true`]),
    `"plugins": [${PLUGIN_LINES}]`,
  ];
  const include = hasSrc ? `,\n  "include": ["src"]` : "";
  return `{\n  "compilerOptions": {\n    ${options.join(",\n    ")}\n  }${include}\n}\n`;
}
