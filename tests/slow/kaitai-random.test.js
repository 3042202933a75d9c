// Whatever is imported compiles, reads what Kaitai reads, and rejects what Kaitai rejects.
import { fail, ok } from "node:assert";
import { readFileSync } from "node:fs";
import { test } from "uvu";
import { parse } from "yaml";
import { createRandom, seeds } from "../support/random.js";
import { tryDescriptions } from "./kaitai/batch.js";
import { createDescriptions } from "./kaitai/descriptions.js";

const SEEDS = 5;
const DESCRIPTIONS = 60;

/** So that a test cannot pass by refusing or rejecting everything. */
const LEAST = { imported: 25, read: 250, rejected: 200, values: 1000, encoded: 150 };

function assertAgreement({ faults, counts }, least) {
  const shown = faults.map(({ problem, source, text }) => [problem, source, text].join("\n\n"));
  if (shown.length > 0) fail(shown.join("\n"));
  for (const [name, count] of Object.entries(least))
    ok(counts[name] >= count, `too few are ${name}: ${JSON.stringify(counts)}`);
}

for (const seed of seeds(SEEDS)) {
  test(`random descriptions read as in Kaitai, seed ${seed}`, async () => {
    const random = createRandom(seed);
    const descriptions = Array.from({ length: DESCRIPTIONS }, (_, i) =>
      createDescriptions(random, `s${seed}_${i}`),
    );
    assertAgreement(await tryDescriptions(descriptions, random), LEAST);
  });
}

test("corner cases are refused, or read as in Kaitai", async () => {
  const corners = parse(readFileSync(new URL("kaitai/corners.yaml", import.meta.url), "utf8"));
  const descriptions = Object.entries(corners).map(([title, keys], i) => [
    { meta: { id: `corner${i}`, title, endian: "le" }, ...keys },
  ]);
  assertAgreement(await tryDescriptions(descriptions, createRandom(1)), { imported: 10, read: 150 });
});

test.run();
