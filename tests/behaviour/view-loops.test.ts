// `view` at one offset after another, in sources of each kind and size.
import { list, view } from "nocopy";
import type { Bits, ByteOrder, f32, List, NoCopy, u16 } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque } from "./support.js";

interface Sample extends NoCopy<"big"> {
  high: Bits<4>;
  low: Bits<12>;
  id: u16;
  level: f32;
}

interface Ordered extends NoCopy<"dynamic"> {
  id: u16;
}

const SIZE = 8;
/** Few enough to be read byte by byte, and enough for a DataView to be kept. */
const COUNTS = [3, 300];

function samples(count: number): Uint8Array {
  const bytes = new Uint8Array(count * SIZE + 1).subarray(1);
  for (let i = 0; i < count; i++) bytes.set(fromHex("1002 0003 3f000000"), i * SIZE);
  return bytes;
}

function total(bytes: Uint8Array, end: number, first = 0): number {
  let sum = 0;
  for (let at = first; at < end; at += SIZE) {
    const sample = view<Sample>(bytes, at);
    const { high, low } = view<Sample>(bytes, at);
    sum += high + low + sample.id + view<Sample>(bytes, at).level;
  }
  return sum;
}

function detach({ buffer }: Uint8Array): void {
  structuredClone(buffer, { transfer: [buffer as ArrayBuffer] });
}

test("reads and writes an array of any size", () => {
  for (const count of COUNTS) {
    const bytes = samples(count);
    assert.is(total(bytes, bytes.length), count * 6.5);
    let at = 0;
    scan: while (at < bytes.length) {
      // eslint-disable-next-line no-var -- its use after the loop is the point
      var last = view<Sample>(bytes, at);
      const sample = view<Sample>(bytes, at);
      at += SIZE;
      if (at === SIZE) continue scan;
      sample.id++;
      sample.level *= 3;
    }
    assert.is(total(bytes, bytes.length), count * 8.5 - 2);
    assert.is(last!.id, 4);
  }
});

test("goes by a list of offsets, and in a byte order that is given at run time", () => {
  const sumAt = (bytes: Uint8Array, offsets: List<u16>, order: ByteOrder): number => {
    let sum = 0;
    for (const at of offsets) {
      const { id } = view<Ordered>(bytes, at + 2, order);
      sum += id + bytes.length;
    }
    return sum;
  };
  for (const count of COUNTS) {
    const bytes = samples(count);
    assert.is(sumAt(bytes, list<u16>(fromHex("0000 0008"), 0, 2, "big"), "big"), 6 + 2 * bytes.length);
    assert.is(sumAt(bytes, opaque([8]), "little"), 0x300 + bytes.length);
    fails(() => sumAt(bytes, opaque([8]), opaque("middle")), "range", "Ordered");
  }
});

test("a bad offset or source is refused", () => {
  for (const count of COUNTS) {
    const bytes = samples(count);
    fails(() => total(bytes.subarray(0, -1), bytes.length), "bounds", "Sample", /only 7 are left/);
    for (const first of [-1, 0.5, opaque("0")]) fails(() => total(bytes, 8, first), "bounds", "Sample");
    assert.is(total(opaque(dataViewOf(bytes)), bytes.length), count * 6.5);
    detach(bytes);
    fails(() => total(bytes, 8), "bounds", "Sample");
  }
  assert.is(total(opaque(null), 0), 0);
  fails(() => total(opaque(null), 8), "invalid");
});

test("a buffer that goes during the loop, or after it, fails as it does for any view of bytes", () => {
  const bytes = samples(300);
  const kept: Sample[] = [];
  for (let at = 0; at < bytes.length; at += SIZE) {
    const sample = view<Sample>(bytes, at);
    if (sample.id === 3) kept.push(sample);
  }
  fails(() => {
    for (let at = 0; at < 80; at += SIZE) {
      const sample = view<Sample>(bytes, at);
      detach(bytes);
      assert.is(sample.id, 3);
    }
  }, "bounds");
  fails(() => kept[0].id, "bounds");
});

test("an array that has been resized is read at its new length", () => {
  const buffer = new (opaque(ArrayBuffer))(4096, { maxByteLength: 8192 });
  const bytes = new Uint8Array(buffer as ArrayBuffer);
  assert.is(total(bytes, 4096), 0);
  buffer.resize(8192);
  assert.is(total(bytes, 8192), 0);
  buffer.resize(2048);
  fails(() => total(bytes, 4096), "bounds", "Sample");
});

test("what is typed as a DataView may be a subclass, another source or none", () => {
  const idAt = (data: DataView, at?: number): number => {
    const sample = view<Sample>(data, at);
    return sample.id;
  };
  const { buffer } = samples(2).slice();
  class Mine extends DataView<ArrayBuffer> {}
  for (const source of [new DataView(buffer), new Mine(buffer), buffer, new Uint8Array(buffer)]) {
    assert.equal([idAt(opaque(source)), idAt(opaque(source), 8), idAt(opaque(source), -0)], [3, 3, 3]);
    for (const at of [9, -1, -7, 1.5, NaN, 2 ** 31, 2 ** 32, opaque("0"), opaque(0n)])
      fails(() => idAt(opaque(source), at), "bounds", "Sample");
  }
  for (const source of [undefined, null, 1, { getUint8: () => 0 }])
    fails(() => idAt(opaque(source)), "invalid");
});

test.run();
