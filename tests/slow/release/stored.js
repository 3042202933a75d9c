// Has a release store bytes, and today's version open them and write them again.
import { deepStrictEqual as equal } from "node:assert";
import { FORMATS } from "./declarations.js";

function checking(subject, check) {
  try {
    check();
  } catch (error) {
    throw new Error(`${subject}: ${error.message}`, { cause: error });
  }
}

const ordersOf = ({ endianRule }) =>
  ({ fixed: [undefined], any: [undefined, "big", "little"], dynamic: ["big", "little"] })[endianRule];

const factsOf = (layout) => ["size", "minSize", "align", "takesRest", "endianRule"].map((key) => layout[key]);

export function checkRecords(cases, old, today) {
  for (const [type, ...values] of cases) {
    const [writer, reader] = [old, today].map(({ layouts }) => layouts.get(type));
    checking(type, () => {
      equal(factsOf(reader), factsOf(writer));
      for (const order of ordersOf(writer)) {
        for (const value of values) {
          const stored = writer.encode(value, order);
          // Each kind of memory has code of its own.
          for (const source of [stored, new DataView(stored.buffer, stored.byteOffset, stored.length)]) {
            reader.validate(source, 0, order);
            equal(reader.measure(source, 0, order), stored.length);
            equal(reader.decode(source, 0, order), value);
            const view = reader.viewExact(source, order);
            equal(today.main.toPlain(view), value);
            equal(reader.encode(view, order), stored);
          }
          equal(reader.encode(value, order), stored);
          const target = new Uint8Array(stored.length).fill(0xff);
          equal([reader.encodeInto(value, target, 0, order), target], [stored.length, stored]);
        }
      }
    });
  }
}

/** Inlined code compares these with what it was compiled for, and goes the slow way if they differ. */
export function identitiesOf(cases, old, { layouts }) {
  const dataViewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return cases.flatMap(([type, value]) => {
    const [writer, layout] = [old.layouts.get(type), layouts.get(type)];
    const [order] = ordersOf(writer);
    const data = dataViewOf(writer.encode(value, order));
    const view = layout.view(data, 0, order);
    const identity = writer.takesRest ? (view?.$layout ?? view?.$item) : layout.list(data, 0, 1, order).$item;
    return identity ? [`${type}: ${identity}`] : [];
  });
}

const VECTORS = [
  ["Str", [], [""], ["ant", "", "bée", "😀"], Array.from({ length: 40 }, (_, i) => `${i}`)],
  ["Bytes", [Uint8Array.of(1, 2), new Uint8Array(0), Uint8Array.of(3)]],
  ["u32", [1, 0x1020304]],
  ["List<u16>", [[1, 2], [], [0x304]]],
  ["Option<Str>", ["a", null, ""]],
  ["Entry", ["a", "bc"].map((name) => ({ rank: name.length, name }))],
  ["VarZeroVec<VarZeroVec<Str, { index: 8 }>>", [[["a"], []], [], [["b", "cd"]]]],
];

/** Two texts that fill a narrow index to the release's limit, or are too much for 16 bits. */
function largest({ collections, layouts }, format) {
  for (let size = format?.index === 8 ? 300 : 65_600; ; size--) {
    const items = ["a".repeat(size), "b"];
    try {
      collections.VarZeroVecOwned.from(layouts.get("Str"), items, format).toBytes();
      return items;
    } catch (error) {
      if (error.code !== "range") throw error;
    }
  }
}

export function checkVectors(old, today) {
  const store = ({ collections, layouts }, type, items, format) =>
    collections.VarZeroVecOwned.from(layouts.get(type), items, format).toBytes();
  for (const format of [undefined, ...FORMATS]) {
    for (const [type, ...lists] of [...VECTORS, ["Str", largest(old, format)]]) {
      checking(`VarZeroVec<${type}, ${JSON.stringify(format)}>`, () => {
        for (const items of lists) {
          const stored = store(old, type, items, format);
          for (const method of ["parse", "parseUnchecked"]) {
            const vector = today.collections.VarZeroVec[method](today.layouts.get(type), stored, format);
            equal(today.main.toPlain(vector), items);
            equal(vector.toBytes(), stored);
          }
          equal(store(today, type, items, format), stored);
        }
      });
    }
  }
}

const BOUNDARIES = [[], [0, 0x110000], [0x41, 0x44, 0xd7ff, 0xe001, 0x1f600, 0x1f601, 0x10ffff, 0x110000]];

export function checkInversionLists(old, today) {
  const [Old, Today] = [old, today].map(({ collections }) => collections.CodePointInversionList);
  for (const format of [undefined, { version: "1.x" }, { version: "2.x" }]) {
    for (const boundaries of BOUNDARIES) {
      checking(`CodePointInversionList [${boundaries}], ${JSON.stringify(format)}`, () => {
        const stored = Old.from(boundaries).toBytes(format);
        const set = Today.parse(stored, format);
        equal([[...set.boundaries()], set.size], [boundaries, Old.from(boundaries).size]);
        equal(set.toBytes(format), stored);
        equal(Today.from(boundaries).toBytes(format), stored);
      });
    }
  }
}

const TARGETS = [
  ["Str", "Ada"],
  ["u32", 0x1020304],
  ["Bytes", Uint8Array.of(1)],
  ["List<u16>", [7, 0x809]],
  ["Str", ""],
  ["Person", { age: 36, height: 1.7, initial: "A" }],
];

/** Each target behind the last, the final one reserved first and filled last. */
function storeTargets({ collections, layouts }, options) {
  const out = new collections.OwnedBuf(options);
  out.append(Uint8Array.of(0xff));
  const [lastType, last] = TARGETS.at(-1);
  const reserved = out.reserve(layouts.get(lastType));
  const refs = TARGETS.slice(0, -1).map(([type, value]) => out.store(layouts.get(type), value));
  out.fill(reserved, last);
  const places = [...refs, reserved].map((ref) => ({
    offset: ref.offset,
    length: ref.length,
    ref: ref.toBytes(),
  }));
  return { bytes: out.toBytes(), align: out.align, places };
}

export function checkBuffers(old, today) {
  const { Buf, Ref } = today.collections;
  const settings = [8, 16, 32, 64].flatMap((sizeBits) =>
    ["big", "little"].flatMap((endian) =>
      ["big", "little"].map((valueEndian) => ({ sizeBits, endian, valueEndian })),
    ),
  );
  for (const options of [{}, ...settings]) {
    checking(`OwnedBuf ${JSON.stringify(options)}`, () => {
      const stored = storeTargets(old, options);
      const buf = new Buf(stored.bytes, options);
      stored.places.forEach(({ offset, length }, i) => {
        const [type, value] = TARGETS[i];
        const ref = Ref.to(
          today.layouts.get(type),
          length === undefined ? offset : { offset, length },
          options,
        );
        equal(today.main.toPlain(buf.load(ref)), value);
      });
      equal(storeTargets(today, options), stored);
    });
  }
}
