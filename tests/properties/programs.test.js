// Tries to break the one rule: random programs must do exactly the same with inlining on and off.
import { deepStrictEqual as equal, ok } from "node:assert";
import { test } from "uvu";
import { IMPORTS, run } from "../support/compile.js";
import { createRandom, seeds } from "../support/random.js";
import { createProgram } from "./program-generator.js";

const TARGETS = ["es2020", "es2021", "es2022", "esnext"];

for (const seed of seeds(4)) {
  const target = TARGETS[seed % TARGETS.length];
  test(`a random program runs alike with inlining on and off, seed ${seed}, ${target}`, async () => {
    const { source, cases } = createProgram(createRandom(seed));
    const options = { compilerOptions: { target, allowUnreachableCode: true }, commonjs: seed % 3 === 0 };
    const [inlined, plain] = [await run(source, options), await run(source, { ...options, inline: false })];
    let steps = 0;
    for (const [i, text] of cases.entries()) {
      const expected = await plain.trace(i);
      equal({ text, trace: await inlined.trace(i) }, { text, trace: expected });
      steps += expected.length;
    }
    ok(steps > 10 * cases.length, "the programs stop too early to show anything");
  });
}

test("a logical assignment that the compiler rewrites runs alike too", async () => {
  const source = `${IMPORTS}const items = list<u8>(new Uint8Array(2)); let i = 0; items[i] ||= ++i; export const all = [items[0], items[1]];`;
  const options = { compilerOptions: { target: "es2020" } };
  equal((await run(source, options)).all, (await run(source, { ...options, inline: false })).all);
});

test("a chain of thousands of operands compiles, as it does without the plugin", async () => {
  const chain = (operand, operator = "+") => Array(2000).fill(operand).join(operator);
  const source = `${IMPORTS}interface A extends NoCopy { a: u8; sum: u32 }
    const total = (a: A) => ${chain("a.a")};
    const local = view<A>(new DataView(new ArrayBuffer(5)));
    local.a = 2;
    local.sum = ${chain("local.a")};
    let count = 0;
    for (const item of list<A>(bytesOf(local))) count = ${chain("item.a", "|")};
    export const all = [(${chain('"x"')}).length, local.sum, total(local), count];`;
  for (const inline of [true, false]) equal((await run(source, { inline })).all, [2000, 4000, 4000, 2]);
});

test.run();
