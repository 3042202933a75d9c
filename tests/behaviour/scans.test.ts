// Loops over items that vary in size, and the cases, layers and lengths that they meet.
import { encode, list, restOf, view } from "nocopy";
import type { Bits, Bytes, Const, If, List, NoCopy, Sized, Str, Switch, Varint } from "nocopy";
import type { u8, u16, u32 } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, fromHex, opaque } from "./support.js";

interface Note extends NoCopy<"big"> {
  id: u8;
  text: Bytes<u8>;
}
interface Notes extends NoCopy<"big"> {
  version: u8;
  notes: List<Note>;
}
interface Short extends NoCopy<"big"> {
  tag: Const<1, u8>;
}
interface Long extends NoCopy<"big"> {
  tag: Const<2, u8>;
  value: u16;
}

const WHOLE = fromHex("01 01 aa  02 00  04 02 bb cc");
const CUT = WHOLE.subarray(0, -1);

test("a loop that only adds up throws for a later item that is cut, however it is left", () => {
  function sum(bytes: Uint8Array, last: number): number {
    let total = 0;
    for (const note of list<Note>(bytes)) {
      total += note.id;
      if (note.id === last) break;
    }
    return total;
  }
  function find(bytes: Uint8Array, id: number): number {
    const notes = list<Note>(bytes);
    let index = 0;
    for (const note of notes) {
      if (note.id === id) return index;
      if (note.id > id) throw new RangeError("passed");
      index++;
    }
    return -1;
  }
  assert.equal([sum(WHOLE, 9), sum(WHOLE, 2), find(WHOLE, 4), find(WHOLE, 9)], [7, 3, 2, -1]);
  assert.throws(() => find(WHOLE, 0), "passed");
  for (const action of [() => sum(CUT, 9), () => sum(CUT, 1), () => find(CUT, 1), () => find(CUT, 0)])
    fails(action, "bounds", "List<Note>[2]");
});

test("so does one over the last field of a view, or over a union", () => {
  function first(bytes: Uint8Array): number {
    const file = view<Notes>(bytes);
    for (const { id } of file.notes) return file.version + id;
    return 0;
  }
  function count(bytes: Uint8Array): number {
    let found = 0;
    for (const each of list<Short | Long>(bytes)) if (each.tag === 1 && ++found === 1) break;
    return found;
  }
  assert.equal([first(Uint8Array.of(8, ...WHOLE)), first(Uint8Array.of(8))], [9, 0]);
  fails(() => first(Uint8Array.of(8, ...CUT)), "bounds", "Notes.notes[2]");
  assert.is(count(fromHex("01 02 00 07")), 1);
  fails(() => count(fromHex("01 02 00 07 03")), "invalid", "List<Short | Long>[2].tag");
});

test("a loop whose work could be seen afterwards does none before it throws", () => {
  const seen: number[] = [];
  const totals = { sum: 0 };
  let outer = 0;
  const addTo = (note: Note): number => (outer += note.id);
  const loops = [
    () => {
      for (const note of list<Note>(CUT)) seen.push(note.id);
    },
    () => {
      for (const note of list<Note>(CUT)) totals.sum += note.id;
    },
    () => {
      for (const note of list<Note>(CUT)) outer += note.id;
    },
    () => {
      for (const note of list<Note>(CUT)) addTo(note);
    },
    () => {
      let own = 0;
      try {
        for (const note of list<Note>(CUT)) own += note.id;
      } finally {
        outer += own;
      }
    },
  ];
  for (const loop of loops) fails(loop, "bounds");
  assert.equal([seen, totals.sum, outer], [[], 0, 0]);
});

test("a loop that changes a later item's length is stopped at that item", () => {
  const bytes = WHOLE.slice();
  const seen: number[] = [];
  const walk = (): void => {
    for (const note of list<Note>(bytes)) {
      seen.push(note.id);
      bytes[4] = 1;
    }
  };
  fails(walk, "bounds", "List<Note>[1]", /has moved/);
  assert.equal(seen, [1]);
});

interface Chunk extends NoCopy<"little"> {
  type: Str<4, "latin1">;
  body: Switch<"type", { abcd: u8; ab: u16; "©nam": u8; default: Bytes }>;
}
interface Riff extends NoCopy<"little"> {
  type: Str<4, "ascii">;
  body: Switch<"type", { "fmt ": u8; data: u16; default: Bytes }>;
}

test("a case is found by a short name, whatever follows its end", () => {
  const named = (type: string): Uint8Array => Uint8Array.from(`${type}\0\0`, (char) => char.charCodeAt(0));
  const types = ["abcd", "dcba", "ab\0\0", "ab\0x", "©nam", "abc\0"];
  assert.equal(
    types.map((type) => view<Chunk>(named(type)).body.case),
    ["abcd", "default", "ab", "ab", "©nam", "default"],
  );
  assert.equal(
    ["fmt ", "data", "dat\0", "LIST"].map((type) => view<Riff>(named(type)).body.case),
    ["fmt ", "data", "default", "default"],
  );
  fails(() => view<Riff>(named("©nam")).body.case, "invalid");
});

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
interface Coded extends NoCopy<"big"> {
  code: u8;
  body: Switch<"code", Record<Digit | 20 | 30 | 40 | 50 | 60 | 70 | 80 | 200, u8>>;
}

test("a case is found among many numbers", () => {
  const keys = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 20, 30, 40, 50, 60, 70, 80, 200];
  assert.equal(
    keys.map((code) => view<Coded>(Uint8Array.of(code, 1)).body.case),
    keys,
  );
  for (const code of [10, 25, 255]) fails(() => view<Coded>(Uint8Array.of(code, 1)), "invalid", "Coded.body");
});

interface Sample extends NoCopy<"big"> {
  low?: If<"$parent.flags & 1", u8>;
  high?: If<"$parent.flags & 2", u16>;
}
interface Run extends NoCopy<"big"> {
  flags: u8;
  count: u8;
  samples: List<Sample, "count">;
  last: u8;
}

test("items whose size their holder decides are counted, and a cut one is named", () => {
  function sum(bytes: Uint8Array): number[] {
    const run = view<Run>(bytes);
    let [total, count] = [0, 0];
    for (const { low, high } of run.samples) [total, count] = [total + (low ?? 0) + (high ?? 0), count + 1];
    return [total, count, run.last];
  }
  assert.equal(sum(fromHex("03 02  01 00 02  04 01 00  09")), [263, 2, 9]);
  assert.equal(sum(fromHex("01 03  01 02 03  09")), [6, 3, 9]);
  assert.equal(sum(fromHex("00 01  09")), [0, 1, 9]);
  fails(() => sum(fromHex("00 02  09")), "invalid", "Run.samples[0]");
  fails(() => sum(fromHex("03 02  01 00 02  04 01")), "bounds", "Run.samples[1].high");
});

interface Outer extends NoCopy<"big"> {
  kind: u8;
}
interface Middle extends NoCopy<"big"> {
  version: Bits<4>;
  words: Bits<4>;
  options: Bytes<"words * 2 - $offset">;
}
interface Inner extends NoCopy<"big"> {
  port: u16;
}

test("a layer's errors count from the start of the layer", () => {
  const port = (bytes: Uint8Array): number =>
    view<Inner>(restOf(view<Middle>(restOf(view<Outer>(bytes))))).port;
  assert.is(port(fromHex("07  41 ff  00 35")), 53);
  fails(() => port(fromHex("07  40 00 35")), "invalid", "Middle.options", /at offset 1\b/);
  fails(() => port(fromHex("07  42 ff")), "bounds", "Middle.options", /3 bytes at offset 1\b/);
  fails(() => port(fromHex("07  41 ff  00")), "bounds", "Inner", /2 bytes at offset 0\b/);
});

test("a layer is gone once a callback has taken its buffer", () => {
  function port(bytes: Uint8Array, between: () => void): number {
    const inner = view<Inner>(restOf(view<Outer>(bytes)));
    between();
    return inner.port;
  }
  const bytes = fromHex("07 00 35");
  assert.is(
    port(bytes, () => (bytes[2] = 54)),
    54,
  );
  const take = (): unknown => opaque(globalThis).structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
  fails(() => port(bytes, take), "bounds", "", /detached/);
});

interface Varints extends NoCopy<"big"> {
  low: Varint<u32>;
  high: Varint<u32, "vlq">;
  body: Sized<u8, Varint>;
}

test("varints read alike on both sides of each length", () => {
  for (const value of [0, 127, 128, 16383, 16384, 2 ** 32 - 1]) {
    const { low, high, body } = view<Varints>(encode<Varints>({ low: value, high: value, body: 7 }));
    assert.equal([low, high, body], [value, value, 7]);
  }
  assert.equal({ ...view<Varints>(fromHex("81 02  81 02  01 07")) }, { low: 257, high: 130, body: 7 });
});

test.run();
