// Imports descriptions, and compiles the results as one program.
import { importFile } from "../../import/support.js";
import { compile } from "../../support/compile.js";

const plain = (name) => name.replaceAll("_", "").toLowerCase();

/** Gives `{ refusal }`, or the module's `text` and a test for the instances that its warnings name. */
export function importDescription(path, folders = []) {
  const { text, warnings, refusal } = importFile(path, folders);
  if (refusal) return { refusal: refusal.message };
  const subjects = warnings.flatMap(({ message }) => /^the instance '(.*?)'/.exec(message)?.[1] ?? []);
  const leftOut = new Set(subjects.map(plain));
  return { text, isLeftOut: (type, instance) => leftOut.has(plain(`${type}.${instance}`)) };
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
