// The output of the zerovec crate, read and written.
import { deepStrictEqual as same } from "node:assert";
import { test } from "uvu";
import { toPlain } from "nocopy";
import { VarZeroVec, VarZeroVecOwned } from "nocopy/collections";
import { hasData, needing } from "../support/paths.js";
import {
  attempt,
  compileTypes,
  decodeExact,
  fromHex,
  orderOf,
  plainOf,
  readVectors,
  REFUSED,
  toHex,
} from "./types.js";

const golden = needing(test, "the golden data", hasData);
const vectors = readVectors("varzerovec.json");
const cases = [...readVectors("ule.json").cases, ...vectors.cases];
const layoutOf = await compileTypes([
  ["bytes", {}],
  ...cases.map((each) => [each.type, each]),
  ...vectors.cases.map((each) => [each.type.varzerovec, each]),
]);
const expectedOf = (each) => (each.invalid || each.quirk ? REFUSED : plainOf(each.type, each.value));
if (!hasData) golden("the zerovec vectors");

for (const each of cases) {
  test(`as a field type: ${each.name}`, () => {
    const [layout, bytes, expected] = [layoutOf(each.type, each), fromHex(each.hex), expectedOf(each)];
    const order = orderOf(layout);
    same(
      attempt(() => decodeExact(layout, bytes)),
      expected,
    );
    same(
      attempt(() => toPlain(layout.viewExact(bytes, order))),
      expected,
    );
    same(
      attempt(() => layout.validate(bytes, 0, order)),
      expected === REFUSED ? REFUSED : undefined,
    );
    if (expected === REFUSED || each.canonical === false) return;
    same(toHex(layout.encode(expected, order)), each.hex);
    same(toHex(layout.encode(layout.viewExact(bytes, order), order)), each.hex);
  });
}

for (const each of vectors.cases) {
  test(`on its own: ${each.name}`, () => {
    const [item, bytes, expected] = [
      layoutOf(each.type.varzerovec, each),
      fromHex(each.hex),
      expectedOf(each),
    ];
    const format = { version: each.format, index: each.type.index };
    const vector = attempt(() => VarZeroVec.parse(item, bytes, format));
    same(
      attempt(() => toPlain(VarZeroVec.parseUnchecked(item, bytes, format).toArray())),
      expected,
    );
    if (expected === REFUSED) return same(vector, REFUSED);
    same(toPlain([...vector]), expected);
    same(toHex(vector.toBytes()), each.hex);
    if (each.canonical === false) return;
    same(toHex(VarZeroVecOwned.from(item, expected, format).toBytes()), each.hex);
    const pushed = VarZeroVecOwned.from(item, [], format);
    for (const value of expected) pushed.push(value);
    same(toHex(pushed.toBytes()), each.hex);
    same(vector.equals(pushed), true);
  });
}

for (const { name, format: version, index, runs, encodedLength } of vectors.limits) {
  test(name, () => {
    const items = runs.flatMap(({ count, length }) => Array(count).fill(new Uint8Array(length)));
    const from = (values) => VarZeroVecOwned.from(layoutOf("bytes", {}), values, { version, index });
    const pushed = from([]);
    const pushAll = () => (items.forEach((item) => pushed.push(item)), pushed);
    for (const build of [() => from(items), pushAll]) {
      same(
        attempt(() => build().toBytes().length),
        encodedLength ?? REFUSED,
      );
    }
  });
}

test.run();
