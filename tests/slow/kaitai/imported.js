// Imports descriptions, and compiles the results as one program.
import { createRequire } from "node:module";
import { join } from "node:path";
import { compile } from "../../support/compile.js";
import { root } from "../../support/paths.js";

const require = createRequire(join(root, "dist/cjs/transformer/hosts/cli/import/"));
const { convert } = require("./convert.js");
const { Refusal } = require("./refusal.js");

const plain = (name) => name.replaceAll("_", "").toLowerCase();

/** Gives `{ refusal }`, or the module's `text` and a test for the instances that its warnings name. */
export function importDescription(path, folders = []) {
  try {
    const { text, warnings } = convert(path, { folders, isErasable: false });
    const subjects = warnings.flatMap(({ message }) => /^the instance '(.*?)'/.exec(message)?.[1] ?? []);
    const leftOut = new Set(subjects.map(plain));
    return { text, isLeftOut: (type, instance) => leftOut.has(plain(`${type}.${instance}`)) };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error.message };
    throw error;
  }
}

function withLayout(text) {
  const [, name] = /^export interface (\w+)/m.exec(text);
  return `${text}\nimport { layout } from "nocopy";\nexport const outermost = layout<${name}>();\n`;
}

/** For each module, its `diagnostics`, or else the `layout` of its root. */
export async function compileModules(texts) {
  const { diagnostics, load } = compile(
    Object.fromEntries(texts.map((text, i) => [`${i}.ts`, withLayout(text)])),
  );
  return Promise.all(
    texts.map(async (_, i) => {
      const own = diagnostics.filter((line) => line.startsWith(`${i}.ts:`) || !/^\d+\.ts:/.test(line));
      return { diagnostics: own, layout: own.length > 0 ? undefined : (await load(`${i}.js`)).outermost };
    }),
  );
}
