// Flips of long runs of numbers.
import { decode, encode, flip, layout } from "nocopy";
import type { Big, Const, f32, f64, i16, Layout, List, NoCopy, Pad, u8, u16, u24, u32, u128 } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, opaque, toHex } from "./support.js";

interface Vertex extends NoCopy<"dynamic"> {
  position: List<f32, 2>;
  pair: [u32, f32];
}

interface Fixed extends NoCopy<"big"> {
  id: u16;
}

interface PartlyKept extends NoCopy<"dynamic"> {
  a: u16;
  own: Big<u16>;
  b: u16;
  inner: Fixed;
}

interface WithFixed extends NoCopy<"dynamic"> {
  a: u16;
  inner: Fixed;
}

interface Padded extends NoCopy<"big"> {
  a: u16;
  gap: Pad<2>;
}

/** `order` says where each byte of an item comes from. */
function flipsAs(of: Layout<any>, order: number[]): void {
  const size = order.length;
  for (const count of [0, 1, 23, 24, 47, 48, 95, 96, 301]) {
    for (const start of [0, 1]) {
      // Many of these are NaNs as floats.
      const before = Uint8Array.from({ length: count * size + 3 }, (_, i) => (i % 3 ? 255 : i));
      const [bytes, expected] = [before.slice(), before.slice()];
      for (let i = 0; i < count * size; i++)
        expected[start + 1 + i] = before[start + 1 + i - (i % size) + order[i % size]];
      opaque(of).flip(bytes.subarray(start, start + 1 + count * size), 1);
      assert.is(toHex(bytes), toHex(expected));
    }
  }
}

const reversed = (size: number): number[] => [...Array(size).keys()].reverse();

function flipEveryWidth(): void {
  flipsAs(layout<List<i16>>(), reversed(2));
  flipsAs(layout<List<u24>>(), reversed(3));
  flipsAs(layout<List<f32>>(), reversed(4));
  flipsAs(layout<List<f64>>(), reversed(8));
  flipsAs(layout<List<u128>>(), reversed(16));
}

test("numbers of every width, at any length and alignment", flipEveryWidth);

test("the same where there is no Buffer", () => {
  const own = Object.getOwnPropertyDescriptor(globalThis, "Buffer");
  Object.defineProperty(globalThis, "Buffer", { value: undefined, configurable: true });
  try {
    flipEveryWidth();
  } finally {
    if (own) Object.defineProperty(globalThis, "Buffer", own);
  }
});

test("records of one width, but not what a flip keeps", () => {
  flipsAs(layout<List<Vertex>>(), [3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12]);
  flipsAs(layout<List<PartlyKept>>(), [1, 0, 2, 3, 5, 4, 6, 7]);
  flipsAs(layout<List<WithFixed>>(), [1, 0, 2, 3]);
  flipsAs(layout<List<Padded>>(), [1, 0, 2, 3]);
});

test("a counted list in a struct", () => {
  interface Clip extends NoCopy<"dynamic"> {
    samples: List<u32, u16>;
    end: u16;
  }
  const value = { samples: Array.from({ length: 300 }, (_, i) => i * 70001), end: 258 };
  const bytes = encode<Clip>(value, "big");
  flip<Clip>(bytes, 0, "big");
  assert.equal(decode<Clip>(bytes, 0, "little"), value);
});

test("a bad tag in a later item changes nothing", () => {
  interface One extends NoCopy<"big"> {
    tag: Const<1, u8>;
    value: u16;
  }
  interface Two extends NoCopy<"big"> {
    tag: Const<2, u8>;
    value: i16;
  }
  interface Three extends NoCopy<"big"> {
    tag: Const<3, u8>;
    value: u32;
  }
  const bytes = Uint8Array.of(1, 2, 3, 9, 5, 6);
  fails(() => flip<List<One | Two>>(bytes), "invalid");
  fails(() => layout<List<One | Two>>().flip(bytes), "invalid");
  fails(() => flip<List<One | Three>>(bytes), "invalid");
  assert.is(toHex(bytes), "01 02 03 09 05 06");
});

test.run();
