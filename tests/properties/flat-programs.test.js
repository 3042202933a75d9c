// Tries to break the one rule where views have no object: in formats, unions, spans, loops and direct calls.
import { deepStrictEqual as equal, ok } from "node:assert";
import { test } from "uvu";
import { compile, IMPORTS, run } from "../support/compile.js";
import { createRandom, seeds } from "../support/random.js";
import { createProgram, sourceOf } from "./flat/program.js";
import { trace } from "./flat/trace.js";

const SEEDS = 5;
const TARGETS = ["es2022", "es2020", "esnext", "es2017", "es2021"];

/** What only inlined output has. */
const SIGNS = {
  "a copy of a function": /function visit\d+\$\d*\(/,
  "a copy that calls itself": /function (visit\d+\$\d*)\((?:(?!\n *function ).)*\b\1\(/s,
  "a copy that is passed what measuring found": /function visit\d+\$\d*\([^)]*_mark_/,
  "a copy that is passed a case": /function visit\d+\$\d*\([^)]*_selector/,
  "a copy that is passed borrowed bytes": /function visit\d+\$\d*\([^)]*_stop/,
  "a loop that walks its items": /for \(let v\d+_at\d* = [^;]*v\d+_end/,
  "a loop over the starts of its items": /\bv\d+_starts\d* = /,
  "a loop over what may be no list": /\bv\d+_others\d* = /,
  "a step that is taken once": /\bv\d+_found\d* \|= /,
  "a list that is checked as its loop goes": /finally \{\s*if \(v\d+_at/,
  "a read through a cursor": /\.\$read\b/,
  "a loop through a kept DataView": /\$keptView\(/,
  "a layer whose buffer may be gone": /\$requireLength\(/,
  "a variable that is given another view": /^ *v\d+ = .*\bv\d+_t[$\d]* = true/m,
};
const seen = new Set();

async function build(source, options) {
  const { diagnostics, output, load } = compile(source, options);
  equal(diagnostics, []);
  const signs = Object.keys(SIGNS).filter((name) => SIGNS[name].test(output["main.js"]));
  return { program: await load(), signs };
}

for (const seed of seeds(SEEDS)) {
  const target = TARGETS[seed % TARGETS.length];
  test(`a program over local views runs alike with inlining on and off, seed ${seed}, ${target}`, async () => {
    const { declarations, cases } = createProgram(createRandom(seed));
    const source = sourceOf(declarations, cases);
    const options = { compilerOptions: { target }, commonjs: seed % 3 === 0 };
    const [inlined, plain] = [
      await build(source, options),
      await build(source, { ...options, inline: false }),
    ];
    equal(plain.signs, []);
    inlined.signs.forEach((name) => seen.add(name));

    let [values, runs] = [0, 0];
    for (const [i, { functions, lines, inputs }] of cases.entries()) {
      const text = [declarations, ...functions, ...lines].join("\n");
      for (const input of inputs) {
        const expected = await trace(plain.program, i, input);
        equal({ text, input, ...(await trace(inlined.program, i, input)) }, { text, input, ...expected });
        values += expected.steps.filter(({ value }) => typeof value === "number").length;
        runs++;
      }
    }
    ok(values > runs, "the programs stop too early to show anything");
  });
}

const PERSON = `${IMPORTS}interface Person extends NoCopy { name: Str<u8>; age: u8 }
  const person = view<Person>(Uint8Array.of(1, 97, 2));`;

test("a sum of a thousand calls that are given a view compiles", async () => {
  const sum = Array(1000).fill("ageOf(person)").join(" + ");
  const { total } = await run(
    `${PERSON} const ageOf = ({ age }: Person) => age; export const total = ${sum};`,
  );
  equal(total, 2000);
});

test("a view can be handed on through thousands of functions", async () => {
  const link = (_, i) => `function f${i}(each: Person): number { return f${i + 1}(each); }`;
  const functions = `${Array.from({ length: 2000 }, link).join("\n")} const f2000 = ({ age }: Person) => age;`;
  equal((await run(`${PERSON} ${functions} export const total = f0(person);`)).total, 2);
});

if (seeds(SEEDS).length >= SEEDS) {
  test("the programs have been inlined in each of the ways", () => {
    equal(
      Object.keys(SIGNS).filter((name) => !seen.has(name)),
      [],
    );
  });
}

test.run();
