// The output of the musli-zerocopy crate, read and written.
import { deepStrictEqual as same } from "node:assert";
import { test } from "uvu";
import { toPlain } from "nocopy";
import { Buf, OwnedBuf, Ref } from "nocopy/collections";
import { hasData, needing } from "../support/paths.js";
import { attempt, compileTypes, follow, fromHex, plainOf, readVectors, REFUSED, toHex } from "./types.js";

const { cases, coercions } = readVectors("musli-ref.json");
const typesOf = (each) => [
  each.type,
  each.type?.ref,
  each.from,
  each.to,
  ...(each.steps ?? []).map(({ type }) => type),
];
const layoutOf = await compileTypes(
  [...cases, ...coercions].flatMap((each) =>
    typesOf(each)
      .filter(Boolean)
      .map((type) => [type, each]),
  ),
);
const optionsOf = ({ endian, offsetBits }) => ({ endian, sizeBits: offsetBits });
const refTo = (type, place, each) => Ref.to(layoutOf(type, each), place, optionsOf(each));
if (!hasData) needing(test, "the golden data", false)("the musli vectors");

function checkRef(each) {
  const layout = layoutOf(each.type, each);
  const ref = layout.viewExact(fromHex(each.hex));
  same(
    [toPlain(ref), layout.decode(fromHex(each.hex)), layout.align],
    [each.value, each.value, each.alignment],
  );
  const made = refTo(each.type.ref, each.value, each);
  for (const bytes of [layout.encode(each.value), layout.encode(made), ref.toBytes(), made.toBytes()]) {
    same(toHex(bytes), each.hex);
  }
}

function checkLoad(each, buf) {
  const loaded = attempt(() => follow(buf, { ref: each.type }, refTo(each.type, each.ref, each)));
  same(loaded, each.invalid ? REFUSED : plainOf(each.type, each.value, true));
}

function checkBuild(each) {
  const buf = new OwnedBuf({ ...optionsOf(each), capacity: 1 });
  for (const { op, type, value, ref, hex } of each.steps) {
    if (op === "append") buf.append(fromHex(hex));
    else if (op === "fill") buf.fill(refTo(type, ref, each), plainOf(type, value));
    else if (op === "reserve") same(toPlain(buf.reserve(layoutOf(type, each))), ref);
    else same(toPlain(buf.store(layoutOf(type, each), plainOf(type, value))), ref);
  }
  same([toHex(buf.toBytes()), buf.align], [each.hex, each.alignment]);
  checkLoad(each, buf);
}

for (const each of cases) {
  test(each.name, () => {
    if (each.kind === "ref") return checkRef(each);
    if (each.kind === "build") checkBuild(each);
    checkLoad(each, new Buf(fromHex(each.hex)));
  });
}

for (const each of coercions) {
  test(each.name, () => {
    const [ref, to] = [refTo(each.from, each.ref, each), layoutOf(each.to, each)];
    same(
      attempt(() => toPlain(ref.coerce(to))),
      each.checked ?? REFUSED,
    );
    same(toPlain(ref.coerceWrapping(to)), each.wrapping);
  });
}

test.run();
