// The editor works out from a formula's text which fields may be left out, and `encode` from its tree. The two must agree.
import { deepStrictEqual as equal, ok } from "node:assert";
import { isDeepStrictEqual } from "node:util";
import { NoCopyError } from "nocopy";
import ts from "typescript";
import { test } from "uvu";
import { compile, IMPORTS } from "../support/compile.js";
import { createRandom, seeds } from "../support/random.js";
import { randomFormula } from "./formats/formula-generator.js";
import { apply, path, print } from "./formats/formula.js";

const STRUCTS_PER_SEED = 60;
const FIELDS = ["a", "ab", "on"];
const HOLDERS = [
  (formula) => `Bytes<${formula}>`,
  (formula) => `Str<${formula}>`,
  (formula) => `List<u8, ${formula}>`,
  (formula) => `Sized<Bytes, ${formula}>`,
  (formula) => `If<${formula}, u8>`,
  (formula) => `Switch<${formula}, { 0: u8; 1: u16; 2: u32 }>`,
  (formula) => `Pad<${formula}>`,
];
const WRAPPERS = [
  (type) => `Big<${type}>`,
  (type) => `Option<${type}>`,
  (type) => `Sized<${type}, 40>`,
  (type) => `If<"$offset", ${type}>`,
  (type) => `Switch<"$offset", { default: ${type} }>`,
  (type) => `List<${type}, 1>`,
  (type) => `[${type}, u8]`,
];

function createFormula(random) {
  const field = () => path(random.pick(["a", "a", "ab", "ab", "on"]));
  const k = () => random.int(1, 4);
  const text = print(
    random.pick([
      field,
      field,
      () => apply(random.pick(["+", "-", "*", "/", "%", "&", "<<", "==", "||"]), field(), k()),
      () => apply(random.pick(["+", "-", "*"]), 8, field()),
      () =>
        apply(
          random.pick(["+", "-"]),
          apply("*", field(), k()),
          random.pick([k(), path("$offset"), field()]),
        ),
      () => apply("*", apply("-", field(), 1), k()),
      () => randomFormula(random, field, 2),
    ])(),
  );
  return JSON.stringify(random.chance(0.2) ? text.replaceAll(" ", "").replaceAll("--", "- -") : text);
}

function createType(random) {
  const type = random.pick(HOLDERS)(createFormula(random));
  return random.chance(0.3) && !type.startsWith("Pad") ? random.pick(WRAPPERS)(type) : type;
}

function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof NoCopyError)) throw error;
    return undefined;
  }
}

/** The valid values whose fields are small. All later bytes are 1, which suits every holder. */
function valuesOf(layout) {
  const small = [0, 1, 2, 3, 5, 9];
  const starts = small.flatMap((a) => small.flatMap((ab) => [0, 1].map((on) => [a, ab, on])));
  return starts.flatMap(
    (start) => unlessRefused(() => layout.decode(Uint8Array.from([...start, ...Array(99).fill(1)]))) ?? [],
  );
}

/** Whether some value can be encoded with the field left out. */
function isFilledIn(layout, values, field) {
  return values.some((value) => {
    const others = { ...value };
    delete others[field];
    const again = unlessRefused(() => layout.decode(layout.encode(others)));
    return again && isDeepStrictEqual(again.it, others.it);
  });
}

/** For each `Input<…>` that the program exports, its optional fields. */
function optionalFields(program) {
  const checker = program.getTypeChecker();
  const file = program.getSourceFiles().find(({ fileName }) => fileName.endsWith("/main.ts"));
  return file.statements.filter(ts.isTypeAliasDeclaration).map(({ name }) => {
    const properties = checker.getPropertiesOfType(checker.getTypeAtLocation(name));
    return properties.filter(({ flags }) => flags & ts.SymbolFlags.Optional).map((each) => each.name);
  });
}

for (const seed of seeds(1)) {
  test(`the editor lets a field be left out just where encode fills it in, seed ${seed}`, async () => {
    const random = createRandom(seed);
    const types = Array.from({ length: STRUCTS_PER_SEED }, () => createType(random));
    const declarations = types.map(
      (type, i) =>
        `interface S${i} extends NoCopy<"big"> { a: u8; ab: u8; on: bool; it: ${type} } export type I${i} = Input<S${i}>;`,
    );
    const { diagnostics, load, program } = compile(
      `${IMPORTS}${declarations.join("\n")}\nexport const layouts = [${types.map((_, i) => `layout<S${i}>()`)}];`,
    );
    equal(diagnostics, []);
    const optional = optionalFields(program);
    const outcomes = (await load()).layouts.flatMap((layout, i) => {
      const values = valuesOf(layout);
      return FIELDS.filter(() => values.length > 0).map((field) => ({
        what: `${field} in ${types[i]}`,
        isOptional: optional[i].includes(field),
        isFilled: isFilledIn(layout, values, field),
      }));
    });
    const wrong = outcomes.filter(({ isOptional, isFilled }) => isOptional !== isFilled);
    equal(
      wrong.map(({ what, isOptional }) => `${what} is ${isOptional ? "not filled in" : "not optional"}`),
      [],
    );
    ok(outcomes.filter(({ isFilled }) => isFilled).length >= 5 && outcomes.length > 2 * STRUCTS_PER_SEED);
  });
}

test.run();
