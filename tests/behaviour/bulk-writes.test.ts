// Writes whose bytes wait in a stash, or come straight from a typed array.
import { decode, encode, encodeInto, layout, list, view } from "nocopy";
import type { Big, Bytes, Const, Enum, f32, f64, i16, Layout, List, NoCopy, NonZero, Option } from "nocopy";
import type { Pad, Str, u8, u16, u32, u64, Varint } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, opaque, toHex } from "./support.js";

interface Tail extends NoCopy<"little"> {
  gain: u8;
}

interface Stereo extends NoCopy<"little"> {
  rate: u16;
  left: List<i16, u16>;
  right: List<i16, u16>;
  tail: Tail;
}

interface Block extends NoCopy<"big"> {
  tag: u8;
  samples: List<i16, 100>;
}

interface Frame extends NoCopy<"big"> {
  id: u32;
  payload: Bytes<u16>;
}

const ramp = (length: number): Int16Array => Int16Array.from({ length }, (_, i) => i * 259 - 9000);
const same = (actual: Uint8Array, expected: Uint8Array): void => assert.is(toHex(actual), toHex(expected));
const stereo = (left: ArrayLike<number>, right: ArrayLike<number>) => ({
  rate: 7,
  left,
  right,
  tail: { gain: 1 },
});

function agreesWithArray(of: Layout<any>, items: ArrayLike<unknown>): void {
  for (const endian of ["big", "little"] as const) {
    const expected = opaque(of).encode(Array.from(items), endian) as Uint8Array;
    same(opaque(of).encode(items, endian), expected);
    for (const at of [0, 1, 3]) {
      const bytes = new Uint8Array(at + expected.length + 1).fill(9);
      assert.is(opaque(of).encodeInto(items, bytes, at, endian), expected.length);
      same(bytes, Uint8Array.from([...Array<number>(at).fill(9), ...expected, 9]));
    }
  }
}

test("a typed array gives the bytes that an array does, at any length, offset and byte order", () => {
  for (const length of [0, 1, 8, 9, 32, 33, 65, 97, 500]) {
    const items = ramp(length + 1).subarray(1);
    agreesWithArray(layout<List<u8>>(), Uint8Array.from(items));
    agreesWithArray(layout<List<i16>>(), items);
    agreesWithArray(layout<List<u32>>(), Uint32Array.from(items));
    agreesWithArray(layout<List<f32>>(), Float32Array.from(items));
    agreesWithArray(layout<List<f64>>(), Float64Array.from(items));
    agreesWithArray(layout<List<u64>>(), BigUint64Array.from([...items].map(BigInt)));
    agreesWithArray(layout<List<f32>>(), items);
  }
});

test("items with a byte order of their own keep it", () => {
  interface Mixed extends NoCopy<"little"> {
    items: List<Big<i16>, 100>;
  }
  const expected = encode<List<i16>>([...ramp(100)], "big");
  same(encode<Mixed>({ items: ramp(100) }), expected);
  const bytes = new Uint8Array(200);
  view<Mixed>(bytes).items.set(ramp(100));
  same(bytes, expected);
});

test("a source may overlap its target", () => {
  for (const endian of ["big", "little"] as const) {
    for (const at of [0, 19, 20, 21, 90, 220]) {
      const memory = ramp(300);
      const items = memory.subarray(10, 110);
      const expected = [...items];
      encodeInto<List<i16>>(items, memory, at, endian);
      assert.equal(list<i16>(memory, at, 100, endian).toArray(), expected);
      memory.set(ramp(300));
      list<i16>(memory, at, 100, endian).set(items);
      assert.equal(list<i16>(memory, at, 100, endian).toArray(), expected);
    }
  }
});

test("two arrays may change places, and lie under other fields", () => {
  const buffers: ArrayBufferLike[] = [new ArrayBuffer(600)];
  if (typeof SharedArrayBuffer === "function") buffers.push(new SharedArrayBuffer(600));
  for (const buffer of buffers) {
    // A clone of a shared buffer is another object over the same memory.
    const alias = buffer instanceof ArrayBuffer ? buffer : cloneOf(buffer);
    const memory = new Int16Array(buffer);
    memory.set(ramp(300));
    const value = stereo(memory.subarray(100, 200), memory.subarray(0, 100));
    const expected = encode<Stereo>(stereo([...ramp(200).subarray(100)], [...ramp(100)]));
    encodeInto<Stereo>(value, alias);
    same(new Uint8Array(buffer, 0, expected.length), expected);
  }
});

function cloneOf<T>(value: T): T {
  try {
    return structuredClone(value);
  } catch {
    return value;
  }
}

test("a payload may lie where its header goes", () => {
  for (const size of [0, 5, 64, 65, 300]) {
    const bytes = Uint8Array.from(ramp(400));
    const expected = encode<Frame>({ id: 1, payload: [...bytes.subarray(0, size)] });
    encodeInto<Frame>({ id: 1, payload: bytes.subarray(0, size) }, bytes);
    same(bytes.subarray(0, size + 6), expected);
  }
});

test("a field and `set` take a typed array of the right length only", () => {
  const bytes = new Uint8Array(201);
  const block = view<Block>(bytes);
  fails(() => (block.samples = opaque(ramp(101))), "range", "Block.samples");
  fails(() => block.samples.set(ramp(100), 1), "bounds", "Block.samples");
  fails(() => block.samples.set(ramp(2), 0.5), "bounds", "Block.samples");
  fails(() => encodeInto<Block>({ tag: 1, samples: ramp(100) }, bytes, 1), "bounds", "Block");
  fails(() => encodeInto<Block>({ tag: opaque(256), samples: ramp(100) }, bytes), "range", "Block.tag");
  same(bytes, new Uint8Array(201));
  block.samples = opaque(ramp(100));
  block.samples.set(Int16Array.of(1, 2), 98);
  assert.equal(block.samples.toArray(), [...ramp(98), 1, 2]);
});

test("items that need a check get one", () => {
  const bytes = new Uint8Array(200);
  const items = new Uint16Array(100).fill(1).fill(0, 70);
  fails(() => encodeInto<List<NonZero<u16>>>(opaque(items), bytes), "range", "List<NonZero<u16>>[70]");
  fails(() => list<NonZero<u16>>(bytes).set(opaque(items)), "range", "List<NonZero<u16>>[70]");
  fails(() => encodeInto<List<Enum<1 | 2, u16>>>(opaque(items), bytes), "range");
  fails(() => encodeInto<List<u16>>(ramp(100), bytes), "range", "List<u16>[0]");
  fails(() => list<u16>(bytes).set(ramp(100)), "range", "List<u16>[0]");
  fails(() => encodeInto<List<u16>>({ length: -1 }, bytes), "range", "List<u16>");
  same(bytes, new Uint8Array(200));
});

test("a copy of floats keeps the bits of each NaN", () => {
  const bits = new Uint32Array(20).fill(0x7fa00001);
  const bytes = encode<List<f32>>(new Float32Array(bits.buffer), "big");
  assert.equal(decode<List<u32>>(bytes, 0, "big"), [...bits]);
  list<f32>(bytes, 0, 20, "little").set(new Float32Array(bits.buffer));
  assert.equal(decode<List<u32>>(bytes, 0, "little"), [...bits]);
});

test("a subclass cannot misdirect the copy", () => {
  const disguised = <T extends object>(array: T, key: PropertyKey, value: unknown): T =>
    Object.defineProperty(array, key, { value });
  const expected = encode<List<i16>>([...ramp(100)]);
  class Samples extends Int16Array {}
  same(encode<List<i16>>(new Samples(ramp(100))), expected);
  same(encode<List<i16>>(disguised(ramp(100), "buffer", new ArrayBuffer(200))), expected);
  same(encode<List<i16>>(disguised(ramp(100), "byteOffset", 2)), expected);
  same(encode<List<i16>>(disguised(ramp(200), "length", 100)), expected);
  fails(() => encode<List<u16>>(disguised(ramp(100), Symbol.toStringTag, "Uint16Array")), "range");
  const payload = disguised(new Uint8Array(4), "length", 5);
  fails(() => encode<Frame>({ id: 1, payload }), "range", "Frame.payload[4]");
});

test("a source that goes away during the write changes nothing, and nor does a target that has gone", () => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const items = new Int16Array(memory.buffer, 0, 100);
  const target = list<i16>(memory.buffer, 0, 100);
  const bytes = new Uint8Array(600);
  const tail = {
    get gain() {
      return memory.grow(1);
    },
  };
  fails(() => encodeInto<Stereo>({ ...stereo(ramp(100), items), tail }, bytes), "bounds");
  same(bytes, new Uint8Array(600));
  assert.throws(() => target.set(ramp(100)));
});

test("a resizable source is read at the length that it has", () => {
  const buffer = new (opaque(ArrayBuffer))(400, { maxByteLength: 400 });
  if (!buffer.resize) return;
  const items = new Int16Array(buffer as ArrayBuffer);
  items.set(ramp(200));
  buffer.resize(200);
  same(encode<List<i16>>(items), encode<List<i16>>([...ramp(100)]));
});

test("a getter may encode something else meanwhile", () => {
  const tail = {
    get gain() {
      return encode<Stereo>(stereo([9, 9, 9], [8, 8, 8])).length;
    },
  };
  const value = { ...stereo([1, 2], [3]), tail };
  assert.equal(decode<Stereo>(encode<Stereo>(value)), { ...stereo([1, 2], [3]), tail: { gain: 19 } });
});

test("nothing of an earlier value shows in padding", () => {
  interface Small extends NoCopy<"big"> {
    tag: Const<1, u8>;
    gap: Pad<3>;
    name: Str<30>;
    maybe: Option<u32>;
  }
  interface Bare extends NoCopy<"big"> {
    tag: Const<2, u8>;
  }
  const values = [{ tag: 1, name: "a", maybe: null }, { tag: 2 }] as const;
  const expected = Uint8Array.from([1, 0, 0, 0, 97, ...Array<number>(34).fill(0), 2]);
  const dirt = Array<string>(4).fill("\u007f".repeat(100));
  for (let round = 0; round < 3; round++) {
    encode<[Str<u8>, Str<u8>, Str<u8>, Str<u8>]>(opaque(dirt));
    const bytes = new Uint8Array(expected.length).fill(255);
    encodeInto<List<Small | Bare>>(values, dataViewOf(bytes));
    same(bytes, expected);
  }
});

test("lists of variable-size items grow to any size", () => {
  for (const length of [0, 1, 50, 9000]) {
    const names = Array.from({ length }, (_, i) => "é".repeat(i % 70) + i);
    assert.equal(decode<List<Str<Varint<u32>>>>(encode<List<Str<Varint<u32>>>>(names)), names);
  }
});

test.run();
