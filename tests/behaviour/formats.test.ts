import {
  alloc,
  assign,
  bytesOf,
  decode,
  encode,
  encodeInto,
  layout,
  list,
  measure,
  sizeOf,
  toPlain,
  validate,
  view,
} from "nocopy";
import type {
  At,
  Big,
  Bits,
  Bytes,
  Const,
  CStr,
  Enum,
  Flag,
  If,
  Input,
  List,
  NoCopy,
  Open,
  Option,
  Pad,
  Plain,
} from "nocopy";
import type { Sized, Str, Switch, u8, u16, u32, u64, Until, Varint } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

interface Point extends NoCopy<"big"> {
  x: u8;
  y: u16;
}
interface Chunk extends NoCopy<"big"> {
  size: u8;
  type: Str<2>;
  body: Sized<Switch<"type", { PT: Point; TX: Str; NO: u8; default: Bytes }>, "size">;
  sum: u8;
}
interface File extends NoCopy<"big"> {
  magic: Const<0xcafe, u16>;
  chunks: List<Chunk, Until<"$item.type == 'ZZ'">>;
  after: u8;
}

const FILE = "cafe  03 5054 010002 aa  02 5458 6869 bb  01 4e4f 07 cc  00 5a5a dd  ee";

test("a format reads alike through views and decode, on both kinds of memory", () => {
  const bytes = fromHex(FILE);
  const plain = decode<File>(bytes);
  assert.equal(
    plain.chunks.map(({ body }) => body),
    [
      { case: "PT", value: { x: 1, y: 2 } },
      { case: "TX", value: "hi" },
      { case: "NO", value: 7 },
      { case: "default", value: new Uint8Array(0) },
    ],
  );
  assert.equal(toPlain(view<File>(bytes)), plain);
  assert.equal(toPlain(view<File>(dataViewOf(bytes))), plain);
  assert.equal(layout<File>().decode(dataViewOf(bytes)), plain);
  const file = view<File>(bytes);
  const { body } = file.chunks[0];
  assert.is(body.case === "PT" && body.value.y, 2);
  assert.equal([file.after, file.chunks.length, toHex(bytesOf(file.chunks[2]))], [0xee, 4, "01 4e 4f 07 cc"]);
});

test("it encodes from what decode gives, from a view, from JSON, and with what can be solved left out", () => {
  const bytes = fromHex(FILE);
  assert.equal(encode<File>(decode<File>(bytes)), bytes);
  assert.equal(encode<File>(view<File>(bytes)), bytes);
  assert.equal(encode<File>(JSON.parse(JSON.stringify(view<File>(bytes)))), bytes);
  const chunks: Input<Chunk>[] = [
    { body: { case: "PT", value: { x: 1, y: 2 } }, sum: 0xaa },
    { body: { case: "TX", value: "hi" }, sum: 0xbb },
    { body: { case: "NO", value: 7 }, sum: 0xcc },
    { type: "ZZ", body: { case: "default", value: [] }, sum: 0xdd },
  ];
  assert.equal(encode<File>({ chunks, after: 0xee }), bytes);
  const target = new Uint8Array(bytes.length + 1).fill(9);
  assert.is(encodeInto<File>({ chunks, after: 0xee }, target, 1), bytes.length);
  assert.equal(target.slice(1), bytes);
});

test("a value that disagrees with a formula is refused", () => {
  const last: Input<Chunk> = { type: "ZZ", body: { case: "default", value: [] }, sum: 0 };
  const withChunks = (...chunks: unknown[]): Uint8Array => encode<File>({ chunks: opaque(chunks), after: 0 });
  fails(() => withChunks(), "range", "File.chunks");
  fails(() => withChunks(last, last), "range", "File.chunks[0]");
  fails(() => withChunks({ ...last, type: "XX" }), "range", "File.chunks[0]");
  fails(() => withChunks({ ...last, type: undefined }), "range", "File.chunks[0].type");
  fails(() => withChunks({ ...last, type: "PT" }, last), "range", "File.chunks[0].body");
  fails(() => withChunks({ ...last, body: { case: "XX", value: 1 } }), "range", "File.chunks[0].body.case");
  fails(
    () => withChunks({ size: 2, body: { case: "PT", value: { x: 1, y: 2 } }, sum: 0 }, last),
    "range",
    "File.chunks[0].body",
  );
  fails(
    () => withChunks({ size: 3, body: { case: "TX", value: "a" }, sum: 0 }, last),
    "range",
    "File.chunks[0].body.value",
    /takes the rest/,
  );
});

test("a Sized skips what its content leaves, and pads it with zeroes", () => {
  const padded = fromHex("04 4e4f 07 000000 cc");
  assert.equal(encode<Chunk>({ size: 4, body: { case: "NO", value: 7 }, sum: 0xcc }), padded);
  assert.is(view<Chunk>(fromHex("04 4e4f 07 ffffff cc")).sum, 0xcc);
  interface Slots extends NoCopy<"big"> {
    name: Sized<CStr, 4>;
    version: Sized<Const<1, u8>, 2>;
  }
  assert.is(sizeOf<Slots>(), 6);
  assert.is(toHex(encode<Slots>({ name: "ab" })), "61 62 00 00 01 00");
  assert.is(toHex(bytesOf(alloc<Slots>())), "00 00 00 00 01 00");
  fails(() => encode<Slots>({ name: "abcd" }), "range", "Slots.name");
  assert.is(
    toHex(encode<Sized<List<u16>, Varint>>(new Array(100).fill(1), "big").subarray(0, 4)),
    "c8 01 00 01",
  );
});

test("a fault inside a Sized is thrown by the access that reaches it", () => {
  const bytes = fromHex("cafe  02 5054 0100 aa  01 5458 ff bb  00 5a5a dd  ee");
  const { chunks } = view<File>(bytes);
  assert.equal(
    chunks.map(({ sum }) => sum),
    [0xaa, 0xbb, 0xdd],
  );
  fails(
    () => chunks[0].body,
    "bounds",
    "Chunk.body",
    "Chunk.body needs 3 bytes at offset 5, but only 2 are left",
  );
  fails(() => chunks[1].body.value, "invalid", "Chunk.body.value");
  fails(
    () => validate<File>(bytes),
    "bounds",
    "File.chunks[0].body",
    "File.chunks[0].body needs 3 bytes at offset 5, but only 2 are left",
  );
  bytes[4] = 0;
  fails(() => decode<File>(bytes), "invalid", "File.chunks[1].body.value", /\(at offset 11\)$/);
  fails(
    () => decode<File>(fromHex(FILE).subarray(0, 13)),
    "bounds",
    "File.chunks[1].body",
    "File.chunks[1].body needs 2 bytes at offset 12, but only 1 is left",
  );
});

interface Member extends NoCopy<"little"> {
  hasName: Flag;
  flags: Bits<7>;
  name?: If<"hasName", CStr>;
  check: If<"flags & 2", u16>;
  version?: If<"flags & 4", Const<3, u8>>;
  end: u8;
}

test("an If is there when its formula holds, and decode leaves an absent one out", () => {
  assert.equal(decode<Member>(fromHex("00 09")), { hasName: false, flags: 0, end: 9 });
  assert.equal(Object.keys(decode<Member>(fromHex("05 6100 0102 09"))), [
    "hasName",
    "flags",
    "name",
    "check",
    "end",
  ]);
  const member = view<Member>(fromHex("04 0102 09"));
  assert.equal([member.name, member.check, member.end], [undefined, 0x201, 9]);
  assert.equal(toPlain(member), { hasName: false, flags: 2, check: 0x201, end: 9 });
  assert.is(JSON.stringify(member), '{"hasName":false,"flags":2,"check":513,"end":9}');
  assert.is(toHex(encode<Member>({ flags: 4, name: "a", end: 9 })), "09 61 00 03 09");
  fails(() => encode<Member>({ flags: 2, end: 9 }), "range", "Member.check");
  fails(() => encode<Member>({ hasName: false, flags: 0, name: "a", end: 9 }), "range", "Member.name");
});

enum Kind {
  Word = 1,
  Nothing = 2,
}

test("a Switch has numbers, enum members, flags and 64-bit values as keys", () => {
  interface Message extends NoCopy<"big"> {
    kind: Open<Kind, u8>;
    isWide: Flag;
    rest: Bits<7>;
    id: u64;
    body: Switch<"kind", { [Kind.Word]: Const<7, u16>; [Kind.Nothing]: Bytes<0> }>;
    size: Switch<"isWide", { true: u64; false: u8 }>;
    extra: Switch<"id", { "18446744073709551615": u8; "-1": u16; default: Bytes<0> }>;
  }
  const value = {
    rest: 0,
    body: { case: Kind.Word, value: 7 },
    size: { case: "true", value: 5n },
    extra: { case: "18446744073709551615", value: 1 },
  } as const;
  const bytes = encode<Message>(value);
  assert.is(toHex(bytes), toHex(fromHex("01 80 ffffffffffffffff 0007 0000000000000005 01")));
  assert.equal(decode<Message>(bytes), { ...value, kind: 1, isWide: true, id: 2n ** 64n - 1n });
  bytes[0] = 3;
  fails(
    () => view<Message>(bytes),
    "invalid",
    "Message.body",
    /"kind", which gives 3, but must give one of 1, 2/,
  );
});

test("a Switch with many keys finds each", () => {
  type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
  interface Wide extends NoCopy<"big"> {
    key: Str<2>;
    body: Switch<
      "key",
      { [K in `${"a" | "b"}${Digit}`]: K extends `a${string}` ? u8 : u16 } & { default: u32 }
    >;
  }
  const sizes = ["a0", "a9", "b0", "b9", "c0"].map((key) => measure<Wide>(new TextEncoder().encode(key)) - 2);
  assert.equal(sizes, [1, 1, 2, 2, 4]);
});

test("the view of a Switch copies and prints as its case and value", () => {
  const { body } = view<File>(fromHex(FILE)).chunks[1];
  const loose: { case: string } = body;
  assert.equal({ ...body }, { case: "TX", value: "hi" });
  assert.equal(Object.keys(loose), ["case", "value"]);
  assert.equal(structuredClone(body), { case: "TX", value: "hi" });
  assert.is(JSON.stringify(body), '{"case":"TX","value":"hi"}');
});

test("a write in place that would change an extent or a case is refused, and changes no byte", () => {
  const bytes = fromHex(FILE);
  const file = view<File>(bytes);
  const [point, text, number, last] = file.chunks;
  fails(() => (point.size = 4), "range", "Chunk.size");
  fails(() => (point.type = "TX"), "range", "Chunk.type", /would change the size or the case of Chunk.body/);
  fails(() => (last.type = "YY"), "range", "Chunk.type");
  fails(() => assign(last, { sum: 1, type: "YY" }), "range", "Chunk.type");
  fails(
    () => (file.chunks[3] = opaque({ type: "YY", body: { case: "default", value: [] }, sum: 0 })),
    "range",
  );
  fails(() => (number.body = opaque({ case: "TX", value: "a" })), "range", "Chunk.body");
  fails(() => (opaque(number.body).case = "TX"), "range", "Chunk.body.case");
  fails(() => (text.body.value = "longer"), "range", "Chunk.body.value");
  fails(() => (text.body = opaque({ case: "TX", value: "a" })), "range");
  assert.equal(bytes, fromHex(FILE));

  text.body.value = "ho";
  number.body = opaque({ case: "NO", value: 8 });
  assign(point, { sum: 1, body: { case: "PT", value: { x: 4, y: 5 } } });
  last.type = "ZZ";
  assert.equal(bytes, fromHex("cafe  03 5054 040005 01  02 5458 686f bb  01 4e4f 08 cc  00 5a5a dd  ee"));
});

test("the bits of a field that no formula depends on can be written", () => {
  const bytes = fromHex("04 0102 09");
  const member = view<Member>(bytes);
  member.flags |= 9;
  member.check = 7;
  member.name = undefined;
  fails(() => (member.flags = 0), "range", "Member.flags");
  fails(() => member.flags++, "range", "Member.flags");
  fails(() => (member.hasName = true), "range", "Member.hasName");
  fails(() => (member.name = "a"), "range", "Member.name");
  fails(() => (member.check = undefined), "range", "Member.check");
  assert.is(toHex(bytes), "16 07 00 09");
});

test("so can a nested struct, list or tuple, but for what a formula reads of it", () => {
  interface Child extends NoCopy<"big"> {
    data: Bytes<"$parent.scale">;
  }
  interface Nested extends NoCopy<"big"> {
    point: Point;
    sizes: List<u8, 2>;
    pair: [u8, u8];
    scale: u8;
    data: Bytes<"point.x + sizes[0] + pair[1]">;
    child: Sized<Child, 4>;
  }
  const start = "01 0000  01 05  05 01  02  aaaaaa  bbbb0000";
  const bytes = fromHex(start);
  const nested = view<Nested>(bytes);
  const setX = (point: Point): number => (point.x = 2);
  const { point, sizes, pair } = nested;
  fails(() => (nested.point.x = 2), "range", "Point.x");
  fails(() => setX(point), "range", "Point.x");
  fails(() => assign(point, { y: 1, x: 2 }), "range", "Point.x");
  fails(() => (nested.point = { x: 2, y: 0 }), "range", "Nested.point");
  fails(() => (nested.sizes[0] = 2), "range", "Nested.sizes[0]");
  for (const edit of [
    () => sizes.reverse(),
    () => sizes.fill(9),
    () => sizes.set([9]),
    () => sizes.subarray(0, 1).fill(9),
  ])
    fails(edit, "range");
  fails(() => (pair[1] = 2), "range", "Nested.pair[1]");
  fails(() => (nested.scale = 3), "range", "Nested.scale");
  assert.equal(bytes, fromHex(start));
  assert.equal([{ ...point }, [...sizes], [...pair]], [{ x: 1, y: 0 }, [1, 5], [5, 1]]);

  nested.point.y = 3;
  nested.sizes[1] = 6;
  pair[0] = 7;
  assert.is(toHex(bytes.subarray(0, 7)), "01 00 03 01 06 07 01");
});

interface Entry extends NoCopy<"little"> {
  offset: u8;
  size: u8;
  name: At<Str<"size">, "offset">;
  next: At<u8, "2", "struct">;
}
interface Directory extends NoCopy<"little"> {
  count: u8;
  tableOffset: u8;
  entries: At<List<Entry, "count">, "tableOffset">;
  offsets: List<u8, "count">;
  targets: List<At<u8, "offsets[$index]">, "count">;
}

const DIRECTORY = "02 04 08 0a  08 02 0a 01  6162 63";

test("an At takes no bytes, and is followed when it is read", () => {
  const bytes = fromHex(DIRECTORY);
  const entries = [
    { offset: 8, size: 2, name: "ab", next: 10 },
    { offset: 10, size: 1, name: "c", next: 0x61 },
  ];
  assert.equal([sizeOf<Entry>(), measure<Directory>(bytes)], [2, 4]);
  assert.equal(decode<Directory>(bytes), {
    count: 2,
    tableOffset: 4,
    entries,
    offsets: [8, 10],
    targets: [0x61, 0x63],
  });
  assert.equal(toPlain(view<Directory>(bytes)), decode<Directory>(bytes));
  assert.equal(toPlain(list<Entry>(bytes, 4, 2)), entries);
  for (const { name, size } of view<Directory>(bytes).entries) assert.is(name.length, size);

  bytes[6] = 11;
  const directory = view<Directory>(bytes);
  assert.is(directory.entries[0].name, "ab");
  fails(() => directory.entries[1].name, "bounds", "Entry.name");
  fails(() => validate<Directory>(bytes), "bounds", "Directory.entries[1].name");
});

test("its target and its offset can be written, but it cannot be encoded", () => {
  const bytes = fromHex(DIRECTORY);
  const entry = view<Entry>(bytes, 4);
  entry.name = "xy";
  entry.offset = 9;
  assert.is(entry.name, "yc");
  fails(() => (entry.size = 1), "range", "Entry.size");
  fails(() => assign(entry, { name: "zz", next: opaque(300) }), "range", "Entry.next");
  assert.is(entry.name, "yc");
  fails(() => layout<Entry>().encode(entry), "range", "Entry", /has an At/);
  fails(() => layout<File>().flip(fromHex(FILE)), "range", "File", /cannot be flipped/);
});

interface Box extends NoCopy<"big"> {
  size: u8;
  kind: u8;
  body: Sized<Switch<"kind", { 1: List<Box>; default: Bytes }>, "size - $offset">;
}
interface Leaf extends NoCopy<"big"> {
  tag: Const<0, u8>;
  value: u16;
}
interface Branch extends NoCopy<"big"> {
  tag: Const<1, u8>;
  children: List<Tree, u8>;
}
type Tree = Leaf | Branch;
interface Chain extends NoCopy<"dynamic"> {
  value: u16;
  hasNext: Flag;
  spare: Bits<7>;
  next?: If<"hasNext", Big<Chain>>;
}

test("a layout may hold itself", () => {
  const leaf = (kind: number, ...value: number[]): Input<Box> => ({ kind, body: { case: "default", value } });
  const box = encode<Box>({
    body: { case: 1, value: [leaf(5, 9), { body: { case: 1, value: [leaf(6)] } }] },
  });
  assert.is(toHex(box), "09 01 03 05 09 04 01 02 06");
  assert.equal(toPlain(view<Box>(box)), decode<Box>(box));

  const tree: Plain<Tree> = {
    tag: 1,
    children: [
      { tag: 0, value: 2 },
      { tag: 1, children: [] },
    ],
  };
  assert.is(toHex(encode<Tree>(tree)), "01 02 00 00 02 01 00");
  assert.equal(decode<Tree>(encode<Tree>(tree)), tree);

  const chain = encode<Chain>(
    { value: 1, spare: 0, next: { value: 2, spare: 0, next: { value: 3, spare: 0 } } },
    "little",
  );
  assert.is(toHex(chain), "01 00 01 00 02 80 00 03 00");
  assert.is(view<Chain>(chain, 0, "little").next?.next?.value, 3);
});

test("text can store an Enum, a Const or an Open, and so can a varint", () => {
  interface Words extends NoCopy<"big"> {
    magic: Const<"ab", CStr>;
    unit: Enum<"m" | "km", Str<u8>>;
    code: Enum<"OK" | "NO", Str<2>>;
    other: Open<"x", Str<1>>;
    frame: Enum<1 | 300, Varint<u64>>;
    flags: Open<1 | 2, u64>;
    maybe: Option<Big<Open<Kind, u16>>>;
    gap: Pad<"unit.length">;
  }
  const value = { unit: "km", code: "OK", other: "q", frame: 300, flags: 3, maybe: 9 } as const;
  const bytes = encode<Words>(value);
  assert.equal(bytes, fromHex("616200 026b6d 4f4b 71 ac02 0000000000000003 010009 0000"));
  assert.equal(decode<Words>(bytes), { magic: "ab", ...value });
  fails(() => encode<Words>({ ...value, unit: opaque("cm") }), "range", "Words.unit");
  bytes[6] = 0x58;
  fails(
    () => view<Words>(bytes).code,
    "invalid",
    "Words.code",
    'Words.code holds "XK", but must be one of "NO", "OK"',
  );
});

test("toPlain keeps the absent value of a Switch, as decode does", () => {
  interface Maybe extends NoCopy<"big"> {
    kind: u8;
    body: Switch<"kind & 1", { 0: u8; 1: If<"kind & 2", u8> }>;
  }
  const plain = { kind: 1, body: { case: 1, value: undefined } };
  assert.equal([decode<Maybe>(fromHex("01")), toPlain(view<Maybe>(fromHex("01")))], [plain, plain]);
});

test("an offset can be written whatever formulas its target has", () => {
  interface Text extends NoCopy<"big"> {
    size: u8;
    text: Str<"size * $parent.scale">;
  }
  interface Pointer extends NoCopy<"big"> {
    scale: u8;
    offset: u8;
    target: At<Text, "offset">;
  }
  const pointer = view<Pointer>(fromHex("01 02  01 61  02 6263"));
  pointer.offset = 4;
  assert.is(pointer.target.text, "bc");
  fails(() => (pointer.scale = 0), "range", "Pointer.scale", /case of Pointer.target.text/);
  pointer.offset = 200;
  fails(() => pointer.target, "bounds");
  pointer.offset = 2;
  assert.is(pointer.target.text, "a");
});

test("a refused write to a tuple restores bytes that are no part of its value", () => {
  interface Pair extends NoCopy<"big"> {
    sizes: [Sized<u8, 2>, Varint];
    data: Bytes<"sizes[0] + sizes[1]">;
  }
  const bytes = fromHex("01 ff  8000  aa");
  const { sizes } = view<Pair>(bytes);
  fails(() => (sizes[0] = 0), "range", "Pair.sizes[0]");
  fails(() => (sizes[1] = 300), "range", "Pair.sizes[1]");
  assert.is(toHex(bytes), "01 ff 80 00 aa");
  assert.equal([...sizes], [1, 0]);
});

test("an Enum or an Option takes the writes in place that its content takes", () => {
  interface Wrapped extends NoCopy<"big"> {
    code: Enum<0 | 1, Varint>;
    count: Option<Varint>;
    padded: Option<Sized<u8, u8>>;
  }
  const bytes = fromHex("8100  01 8200  01 02 0700");
  const wrapped = view<Wrapped>(bytes);
  wrapped.code = 1;
  wrapped.count = 2;
  wrapped.padded = 8;
  fails(() => (wrapped.code = 0), "range", "Wrapped.code");
  fails(() => (wrapped.padded = null), "range", "Wrapped.padded");
  assert.is(toHex(bytes), "81 00 01 82 00 01 02 08 00");
});

test("an If whose formula holds can be encoded when an If within it is absent", () => {
  interface Twice extends NoCopy<"big"> {
    outer: Flag;
    inner: Bits<7>;
    direct?: If<"outer", If<"inner", u8>>;
    framed?: If<"outer", Sized<If<"inner", u8>, u8>>;
    late?: If<"$rest > 0", If<"inner", u8>>;
    end: u8;
    never?: If<"$rest > 0", If<"inner", u8>>;
  }
  assert.is(toHex(encode<Twice>(decode<Twice>(fromHex("80 00 09")))), "80 00 09");
  assert.is(toHex(encode<Twice>({ inner: 0, end: 9 })), "00 09");
  fails(() => encode<Twice>({ outer: true, inner: 1, end: 9 }), "range", "Twice.direct");
});

test("a flag is filled in where a length is linear in it, as the editor expects", () => {
  interface Extended extends NoCopy<"big"> {
    isLong: Flag;
    kind: Bits<7>;
    data: Bytes<"isLong * 2 + 1">;
  }
  assert.is(toHex(encode<Extended>({ kind: 1, data: [7] })), "01 07");
  assert.is(toHex(encode<Extended>({ kind: 1, data: [7, 8, 9] })), "81 07 08 09");
  fails(() => encode<Extended>({ kind: 1, data: [7, 8] }), "range", "Extended.data");
});

test("a value whose length reads what holds it can be written in place", () => {
  interface Label extends NoCopy<"big"> {
    text: Str<"$root.size">;
    data: Bytes<"$offset + $parent.size">;
  }
  interface Labelled extends NoCopy<"big"> {
    size: u8;
    label: Label;
  }
  const bytes = fromHex("01 61 0000");
  const { label } = view<Labelled>(bytes);
  label.text = "b";
  label.data = fromHex("0708");
  fails(() => (label.text = "bc"), "range", "Label.text");
  assert.is(toHex(bytes), "01 62 07 08");
});

test("a write to a struct in a tuple is guarded, though the tuple is only indexed", () => {
  interface Holder extends NoCopy<"big"> {
    pair: [u8, Point];
  }
  interface Outer extends NoCopy<"big"> {
    holder: Holder;
    data: Bytes<"holder.pair[1].x">;
  }
  const bytes = fromHex("00 00 0000");
  const { holder } = view<Outer>(bytes);
  fails(() => (holder.pair[1].x = 1), "range", "Point.x");
  holder.pair[1].y = 2;
  assert.is(toHex(bytes), "00 00 00 02");
});

test("in the target of an At, $position counts from the outermost value, and may be negative", () => {
  interface Pointer extends NoCopy<"big"> {
    to: u8;
    data: At<Bytes<"$position">, "to">;
  }
  interface Outer extends NoCopy<"big"> {
    skipped: u8;
    pointer: Sized<Pointer, 1>;
  }
  assert.is(toHex(view<Outer>(fromHex("ff 00 03 0a0b0c"), 1).pointer.data), "0a 0b");
  assert.is(toHex(decode<Outer>(fromHex("ff 00 03 0a0b0c"), 1).pointer.data), "0a 0b");
  fails(() => view<Outer>(fromHex("ff 00 00"), 1).pointer.data, "invalid", "Pointer.data", /\$position/);
});

test.run();
