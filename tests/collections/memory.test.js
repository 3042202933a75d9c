// Each program runs under a heap that an object for each item would exhaust.
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, IMPORTS } from "../support/compile.js";

const COUNT = 300_000;

const { folder, diagnostics } = compile(`${IMPORTS} import type { VarZeroVec } from "nocopy";
  interface Words extends NoCopy { words: VarZeroVec<Str, { index: 32 }> }
  export const [text, words, short] = [layout<Str>(), layout<Words>(), layout<Str<u8>>()];`);

/** Runs statements that end by returning a value. `held()` is the memory in use outside the heap. */
function inSmallHeap(statements) {
  const source = `import { toPlain } from "nocopy"; import { VarZeroVec, VarZeroVecOwned } from "nocopy/collections";
    import { short, text, words } from "./main.js";
    function* many() { for (let i = 0; i < ${COUNT}; i++) yield "w" + (i % 10); }
    const held = () => (gc(), gc(), process.memoryUsage().arrayBuffers);
    console.log(JSON.stringify((() => { ${statements} })()));`;
  const flags = ["--max-old-space-size=32", "--expose-gc", "--input-type=module", "-e", source];
  const { stdout, stderr } = spawnSync(process.execPath, flags, { cwd: folder, encoding: "utf8" });
  assert.equal([diagnostics, stderr], [[], ""]);
  return JSON.parse(stdout);
}

test("a vector is built, copied, converted, compared and encoded with no object for each item", () => {
  const found = inSmallHeap(`const owned = VarZeroVecOwned.from(text, many(), { index: 32 });
    const parsed = VarZeroVec.parse(text, owned.clone().toBytes(), { index: 32 });
    const sizes = [parsed.toBytes({ version: "0.10", index: 32 }), words.encode({ words: parsed }),
      words.encode({ words: toPlain(parsed) })].map((bytes) => bytes.length);
    return [...sizes, owned.equals(parsed), parsed.equals(many())];`);
  assert.equal(found, [6 * COUNT + 4, 6 * COUNT, 6 * COUNT, true, true]);
});

test("edits at either end and in place give back the memory of what they take out", () => {
  const [full, edited, emptied] = inSmallHeap(`const before = held(), sizes = [];
    const owned = VarZeroVecOwned.from(text, [], { index: 32 });
    for (const word of many()) owned.insert(0, word);
    sizes.push(held() - before);
    for (const word of many()) { owned.replace(5, word.repeat(10)); owned.replace(5, word); owned.push(owned.remove(0)); }
    sizes.push(held() - before);
    while (owned.length > 1) owned.remove(0);
    return [...sizes, held() - before, owned.get(0)];`);
  assert.ok(
    full < 16 * COUNT && edited < 20 * COUNT && emptied < 50_000,
    `${full}, ${edited}, ${emptied} bytes`,
  );
});

test("a list of more variable-size items than the heap could hold opens", () => {
  const found = inSmallHeap(`const bytes = new Uint8Array(10_000_001);
    bytes.set([1, 97], bytes.length - 2);
    const items = short.list(bytes);
    return [items.length, items.at(-2), items.at(-1)];`);
  assert.equal(found, [10_000_000, "", "a"]);
});

test.run();
