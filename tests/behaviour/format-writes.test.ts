// Writes of whole values, and edits of lists and tuples, within a whole format.
import { assign, decode, encode, list, toPlain, view } from "nocopy";
import type { At, Bytes, Const, CStr, If, List, NoCopy, Option, Pad, Sized, Str, Switch } from "nocopy";
import type { u8, u16, u64, Until, Varint } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, fromHex, opaque, toHex } from "./support.js";

interface Slot extends NoCopy<"big"> {
  kind: u8;
  body: Sized<Switch<"kind", { 0: u16; default: Str<2> }>, 2>;
}
interface Point extends NoCopy<"big"> {
  x: u8;
  y: u8;
}

test("a value whose length is any formula can be assigned", () => {
  interface Packet extends NoCopy<"big"> {
    words: u8;
    name: Str<"words * 2 - $offset">;
    data: Bytes<"$rest - 1">;
    check: u8;
  }
  const bytes = fromHex("02 616263 0102 09");
  const packet = view<Packet>(bytes);
  Object.assign(packet, { ...packet });
  assign(packet, { name: "xyz", data: [3, 4] });
  fails(() => assign(packet, { data: [5] }), "range", "Packet.data");
  assert.is(toHex(bytes), "02 78 79 7a 03 04 09");
});

test("a whole value keeps the cases of the one that it replaces", () => {
  const bytes = fromHex("01 6162  00 4142  02 6364");
  const slots = list<Slot>(bytes);
  fails(() => (slots[0] = slots[1]), "range", undefined, /would change the size or the case of .*body/);
  fails(() => slots.fill(slots[1]), "range");
  assert.is(toHex(bytes), "01 61 62 00 41 42 02 63 64");
  slots[0] = slots[2];
  assert.is(toHex(bytes), "02 63 64 00 41 42 02 63 64");

  interface Optional extends NoCopy<"big"> {
    has: u8;
    extra?: If<"has", u8>;
  }
  interface Holder extends NoCopy<"big"> {
    inner: Sized<Optional, 2>;
    slot: Option<Slot>;
  }
  const held = fromHex("01 07  01 00 0102");
  const holder = view<Holder>(held);
  fails(() => (holder.inner = opaque({ has: 0 })), "range", "Holder.inner");
  holder.slot = null;
  assert.is(toHex(held), "01 07 00 00 00 00");
  holder.slot = slots[2];
  assert.is(toHex(held), "01 07 01 02 63 64");
});

test("a value that is damaged from its start can be replaced", () => {
  interface Coded extends NoCopy<"big"> {
    code: u8;
    body: Switch<"code", { 1: u8 }>;
  }
  interface Framed extends NoCopy<"big"> {
    coded: Sized<Coded, 3>;
  }
  const bytes = fromHex("09 09 09");
  view<Framed>(bytes).coded = opaque({ body: { case: 1, value: 5 } });
  assert.is(toHex(bytes), "01 05 00");
});

test("a write keeps the bytes that a Sized leaves, and clears those that the old value had", () => {
  interface Versioned extends NoCopy<"big"> {
    count: Sized<u8, 2>;
    point: Sized<Point, u8>;
    name: Sized<CStr, 6>;
  }
  const bytes = fromHex("01 aa  03 0102 bb  616263 00 ccdd");
  const value = view<Versioned>(bytes);
  value.count++;
  value.point = opaque({ x: 3, y: 4 });
  value.name = "z";
  assert.is(toHex(bytes), "02 aa 03 03 04 bb 7a 00 00 00 cc dd");
  value.name = "wxyz";
  assert.is(toHex(bytes.subarray(6)), "77 78 79 7a 00 dd");
});

test("items that depend on where they lie cannot be moved, and others can", () => {
  interface Relative extends NoCopy<"big"> {
    to: u8;
    target: At<u8, "to", "struct">;
  }
  interface Lists extends NoCopy<"big"> {
    indexed: List<Sized<Switch<"$index", { 0: u16; default: Str<2> }>, 2>, 2>;
    relative: List<Relative, 2>;
    slots: List<Slot, 2>;
  }
  const bytes = fromHex("0001 6162  02 03  01 6162  00 0102");
  const { indexed, relative, slots } = view<Lists>(bytes);
  for (const items of [indexed, relative]) {
    const edits = [
      () => items.swap(0, 1),
      () => items.reverse(),
      () => items.sort(() => -1),
      () => items.copyWithin(0, 1),
    ];
    for (const edit of edits) fails(edit, "range", undefined, /depend on where they lie/);
  }
  slots.swap(0, 1);
  assert.is(toHex(bytes), "00 01 61 62 02 03 00 01 02 01 61 62");
});

test("the items of an Until can be moved, but for the last", () => {
  const bytes = fromHex("01 02 03 00");
  const items = view<List<u8, Until<"$item == 0">>>(bytes);
  items.swap(0, 2);
  items.copyWithin(1, 2, 3);
  for (const edit of [() => items.swap(3, 0), () => items.copyWithin(0, 2), () => items.reverse()])
    fails(edit, "range");
  assert.is(toHex(bytes), "03 01 01 00");
});

test("an edit of a tuple that a formula reads is made whole, or not at all", () => {
  interface Header extends NoCopy<"big"> {
    sizes: [u8, u8, u8];
    data: Bytes<"sizes[0] + sizes[2] - 3">;
  }
  const bytes = fromHex("01 05 03 09");
  const { sizes } = view<Header>(bytes);
  fails(() => sizes.fill(0), "range");
  fails(() => sizes.sort((a, b) => b - a), "range");
  assert.equal([toHex(bytes), [...sizes]], ["01 05 03 09", [1, 5, 3]]);
  assert.is(sizes.reverse(), sizes);
  assert.equal([toHex(bytes), [...sizes]], ["03 05 01 09", [3, 5, 1]]);
});

test("an offset cannot be moved to a value that would change an extent further out", () => {
  interface Pointer extends NoCopy<"big"> {
    offset: u8;
    target: At<u8, "offset">;
  }
  interface Indirect extends NoCopy<"big"> {
    size: Pointer;
    data: Bytes<"size.target">;
  }
  const bytes = fromHex("02 09 01 01 00");
  const { size } = view<Indirect>(bytes);
  size.offset = 3;
  fails(() => (size.offset = 4), "range", "Pointer.offset");
  assert.is(toHex(bytes), "03 09 01 01 00");
});

test("a refused write to a tuple is undone, wherever the tuple lies", () => {
  interface Pair extends NoCopy<"big"> {
    values: [u8, [u8]];
  }
  interface Spread extends NoCopy<"big"> {
    pair: Pair;
    pairs: List<[u8, u8], 1>;
    far: At<[u8, [u8]], "5">;
    data: Bytes<"pair.values[1][0] + pairs[0][1] + far[0] + far[1][0]">;
  }
  const bytes = fromHex("00 00 00 00 ff 00 00");
  const { pair, pairs, far } = view<Spread>(bytes);
  const tuples: number[][] = [pair.values[1], pairs[0], far[1]];
  for (const tuple of tuples) fails(() => (tuple[tuple.length - 1] = 1), "range");
  fails(() => (far[0] = 1), "range");
  assert.is(toHex(bytes), "00 00 00 00 ff 00 00");
});

test("assign takes part of a struct behind an If or a Switch", () => {
  interface Message extends NoCopy<"big"> {
    kind: u8;
    from?: If<"kind == 1", Point>;
    to: Switch<"kind", { 1: Point; 2: u64 }>;
  }
  const bytes = fromHex("01 0102 0304");
  const message = view<Message>(bytes);
  assign(message, { from: { x: 9 }, to: { case: 1, value: { y: 8 } } });
  fails(() => assign(message, { from: { x: 7 }, to: { case: 2, value: 1n } }), "range");
  assert.is(toHex(bytes), "01 09 02 03 08");

  const other = view<Message>(fromHex("02 0000000000000001"));
  assign(other, opaque({ to: { case: 2, value: "5" } }));
  fails(() => assign(other, { from: { x: 9 } }), "range", "Message.from", /absent/);
  assert.equal(toPlain(other), { kind: 2, to: { case: 2, value: 5n } });
});

test("what is decoded encodes as it was, where formulas read $rest", () => {
  interface Marked extends NoCopy<"big"> {
    x: u8;
    mark?: If<"$rest > 0", Const<9, u8>>;
  }
  interface Padded extends NoCopy<"big"> {
    gap: Pad<"$rest - 1">;
    last: u8;
  }
  interface Outer extends NoCopy<"big"> {
    size: u8;
    padded: Sized<Padded, "size">;
    marked: Sized<Marked, u8>;
  }
  for (const hex of ["01", "01 09"]) assert.is(toHex(encode<Marked>(decode<Marked>(fromHex(hex)))), hex);
  for (const hex of ["03 00 00 07 01 05", "01 07 02 05 09"])
    assert.is(toHex(encode<Outer>(decode<Outer>(fromHex(hex)))), hex);
  assert.is(toHex(encode<Outer>({ padded: { last: 7 }, marked: { x: 5 } })), "01 07 01 05");
});

test("an absent member of a tuple comes back from JSON", () => {
  interface Pair extends NoCopy<"big"> {
    has: u8;
    pair: [If<"has", u8>, u8];
  }
  const json = JSON.stringify(view<Pair>(fromHex("00 07")));
  assert.is(json, '{"has":0,"pair":[null,7]}');
  assert.is(toHex(encode<Pair>(opaque(JSON.parse(json)))), "00 07");
});

test("numbers that are framed or vary in size go into a typed array", () => {
  const packed: Uint32Array = view<List<Varint>>(fromHex("01 ac02")).toTypedArray();
  const long: BigUint64Array = view<List<Varint<u64>>>(fromHex("05")).toTypedArray();
  const spaced = view<List<Sized<u8, 2>>>(fromHex("01ff 02ff"));
  assert.equal([packed, long], [Uint32Array.of(1, 300), BigUint64Array.of(5n)]);
  assert.equal(spaced.toTypedArray(), Uint8Array.of(1, 2));
  fails(() => spaced.asTypedArray(), "range");
});

test.run();
