// Kaitai's own test cases and gallery. The manual's counts are held to what these find.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { toPlain } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { data, hasData, needing, root } from "../support/paths.js";
import { bare, compileModules, importFile } from "./support.js";

const withData = needing(test, "the folder of test data", hasData);
const manual = readFileSync(join(root, "docs/import-command.md"), "utf8");

function importAll(name) {
  const folder = join(data, "kaitai", name);
  const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".ksy"));
  const results = paths.map((path) => [basename(path, ".ksy"), importFile(join(folder, path), [folder])]);
  for (const [, { refusal }] of results) if (refusal) assert.ok(refusal.at.line > 0 && refusal.subject);
  const texts = Object.fromEntries(results.flatMap(([id, { text }]) => (text ? [[id, text]] : [])));
  return { folder, texts, counts: `${Object.keys(texts).length} of ${paths.length}` };
}

/** Of `actual`, the fields that `expected` has. It lacks instances and `contents`, and has a NaN as null. */
function matching(actual, expected) {
  if (expected === null && Number.isNaN(actual)) return null;
  if (typeof actual !== "object" || typeof expected !== "object") return actual;
  if (Array.isArray(actual)) return actual.map((item, i) => matching(item, expected[i]));
  return Object.fromEntries(Object.keys(expected).map((key) => [key, matching(actual[key], expected[key])]));
}

function expectedOf(folder, name) {
  const expected = JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));
  // The bytes are 80 00 … 00. Kaitai's JavaScript runtime reads that as 2^32 more, from a sign lost in an XOR.
  if (name === "integers_min_max") Object.assign(expected.signedMin, { s8le: -(2 ** 63), s8be: -(2 ** 63) });
  return expected;
}

withData("each of Kaitai's test cases is refused, or reads as Kaitai reads it", async () => {
  const { folder, texts, counts } = importAll("cases");
  const load = compileModules(texts);
  for (const name of Object.keys(texts)) {
    const [layout, expected] = [await load(name), expectedOf(folder, name)];
    const bytes = readFileSync(join(folder, `${name}.bin`));
    assert.equal(matching(bare(layout.decode(bytes)), expected), expected, name);
    assert.equal(matching(bare(toPlain(layout.view(bytes))), expected), expected, `${name}, as a view`);
  }
  assert.ok(Object.keys(texts).length >= 95);
  assert.match(manual, counts);
});

withData("each description of the gallery is refused, or compiles", () => {
  const { texts, counts } = importAll("gallery");
  compileModules(texts);
  assert.ok(Object.keys(texts).length >= 110);
  assert.match(manual, counts);
});

test.run();
