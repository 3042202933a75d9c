// Imports descriptions in this process, and compiles what comes of them.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import * as assert from "uvu/assert";
import { compile } from "../support/compile.js";

const require = createRequire(import.meta.url);
const { convert } = require("../../dist/cjs/transformer/hosts/cli/import/convert.js");
const { Refusal } = require("../../dist/cjs/transformer/hosts/cli/import/refusal.js");

const workspace = mkdtempSync(join(tmpdir(), "nocopy-import-"));
process.on("exit", () => rmSync(workspace, { recursive: true, force: true }));

/** A new folder with these files. */
export function folderOf(files) {
  const folder = mkdtempSync(join(workspace, "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Gives `text` and `warnings`, or else `refusal`. */
export function importFile(path, folders = []) {
  try {
    return convert(path, { folders, isErasable: false });
  } catch (error) {
    if (error instanceof Refusal) return { refusal: error };
    throw error;
  }
}

/** `body` is a description without its first line, which names it `main` and makes it little-endian. */
export function importText(body, others = {}) {
  const source = body.startsWith("meta:") ? body : `meta: { id: main, endian: le, encoding: UTF-8 }\n${body}`;
  return importFile(join(folderOf({ "main.ksy": source, ...others }), "main.ksy"));
}

/** Compiles modules in one program, which has to be free of errors. Gives a function that loads the layout of one's root. */
export function compileModules(texts) {
  const files = Object.entries(texts).flatMap(([name, text]) => {
    const [, root] = /^export interface (\w+)/m.exec(text);
    const use = `import { layout } from "nocopy"; import type { ${root} } from "./${name}.js";
      export default layout<${root}>();`;
    return [
      [`${name}.ts`, text],
      [`${name}.use.ts`, use],
    ];
  });
  const { diagnostics, load } = compile(Object.fromEntries(files), {
    compilerOptions: { noUnusedLocals: true },
  });
  assert.equal(diagnostics, []);
  return async (name) => (await load(`${name}.use.js`)).default;
}

/** A decoded value as Kaitai's JavaScript shows it: with bytes as arrays, bare cases, and no absent fields. */
export function bare(value) {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object") return value;
  if (Array.isArray(value) || value instanceof Uint8Array) return Array.from(value, bare);
  if (Object.keys(value).join() === "case,value") return bare(value.value);
  const entries = Object.entries(value).map(([key, each]) => [key, bare(each)]);
  return Object.fromEntries(entries.filter(([, each]) => each !== undefined));
}
