// Random whole formats against the independent reference in `formats/`, with inlining on and off.
import { deepStrictEqual as equal, ok } from "node:assert";
import { test } from "uvu";
import { run } from "../support/compile.js";
import { createRandom, seeds } from "../support/random.js";
import { checkCut, checkDamage, checkEncoding, checkReading, checkWrite, read } from "./formats/checks.js";
import { createExamples, MOST_EXAMPLES } from "./formats/examples.js";
import { FEATURES, featuresOf } from "./formats/features.js";
import { programFor } from "./formats/program.js";
import { declare, typesIn } from "./formats/types.js";

const SEEDS = 7;
const OUTCOMES = [
  "value that is encoded",
  "value that is refused",
  "field that is left out",
  "write that is made",
  "write of another size",
  "write that would move something",
  "damage that is valid",
  "damage that is refused",
  "damage that is stepped over",
  "cut that is measured",
];
const counts = {};
const count = (outcome) => (counts[outcome] = (counts[outcome] ?? 0) + 1);

function checkExample(compiled, { canEncode, canCut }, example, random) {
  checkReading(compiled, example);
  const rounds = [
    [checkEncoding, canEncode ? 3 : 0],
    [checkWrite, 8],
    [checkDamage, 6],
    [checkCut, canCut ? 2 : 0],
  ];
  for (const [check, times] of rounds)
    for (let i = 0; i < times; i++) check(compiled, example, random, count);
}

for (const seed of seeds(SEEDS)) {
  test(`random formats agree with the reference, seed ${seed}`, async () => {
    const random = createRandom(seed);
    const { layouts, structs } = createExamples(random);
    const source = programFor(random, layouts, structs);
    for (const inline of [true, false]) {
      const { cases } = await run(source, { inline });
      for (const [i, layout] of layouts.entries()) {
        for (const example of layout.examples) {
          try {
            count("example");
            checkExample(cases[i], layout, example, random);
          } catch (error) {
            const declarations = typesIn(layout.type)
              .filter(({ kind }) => kind === "struct")
              .map(declare);
            const setting = `inline: ${inline}, offset: ${example.offset}, order: ${example.order}`;
            throw new Error(`${declarations.join("\n")}\n${setting}\n${error.stack}`, { cause: error });
          }
        }
      }
    }
  });
}

test("the default seeds give mostly valid bytes, which hold every construct", () => {
  const examples = Array.from({ length: SEEDS }, (_, i) => createExamples(createRandom(i + 1)))
    .flatMap(({ layouts }) => layouts)
    .flatMap((layout) => layout.examples);
  ok(examples.length > 0.8 * SEEDS * MOST_EXAMPLES, `only ${examples.length} examples are valid`);
  const found = new Set(examples.flatMap((example) => [...read(example).types].flatMap(featuresOf)));
  equal(
    FEATURES.filter((feature) => !found.has(feature)),
    [],
  );
});

if (seeds(SEEDS).length >= SEEDS) {
  test("every check has had each of its outcomes many times", () => {
    if (process.env.NOCOPY_SEEDS) console.log(counts);
    equal(
      OUTCOMES.filter((outcome) => !(counts[outcome] >= 30)),
      [],
    );
  });
}

test.run();
