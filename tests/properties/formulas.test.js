// The formula parser on any text, and compiled formulas against the reference's evaluator.
import { deepStrictEqual as equal, ok } from "node:assert";
import { NoCopyError } from "nocopy";
import { test } from "uvu";
import { internals } from "../compiler/internals.js";
import { IMPORTS, run } from "../support/compile.js";
import { createRandom, seeds } from "../support/random.js";
import { attempt, Fault } from "./formats/fault.js";
import { randomFormula } from "./formats/formula-generator.js";
import { apply, asLength, BINARY, evaluate, path, print } from "./formats/formula.js";
import { present, randomNumber, storeNumber } from "./formats/numbers.js";
import { spell } from "./formats/types.js";

const { parseFormula, FormulaError } = internals("layout/formula/parse", "layout/formula/terms");

const TOKENS = [
  ...BINARY,
  ...`( ) [ ] . , ? : ! ~ ' " \\ \` = ** >>> ?? ?. => ++ -- /* // { } # @ $ _ é 😀 \ud800 \0`.split(" "),
  ...`a b.c length min max min( true false $parent $root $offset $rest $item $index $what __proto__ constructor`.split(
    " ",
  ),
  ...`0 1 007 1.5 1e3 1n 1_0 0x 0xfg 0x1F 0b 0b12 0o7 18446744073709551616 'a' '' '\\'' '\\x4' '\\u{110000}'`.split(
    " ",
  ),
  ...[" ", "\n", "\t", "\u00a0"],
];

/** Whether the text is a formula. Throws unless it is one, or is refused in the proper way. */
function parses(text) {
  try {
    ok(parseFormula(text).term.op);
    return true;
  } catch (error) {
    if (!(error instanceof FormulaError))
      throw new Error(`${JSON.stringify(text)}: ${error.stack}`, { cause: error });
    const [start, end] = error.span;
    const isInside =
      Number.isInteger(start) && Number.isInteger(end) && 0 <= start && start <= end && end <= text.length;
    ok(isInside && error.message, `${JSON.stringify(text)} has the span ${error.span}: ${error.message}`);
    return false;
  }
}

function mutated(random, text) {
  const start = random.int(0, text.length);
  const inserted = random.pick(["", random.pick(TOKENS), text.slice(random.int(0, text.length))]);
  return text.slice(0, start) + inserted + text.slice(start + random.pick([0, 1, 3, text.length]));
}

for (const seed of seeds(2)) {
  test(`any text gives a formula or an error that points into it, seed ${seed}`, () => {
    const random = createRandom(seed);
    const variable = () =>
      random.pick([
        path("a"),
        path("$parent", "b"),
        path("c", path("$index"), { lengthIn: "utf8" }),
        path("$rest"),
      ]);
    const results = [];
    for (let round = 0; round < 3000; round++) {
      const soup = Array.from({ length: random.int(0, 7) }, () => random.pick(TOKENS));
      const text = print(randomFormula(random, variable, 3, true));
      ok(parses(text), text);
      results.push(parses(soup.join(random.pick(["", " "]))), parses(mutated(random, text)));
    }
    const accepted = results.filter(Boolean).length;
    ok(accepted > 200 && accepted < 3000, `${accepted} texts are formulas`);
  });
}

test("text of any depth is refused, and overflows no stack", () => {
  for (const [before, after = ""] of [
    ["(", ")"],
    ["("],
    ["!"],
    ["a[", "]"],
    ["min(1,", ")"],
    ["a?a:"],
    ["a+"],
    ["a."],
  ])
    equal(parses(`${before.repeat(50_000)}a${after.repeat(50_000)}`), false);
});

const FORMULAS_PER_SEED = 60;
const FIELDS = [8, 16, 32, 48, 64, 128]
  .flatMap((bits) => [false, true].map((signed) => ({ kind: "number", bits, signed })))
  .concat({ kind: "number", bits: 8, isBoolean: true, values: [0n, 1n] })
  .map((type) => [type.isBoolean ? "on" : `${type.signed ? "s" : "n"}${type.bits}`, type]);
const HEADER = FIELDS.reduce((sum, [, { bits }]) => sum + bits / 8, 0);

/** Ways to see what a formula gives: a field's type, a function of the struct's bytes, and what that must give. */
const USES = [
  // `measure` reports a length even where the bytes run out.
  {
    type: (text) => `Bytes<${text}>`,
    call: (name) => `measure<${name}>(bytes) - ${HEADER}`,
    expected: (value) => (asLength(value) + HEADER > Number.MAX_SAFE_INTEGER ? undefined : Number(value)),
  },
  {
    type: (text) => `If<${text}, u8>`,
    call: (name) => `view<${name}>(bytes).it !== undefined`,
    expected: (value) => value !== 0n,
  },
  {
    type: (text) => `Switch<${text}, { 0: u8; 1: u8; "-1": u8; 4294967296: u8; default: u8 }>`,
    call: (name) => `String(decode<${name}>(bytes).it.case)`,
    expected: (value) => ([0n, 1n, -1n, 2n ** 32n].includes(value) ? String(value) : "default"),
  },
];

function createCase(random, i) {
  // Mostly a few narrow fields, since one wide field makes the compiler use bigints.
  const pool = Array.from({ length: 3 }, () =>
    random.pick(FIELDS.slice(0, random.pick([6, 8, FIELDS.length]))),
  );
  const whole = randomFormula(random, () => path(random.pick(pool)[0]), random.int(1, 4), true);
  // As a length, a remainder shows something of a value that is negative or huge.
  const formula = random.chance(0.4) ? apply("%", whole, 1000003) : whole;
  const use = formula === whole ? random.pick([USES[0], ...USES]) : USES[0];
  const declaration = `interface F${i} extends Fields { it: ${use.type(JSON.stringify(print(formula)))} }`;
  return { formula, use, declaration, call: `(bytes: Uint8Array) => ${use.call(`F${i}`)}` };
}

function resultOf(call, bytes) {
  try {
    return call(bytes);
  } catch (error) {
    if (!(error instanceof NoCopyError)) throw error;
    return error.code;
  }
}

for (const seed of seeds(3)) {
  test(`compiled formulas give what the reference does, seed ${seed}`, async () => {
    const random = createRandom(seed);
    const cases = Array.from({ length: FORMULAS_PER_SEED }, (_, i) => createCase(random, i));
    const { calls } = await run(
      `${IMPORTS}interface Fields extends NoCopy<"big"> { ${FIELDS.map(([key, type]) => `${key}: ${spell(type)}`).join("; ")} }
      ${cases.map(({ declaration }) => declaration).join("\n")}
      export const calls = [${cases.map(({ call }) => call).join(",\n")}];`,
      { inline: seed % 2 === 1 },
    );
    let invalid = 0;
    const rounds = 150;
    for (let round = 0; round < rounds; round++) {
      const numbers = FIELDS.map(([, type]) => randomNumber(random, type));
      const values = Object.fromEntries(FIELDS.map(([key, type], i) => [key, present(type, numbers[i])]));
      const bytes = Uint8Array.from([
        ...FIELDS.flatMap(([, type], i) => storeNumber(type, numbers[i], false)),
        0,
      ]);
      cases.forEach(({ formula, use, declaration }, i) => {
        const result = attempt(() => use.expected(evaluate(formula, (key) => values[key])));
        if (result instanceof Fault) invalid++;
        // A length that is one field alone is stored, and so is refused as a prefix is.
        const isStored = formula.steps && use === USES[0];
        const stored = () => (values[formula.steps[0]] < 0 ? "bounds" : undefined);
        const expected = result instanceof Fault ? (isStored ? stored() : "invalid") : result;
        const actual = resultOf(calls[i], bytes);
        // A size from about 2^53 on is not exact.
        if (expected === undefined) ok(actual > 2 ** 52, declaration);
        else equal({ declaration, values, result: actual }, { declaration, values, result: expected });
      });
    }
    ok(invalid > 0 && invalid < 0.5 * rounds * cases.length, `${invalid} results are invalid`);
  });
}

test.run();
