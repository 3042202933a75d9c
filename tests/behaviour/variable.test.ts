import {
  assign,
  bytesOf,
  decode,
  encode,
  encodeInto,
  layout,
  list,
  measure,
  restOf,
  toPlain,
  tryView,
  validate,
  view,
  viewExact,
} from "nocopy";
import type {
  Big,
  Bits,
  bool,
  Bytes,
  Const,
  CStr,
  i8,
  List,
  NoCopy,
  Option,
  Str,
  u8,
  u16,
  u32,
  u64,
  Wrapping,
} from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

interface Message extends NoCopy<"big"> {
  id: u16;
  count: u8;
  values: List<u16, "count">;
  name: Str<u8>;
  note: CStr;
  check: u8;
}

const MESSAGE = "00 07 02 00 01 00 02 02 68 69 6f 6b 00 2a";
const FIELDS = { id: 7, count: 2, values: [1, 2], name: "hi", note: "ok", check: 42 };

test("fields follow variable-length fields", () => {
  const bytes = fromHex(`ff ${MESSAGE} ee`);
  const local = view<Message>(bytes, 1);
  assert.equal(
    [local.id, local.values[1], local.values.length, local.name, local.note, local.check++],
    [7, 2, 2, "hi", "ok", 42],
  );
  local.check--;
  assert.equal([toHex(bytesOf(local)), toHex(restOf(local))], [MESSAGE, "ee"]);
  for (const source of [bytes, dataViewOf(bytes)])
    assert.equal([decode<Message>(source, 1), toPlain(view<Message>(source, 1))], [FIELDS, FIELDS]);
  assert.equal(
    [layout<Message>().size, layout<Message>().minSize, layout<Message>().fields.map(({ offset }) => offset)],
    [undefined, 6, [0, 2, 3, undefined, undefined, undefined]],
  );
});

test("encode fills in lengths, and refuses one that disagrees or does not fit", () => {
  const { count: _, ...withoutCount } = FIELDS;
  assert.is(toHex(encode<Message>(withoutCount)), MESSAGE);
  assert.is(encodeInto<Message>(FIELDS, new Uint8Array(20), 1), 14);
  fails(
    () => encode<Message>({ ...FIELDS, count: 3 }),
    "range",
    "Message.count",
    /cannot hold 3: it takes 2, the length of values/,
  );
  fails(() => encode<Message>({ ...withoutCount, values: Array(256).fill(0) }), "range", "Message.count");
  fails(() => encode<Message>({ ...FIELDS, name: "é".repeat(128) }), "range", "Message.name.length");
  fails(() => encode<List<CStr, u8>>(opaque({ length: -1 })), "range");
  fails(() => encode<Bytes<Wrapping<u8>>>(new Uint8Array(256)), "range");

  interface Columns extends NoCopy<"little"> {
    n: u64;
    size: Bits<4>;
    other: Bits<4>;
    a: Bytes<"n">;
    b: List<u16, "n">;
    c: Str<"size">;
  }
  assert.is(
    toHex(encode<Columns>({ other: 1, a: [9], b: [8], c: "é" })),
    "01 00 00 00 00 00 00 00 12 09 08 00 c3 a9",
  );
  fails(() => encode<Columns>({ other: 1, a: [9], b: [], c: "" }), "range", "Columns.n");
});

test("every cut is a bounds error, and tryView and measure say so without throwing", () => {
  const whole = fromHex(MESSAGE);
  for (let length = 0; length < whole.length; length++) {
    const cut = whole.subarray(0, length);
    fails(() => view<Message>(cut), "bounds");
    fails(() => decode<Message>(cut), "bounds");
    assert.is(tryView<Message>(cut), undefined);
    assert.ok(measure<Message>(cut) > length && measure<Message>(cut) <= whole.length);
  }
  fails(
    () => view<Message>(whole.subarray(0, 6)),
    "bounds",
    "Message.values",
    "Message.values needs 4 bytes at offset 3, but only 3 are left",
  );
  fails(() => viewExact<Message>(fromHex(`${MESSAGE} 00`)), "bounds");
  fails(() => view<Message>(whole, 99), "bounds");
});

test("a foreign file is refused for its magic number, not for the lengths that follow", () => {
  interface File extends NoCopy<"big"> {
    magic: Const<"\x89P", Str<2, "latin1">>;
    body: Bytes<u32>;
  }
  const foreign = fromHex("50 4b ff ff ff ff");
  fails(() => decode<File>(foreign), "invalid", "File.magic", /must be "\\u0089P"/);
  fails(() => validate<File>(foreign), "invalid", "File.magic");
  fails(() => decode<File>(fromHex("89 50 00")), "bounds", "File.body", /needs at least 4 bytes/);
});

test("a count that lies is refused at once", () => {
  const huge = fromHex("ff ff ff ff ff ff ff ff 00 00");
  fails(() => decode<List<u8, u64>>(huge), "bounds");
  fails(() => decode<List<CStr, u32>>(huge), "bounds");
  fails(() => list<CStr>(huge, 0, 2 ** 40), "bounds");
  fails(() => decode<Bytes<i8>>(huge), "bounds", "Bytes<i8>", /the length -1/);
});

test("a write in place keeps the size", () => {
  const bytes = fromHex(MESSAGE);
  const message = view<Message>(bytes);
  fails(() => (message.name = "long"), "range", "Message.name");
  fails(() => (message.count = 1), "range", "Message.count");
  fails(() => assign(message, { id: 1, values: [1] }), "range", "Message.values");
  assert.is(toHex(bytes), MESSAGE);
  assign(message, { count: 2, values: [3, 4], name: "é", note: "no" });
  assert.equal(toPlain(message), { ...FIELDS, values: [3, 4], name: "é", note: "no" });

  interface Words extends NoCopy {
    n: u8;
    words: List<CStr, "n">;
  }
  fails(
    () => assign(view<Words>(encode<Words>({ words: ["a", "b"] })), { words: ["abc"] }),
    "range",
    "Words.words",
    /2 items/,
  );
});

test("a length that grows under a view cannot reach past it", () => {
  const bytes = fromHex(`${MESSAGE} 00 00 00 00 00 00 00 00 00 00 00 00`);
  const message = view<Message>(bytes);
  bytes[2] = 9;
  fails(() => message.values.length, "bounds");
  fails(() => message.check, "bounds");
});

test("a write to a layout's list blames the item for a misfit, and the value for its own faults", () => {
  const messages = layout<Message>().list(fromHex(MESSAGE));
  fails(() => (messages[0] = opaque({ ...FIELDS, id: -1 })), "range", "List<Message>[0].id");
  const damaged = view<Message>(fromHex(MESSAGE));
  bytesOf(damaged)[7] = 99;
  fails(() => (messages[0] = damaged), "bounds", "Message.name");
});

test("the rest of the source", () => {
  interface Frame extends NoCopy<"big"> {
    kind: u8;
    words: List<u16>;
  }
  assert.equal(decode<Frame>(fromHex("01 00 02 00 03")), { kind: 1, words: [2, 3] });
  fails(() => view<Frame>(fromHex("01 00 02 00")), "bounds", "Frame.words");
  assert.equal(
    [
      decode<Option<Str>>(fromHex("00")),
      decode<Option<Str>>(fromHex("01")),
      decode<Option<Str>>(fromHex("01 68")),
    ],
    [null, "", "h"],
  );
  for (const bad of ["00 68", "02"]) fails(() => decode<Option<Str>>(fromHex(bad)), "invalid");
  assert.equal(decode<[Option<CStr>, Option<CStr>, u8]>(fromHex("00 01 61 00 07")), [null, "a", 7]);
});

test("a tail lies last, wherever it is declared", () => {
  interface Tailed extends NoCopy<"little", { tails: object }> {
    name: Str;
    id: u16;
  }
  const bytes = new Uint8Array(4).fill(9);
  encodeInto<Tailed>({ name: "hi", id: 7 }, bytes);
  assert.equal([toHex(bytes), decode<Tailed>(bytes)], ["07 00 68 69", { name: "hi", id: 7 }]);
});

test("a list whose items have moved says so", () => {
  interface Names extends NoCopy {
    names: List<Str<u8>, 2>;
  }
  const holder = view<Names>(encode<Names>({ names: ["a", "bcd"] }));
  const { names } = holder;
  assign(holder, { names: ["abc", "d"] });
  for (const use of [() => names[0], () => (names[1] = "xyz"), () => names.set(["x"])])
    fails(use, "bounds", undefined, /has moved/);
  assert.equal(holder.names.toArray(), ["abc", "d"]);
});

test("a union's members keep their storage through aliases and type parameters", () => {
  interface Member<Tag, Body = Const<9, u16>> extends NoCopy<"big"> {
    tag: Tag;
    body: Body;
  }
  type Two = Member<Const<1, u8>> | Member<Const<2, u8>, u8>;
  interface Holder<Body> extends NoCopy {
    one: Two | Member<Const<3, u8>, Body>;
  }
  assert.is(toHex(encode<Holder<Const<7, u32>>>({ one: { tag: 1 } })), "01 00 09");
  assert.is(toHex(encode<Holder<Const<7, u32>>>({ one: { tag: 3 } })), "03 00 00 00 07");
});

test("lists of variable-size items", () => {
  interface Entry extends NoCopy<"big"> {
    ok: bool;
    text: Str<u8>;
  }
  const values = [
    { ok: true, text: "a" },
    { ok: false, text: "" },
    { ok: true, text: "bcd" },
  ];
  const bytes = encode<List<Entry>>(values);
  const entries = list<Entry>(bytes);
  assert.equal(
    [entries.length, entries[2].text, entries.at(-2)?.ok, toPlain(entries), list<Entry>(bytes, 3, 1).length],
    [3, "bcd", false, values, 1],
  );
  entries.subarray(2).set([{ ok: false, text: "xyz" }]);
  assert.equal(
    [...entries].map(({ text }) => text),
    ["a", "", "xyz"],
  );
  fails(() => list<Entry>(bytes.subarray(0, 9)), "bounds", "List<Entry>[2]");
  bytes[3] = 2;
  fails(() => validate<List<Entry>>(bytes), "invalid", "List<Entry>[1].ok");
});

interface Ping extends NoCopy<"big"> {
  type: Const<1, u8>;
  nonce: u16;
}
interface Data extends NoCopy<"big"> {
  type: Const<2, u8>;
  body: Bytes<Big<u16>>;
}
type Packet = Ping | Data;

test("a tagged union reads as the member that its tag names, and narrows", () => {
  const describe = (packet: Packet) => {
    switch (packet.type) {
      case 1:
        return packet.nonce;
      case 2:
        return toHex(packet.body);
    }
  };
  const bytes = encode<List<Packet>>([
    { type: 2, body: [9] },
    { type: 1, nonce: 5 },
  ]);
  assert.is(toHex(bytes), "02 00 01 09 01 00 05");
  assert.equal([...list<Packet>(dataViewOf(bytes))].map(describe), ["09", 5]);
  fails(
    () => view<Packet>(fromHex("03 00 00")),
    "invalid",
    "Packet.type",
    "Packet.type holds 3, but must be one of 1, 2",
  );
  fails(() => encode<Packet>(opaque({ nonce: 1 })), "range", "Packet.type");
  assert.is(tryView<Packet>(new Uint8Array(0)), undefined);
});

test("a tag may be a bit field or text, and members of one size make a fixed-size union", () => {
  interface V4 extends NoCopy<"big"> {
    version: Const<4, Bits<4>>;
    words: Bits<4>;
    ttl: u8;
  }
  interface V6 extends NoCopy<"big"> {
    version: Const<6, Bits<4>>;
    flow: Bits<12>;
  }
  assert.equal([layout<V4 | V6>().size, decode<V4 | V6>(fromHex("61 23"))], [2, { version: 6, flow: 0x123 }]);

  interface Short extends NoCopy<"big"> {
    version: Const<1, Bits<4>>;
    rest: Bits<4>;
  }
  assert.equal(
    [tryView<Short | V6>(fromHex("60")), tryView<Short | V6>(fromHex("10"))?.version],
    [undefined, 1],
  );

  interface Chunk<Id extends string, Body> extends NoCopy<"little"> {
    id: Const<Id, Str<2>>;
    body: Body;
  }
  assert.equal(decode<Chunk<"ab", u8> | Chunk<"cd", u16>>(fromHex("63 64 01 02")), { id: "cd", body: 0x201 });
});

test.run();
