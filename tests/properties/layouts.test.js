// Random layouts and bytes, against an independent reference: local views, views from elsewhere, and the codecs.
import { deepStrictEqual as equal, ok, throws } from "node:assert";
import { NoCopyError, toPlain } from "nocopy";
import { test } from "uvu";
import { IMPORTS, run } from "../support/compile.js";
import { createRandom, seeds } from "../support/random.js";
import { createTypes, Input, Refused } from "./reference.js";

const LAYOUTS_PER_SEED = 6;
const GUARD = 0xa5;

function programFor(types, declarations) {
  const cases = types.map(({ ts, endian, leaves }) => {
    const paths = leaves.map(
      ({ path }) => `h${path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("")}`,
    );
    const access = `switch (leaf) { ${paths.map((path, i) => `case ${i}: return value === undefined ? ${path} : ${path} = value;`).join(" ")} }`;
    const open = `view<${ts}>(source, 0${endian === "dynamic" ? ", order" : ""})`;
    const local = (type) =>
      `(source: ${type}, order: ByteOrder, leaf: number, value: any) => { const h = ${open}; ${access} }`;
    return `{ layout: layout<${ts}>(), onView: ${local("DataView")}, onBytes: ${local("Uint8Array")},
      far: (h: ${ts}, leaf: number, value: any) => { ${access} } }`;
  });
  return `${IMPORTS}${declarations.join("\n")}\nexport const cases: unknown[] = [${cases.join(",\n")}];`;
}

/** The bytes at an odd offset between guard bytes, and a test that the guards are whole. */
function guarded(content) {
  const whole = Uint8Array.from([GUARD, ...content, GUARD]);
  const bytes = whole.subarray(1, -1);
  return {
    bytes,
    data: new DataView(whole.buffer, 1, bytes.length),
    isIntact: () => whole[0] === GUARD && whole.at(-1) === GUARD,
  };
}

function outcome(action, refusal) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof refusal)) throw error;
    return "refused";
  }
}

function checkCodecs({ layout }, type, little, order) {
  const value = type.sample();
  const expected = type.encode(value, little);
  equal([...layout.encode(value, order)], expected);
  for (const kind of ["bytes", "data"]) {
    const memory = guarded(expected.map(() => 0xff));
    equal(layout.encodeInto(value, memory[kind], 0, order), expected.length);
    equal([...memory.bytes], expected);
    equal(layout.decode(memory[kind], 0, order), value);
    equal(toPlain(layout.viewExact(memory[kind], order)), value);
    layout.validate(memory[kind], 0, order);
    ok(memory.isIntact());
  }
}

function checkFlip({ layout }, type, little, order) {
  if (type.endian !== "dynamic") return;
  const value = type.sample();
  const { bytes, isIntact } = guarded(type.encode(value, little));
  layout.flip(bytes, 0, order);
  equal([...bytes], type.encode(value, !little));
  layout.flip(bytes, 0, little ? "big" : "little");
  equal([...bytes], type.encode(value, little));
  ok(isIntact());
}

function checkAccess({ layout, onView, onBytes, far }, type, little, order) {
  const ways = [
    ({ data }, ...rest) => onView(data, order, ...rest),
    ({ bytes }, ...rest) => onBytes(bytes, order, ...rest),
    ({ data }, ...rest) => far(layout.view(data, 0, order), ...rest),
    ({ bytes }, ...rest) => far(layout.view(bytes, 0, order), ...rest),
  ];
  type.leaves.forEach(({ path, type: leafType }, leaf) => {
    for (const access of ways) {
      const value = type.sample();
      const owner = path.slice(0, -1).reduce((part, key) => part[key], value);
      const memory = guarded(type.encode(value, little));
      equal(access(memory, leaf), owner[path.at(-1)]);
      throws(() => access(memory, leaf, leafType.bad), { code: "range" });
      equal([...memory.bytes], type.encode(value, little));
      access(memory, leaf, (owner[path.at(-1)] = leafType.sample()));
      equal([...memory.bytes], type.encode(value, little));
      ok(memory.isIntact());
    }
  });
}

function checkDamage({ layout }, type, little, order, random) {
  const content = type.encode(type.sample(), little);
  if (random.chance(0.3)) content.length = random.int(0, content.length);
  else
    for (let n = random.int(1, 3); n > 0; n--)
      content[random.int(0, content.length - 1)] = random.pick([0, 1, 2, 255, random.int(0, 255)]);
  const expected = outcome(() => type.decode(new Input(content), little), Refused);
  const memory = guarded(content);
  const source = random.pick([memory.bytes, memory.data]);
  equal(
    outcome(() => layout.decode(source, 0, order), NoCopyError),
    expected,
  );
  equal(
    outcome(() => toPlain(layout.view(source, 0, order)), NoCopyError),
    expected,
  );
  equal(outcome(() => layout.validate(source, 0, order), NoCopyError) === "refused", expected === "refused");

  const before = [...memory.bytes];
  if (outcome(() => layout.flip(source, 0, order), NoCopyError) === "refused")
    equal([...memory.bytes], before);
  else if (!type.isVariable && type.endian !== "dynamic") {
    layout.flip(source, 0, order);
    equal([...memory.bytes], before);
  }
  ok(memory.isIntact());
}

for (const seed of seeds(4)) {
  test(`random layouts agree with the reference, seed ${seed}`, async () => {
    const random = createRandom(seed);
    const { struct, declarations } = createTypes(random, { variable: seed % 2 === 0 });
    const types = Array.from({ length: LAYOUTS_PER_SEED }, () => struct(3));
    const { cases } = await run(programFor(types, declarations));
    types.forEach((type, i) => {
      for (const little of [false, true]) {
        const order = type.endian === "dynamic" ? (little ? "little" : "big") : undefined;
        try {
          for (const check of [checkCodecs, checkCodecs, checkFlip, checkAccess])
            check(cases[i], type, little, order);
          for (let round = 0; round < 30; round++) checkDamage(cases[i], type, little, order, random);
        } catch (error) {
          throw new Error(`${type.ts} in\n${declarations.join("\n")}\n${error.stack}`, { cause: error });
        }
      }
    });
  });
}

test.run();
