import {
  alignOf,
  alloc,
  assign,
  bytesOf,
  decode,
  encode,
  encodeInto,
  flip,
  layout,
  list,
  measure,
  NoCopyError,
  offsetOf,
  restOf,
  sizeOf,
  toPlain,
  tryView,
  validate,
  view,
  viewExact,
  viewSuffix,
} from "nocopy";
import type {
  Big,
  Bits,
  bool,
  ByteOrder,
  Bytes,
  Const,
  f32,
  f64,
  i16,
  Layout,
  List,
  Little,
  NoCopy,
  Str,
  u8,
  u16,
  u32,
  u64,
} from "nocopy";
import { inspect } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

interface UdpHeader extends NoCopy<"big"> {
  sport: u16;
  dport: u16;
  len: u16;
  sum: u16;
}
interface Packet extends NoCopy<"big"> {
  magic: Const<0xab, u8>;
  udp: UdpHeader;
  flags: List<bool, 2>;
  id: u64;
  mac: Bytes<2>;
}
interface Dynamic extends NoCopy<"dynamic"> {
  a: u16;
  big: Big<u16>;
  little: Little<u16>;
  b: f32;
}

const UDP = "c3 c9 00 35 00 32 82 3f";
const FIELDS = { sport: 50121, dport: 53, len: 50, sum: 0x823f };
const PACKET = `ab ${UDP} 01 00 ff ff ff ff ff ff ff fe 0a 0b`;
const isLittleHost = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

test("reads a UDP header and encodes it back", () => {
  const udp = view<UdpHeader>(fromHex(UDP));
  assert.equal([udp.sport, udp.dport, udp.len, udp.sum], [50121, 53, 50, 0x823f]);
  assert.equal(decode<UdpHeader>(fromHex(UDP)), FIELDS);
  assert.is(toHex(encode<UdpHeader>(FIELDS)), UDP);
});

test("takes every kind of source, at any alignment, and stays inside it", () => {
  const padded = fromHex(`ee ee ee ${UDP} ee`);
  const shared = new Uint8Array(new SharedArrayBuffer(8));
  shared.set(fromHex(UDP));
  const sources = [
    fromHex(UDP).buffer,
    shared.buffer,
    padded.subarray(3, 11),
    new DataView(padded.buffer, 3, 8),
    new Int8Array(padded.buffer, 3, 8),
    new Uint32Array(fromHex(UDP).buffer),
    Buffer.from(UDP.replaceAll(" ", ""), "hex"),
  ];
  for (const source of sources) {
    assert.equal(toPlain(view<UdpHeader>(source)), FIELDS);
    assert.equal(decode<UdpHeader>(source), FIELDS);
    assert.is(list<u16>(source, 0, undefined, "big")[3], 0x823f);
    assert.is(restOf(view<UdpHeader>(source)).length, 0);
    fails(() => view<UdpHeader>(source, 1), "bounds");
    // A static type is only a hint.
    const asBytes = view<UdpHeader>(source as Uint8Array);
    const asView = view<UdpHeader>(source as DataView);
    assert.equal([asBytes.sum, asView.sum], [0x823f, 0x823f]);
  }
  for (const source of [null, undefined, "text", [1, 2], 8, {}])
    fails(() => view<UdpHeader>(opaque(source)), "invalid");
});

test("a bounds error gives the numbers", () => {
  const message = "UdpHeader needs 8 bytes at offset 34, but only 4 are left";
  const bytes = new Uint8Array(38);
  fails(() => view<UdpHeader>(bytes, 34), "bounds", "UdpHeader", message);
  fails(() => view<UdpHeader>(bytes, 34).len, "bounds", "UdpHeader", message);
  fails(
    () => {
      const udp = view<UdpHeader>(dataViewOf(bytes), 34);
      return udp.len;
    },
    "bounds",
    "UdpHeader",
    message,
  );
  fails(() => decode<UdpHeader>(bytes, 34), "bounds", "UdpHeader", message);
});

test("refuses an offset that is negative, fractional or no number", () => {
  const bytes = new Uint8Array(64);
  const data = dataViewOf(bytes);
  for (const offset of [-1, -7, 0.5, NaN, Infinity, 2 ** 32, 2 ** 53, opaque("1"), opaque(1n)] as number[]) {
    fails(() => {
      const udp = view<UdpHeader>(data, offset);
      return udp.sum;
    }, "bounds");
    fails(() => {
      const udp = view<UdpHeader>(bytes, offset);
      return udp.sum;
    }, "bounds");
    fails(() => decode<UdpHeader>(data, offset), "bounds");
    fails(() => list<u8>(data, offset), "bounds");
    fails(() => list<u8>(data, 0, offset), "bounds");
    fails(() => encodeInto<UdpHeader>(FIELDS, bytes, offset), "bounds");
  }
  fails(() => tryView<UdpHeader>(bytes, -1), "bounds");
});

test("tryView gives undefined where the bytes run out", () => {
  const portAt = (bytes: Uint8Array, at: number) => {
    const udp = tryView<UdpHeader>(bytes, at);
    return udp === undefined ? "none" : udp.dport;
  };
  assert.equal(
    [0, 1, 99].map((at) => portAt(fromHex(UDP), at)),
    [53, "none", "none"],
  );
  const missing = tryView<UdpHeader>(new DataView(new ArrayBuffer(7)));
  assert.is(missing?.len, undefined);
  assert.throws(() => missing!.len, /reading 'len'|undefined is not an object/);
  assert.is(tryView<u32>(new Uint8Array(3)), undefined);
  assert.throws(
    () => {
      const asserted = tryView<Packet>(new Uint8Array(1))!;
      return asserted.flags.length;
    },
    (error: unknown) => error instanceof TypeError,
  );
  assert.is(view<UdpHeader>(fromHex(`00 ${UDP}`), opaque(0) || 1).len, 50);
});

test("viewExact takes the whole source, and viewSuffix its end", () => {
  const exact = viewExact<UdpHeader>(fromHex(UDP));
  const suffix = viewSuffix<UdpHeader>(fromHex(`00 00 00 ${UDP}`));
  assert.equal([exact.len, suffix.len], [50, 50]);
  fails(() => viewExact<UdpHeader>(new Uint8Array(9)), "bounds", "UdpHeader", /8 bytes.*exactly 9/);
  fails(() => viewExact<UdpHeader>(new Uint8Array(7)), "bounds");
  fails(() => viewSuffix<UdpHeader>(new Uint8Array(7)), "bounds");
});

test("a dynamic layout takes its order when it is viewed", () => {
  const bytes = fromHex("01 02 01 02 01 02 3f 80 00 00");
  const read = (endian: ByteOrder) => {
    const value = view<Dynamic>(bytes, 0, endian);
    return [value.a, value.big, value.little];
  };
  assert.equal(read("big"), [0x102, 0x102, 0x201]);
  assert.equal(read("little"), [0x201, 0x102, 0x201]);
  assert.equal(read("native"), read(isLittleHost ? "little" : "big"));
  assert.equal(read("swapped"), read(isLittleHost ? "big" : "little"));
  fails(() => read(opaque("middle")), "range", "Dynamic", /not "middle"/);
  fails(() => opaque(layout<Dynamic>()).view(bytes), "range");
  fails(() => opaque(layout<UdpHeader>()).view(bytes, 0, "big"), "range", "UdpHeader", /its own byte order/);
});

test("every function works on a bare scalar", () => {
  const bytes = fromHex("ff fe 00 01");
  assert.is(view<i16>(bytes, 0, "big"), -2);
  assert.is(decode<u16>(bytes, 2), new Uint16Array(bytes.buffer)[1]);
  assert.is(viewExact<u32>(bytes, "big"), 0xfffe0001);
  assert.is(viewSuffix<u16>(bytes, "little"), 0x100);
  assert.is(view<Big<u16>>(bytes, 2), 1);
  assert.is(view<Str<2>>(fromHex("68 69")), "hi");
  assert.is(alloc<f64>(), 0);
  assert.is(toHex(encode<f32>(1, "big")), "3f 80 00 00");
  assert.is(encodeInto<u16>(0x1234, bytes, 1, "big"), 2);
  flip<u16>(bytes, 1);
  assert.is(toHex(bytes), "ff 34 12 01");
  assert.equal([sizeOf<u64>(), alignOf<u64>(), measure<u32>(bytes)], [8, 8, 4]);
  fails(() => validate<bool>(bytes), "invalid", "bool");
});

test("alloc gives zeroes and fills in constants", () => {
  const packet = alloc<Packet>();
  packet.udp.len = 8;
  assert.is(toHex(bytesOf(packet)), `ab 00 00 00 00 00 08${" 00".repeat(14)}`);
});

test("decode copies, even out of a Buffer", () => {
  const source = Buffer.from(fromHex(PACKET));
  const copies = [decode<Packet>(source), toPlain(view<Packet>(source))];
  const large = decode<Bytes<100>>(Buffer.alloc(100, 1));
  source.fill(0);
  for (const copy of copies) {
    assert.equal(copy, {
      magic: 0xab,
      udp: FIELDS,
      flags: [true, false],
      id: 2n ** 64n - 2n,
      mac: Uint8Array.of(10, 11),
    });
  }
  assert.is(Object.getPrototypeOf(large), Uint8Array.prototype);
});

test("bytesOf, restOf and Bytes share the source's memory", () => {
  const source = Buffer.from(fromHex(`00 ${PACKET} 77`));
  const packet = view<Packet>(source, 1);
  bytesOf(packet.udp)[0] = 1;
  packet.mac[1] = 2;
  restOf(packet)[0] = 3;
  assert.equal([source[2], source[21], source[22]], [1, 2, 3]);
  assert.equal(
    [bytesOf(packet).length, bytesOf(packet.flags).length, restOf(packet.udp).length],
    [21, 2, 13],
  );
  fails(() => bytesOf({}), "invalid");
});

test("validate and decode name the first invalid field", () => {
  const bytes = fromHex(PACKET);
  validate<Packet>(bytes);
  bytes[10] = 2;
  fails(
    () => validate<Packet>(bytes),
    "invalid",
    "Packet.flags[1]",
    "Packet.flags[1] holds 2, but must be 0 or 1",
  );
  fails(() => decode<Packet>(bytes), "invalid", "Packet.flags[1]");
  assert.is(view<Packet>(bytes).udp.len, 50);
  bytes[0] = 0;
  fails(() => validate<Packet>(bytes), "invalid", "Packet.magic");
});

test("a refused encodeInto or assign changes no byte", () => {
  const bytes = fromHex(PACKET);
  const value = { ...decode<Packet>(bytes), udp: { ...FIELDS, sport: 1 }, mac: Uint8Array.of(1, 2, 3) };
  fails(() => encodeInto<Packet>(value, bytes), "range", "Packet.mac");
  fails(() => encodeInto<UdpHeader>({ ...FIELDS, sum: opaque(undefined) }, bytes), "range", "UdpHeader.sum");
  for (const at of [14, 20, -2]) {
    fails(() => encodeInto<UdpHeader>(FIELDS, bytes, at), "bounds");
    fails(() => encodeInto<UdpHeader>(FIELDS, dataViewOf(bytes), at), "bounds");
  }
  fails(
    () => encodeInto<UdpHeader>({ ...FIELDS, sport: opaque(-1) }, dataViewOf(bytes)),
    "range",
    "UdpHeader.sport",
  );
  fails(() => assign(view<Packet>(bytes), { udp: { len: 1 }, id: opaque(-1n) }), "range", "Packet.id");
  fails(() => assign(view<Packet>(bytes), opaque({ id: 1n, typo: 1 })), "range", "Packet", /no field "typo"/);
  assert.is(toHex(bytes), PACKET);
});

test("a value may overlap the bytes that it is written to", () => {
  interface Macs extends NoCopy {
    to: Bytes<2>;
    from: Bytes<2>;
    long: Bytes<20>;
    other: Bytes<20>;
  }
  const bytes = Uint8Array.from({ length: 44 }, (_, i) => i);
  const macs = view<Macs>(bytes);
  encodeInto<Macs>({ to: macs.from, from: macs.to, long: macs.other, other: macs.long }, bytes);
  assert.equal([bytes[0], bytes[2], bytes[4], bytes[24]], [2, 0, 24, 4]);
  assign(macs, { to: macs.from, from: macs.to });
  assert.equal([bytes[0], bytes[2]], [0, 2]);

  const shifted = fromHex(`${UDP} 00 00`);
  encodeInto<UdpHeader>(view<UdpHeader>(shifted), shifted, 2);
  assert.is(toHex(shifted), `c3 c9 ${UDP}`);
});

test("assign writes some fields, of nested structs too", () => {
  const packet = view<Packet>(fromHex(PACKET));
  assert.is(assign(packet, { udp: { len: 1 }, flags: [false, true] }), packet);
  assert.equal([packet.udp.len, packet.udp.dport, packet.flags[1]], [1, 53, true]);
});

test("flip makes the opposite order read the same values", () => {
  const bytes = encode<Dynamic>({ a: 0x102, big: 0x304, little: 0x506, b: 1.5 }, "big");
  const before = decode<Dynamic>(bytes, 0, "big");
  flip<Dynamic>(bytes);
  assert.equal(decode<Dynamic>(bytes, 0, "little"), before);
  assert.is(toHex(bytes), "02 01 03 04 06 05 00 00 c0 3f");
});

test("flip needs to know the order where the opposite one lays the bytes out differently", () => {
  interface Mixed extends NoCopy<"dynamic"> {
    a: Bits<4>;
    b: Bits<12>;
    count: u16;
    items: List<u16, "count">;
    udp: UdpHeader;
  }
  const value = { a: 1, b: 0x234, count: 2, items: [5, 6], udp: FIELDS };
  const bytes = encode<Mixed>(value, "big");
  fails(() => flip<Mixed>(bytes), "range", "Mixed", /needs the byte order that its bytes are in now/);
  flip<Mixed>(bytes, 0, "big");
  assert.equal(bytes, encode<Mixed>(value, "little"));
});

test("a layout with its own order flips back, bit fields and all", () => {
  interface Inner extends NoCopy<"dynamic"> {
    x: Bits<3>;
    y: Bits<13>;
  }
  interface Outer extends NoCopy<"big"> {
    inner: Inner;
    a: Bits<4>;
    b: Bits<12>;
  }
  const bytes = fromHex("01 02 03 04");
  flip<Outer>(bytes);
  assert.is(toHex(bytes), "02 01 04 03");
  flip<Outer>(bytes);
  assert.is(toHex(bytes), "01 02 03 04");
  fails(() => layout<Outer>().offsetOf("b"), "range");
});

test("an empty value is not read from a detached buffer", () => {
  const bytes = new Uint8Array(4);
  structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
  assert.throws(() => decode<Str>(bytes));
  assert.throws(() => decode<Bytes>(bytes));
});

test("sizes and offsets", () => {
  assert.equal(
    [sizeOf<Packet>(), alignOf<Packet>(), offsetOf<Packet>("udp.len"), offsetOf<Packet>("flags[1]")],
    [21, 1, 5, 10],
  );
  assert.equal(
    ["udp.len", "flags[1]", "mac"].map((path) => offsetOf<Packet>(path)),
    [5, 10, 19],
  );
  fails(() => layout<Packet>().offsetOf("flags[2]"), "range");
});

test("a Layout is a plain value that generic code can take", () => {
  const again = <T>(of: Layout<T>, bytes: Uint8Array) => of.encode(of.decode(bytes));
  const Udp = layout<UdpHeader>();
  assert.is(toHex(again(Udp, fromHex(UDP))), UDP);
  assert.is(toHex(again(layout<Packet>(), fromHex(PACKET))), PACKET);
  assert.is(Udp, layout<UdpHeader>());
  assert.equal([Udp.name, Udp.size * 2, Udp.align, Udp.sizeOf(), Udp.alignOf()], ["UdpHeader", 16, 1, 8, 1]);
  assert.equal(
    layout<Packet>().fields.map(({ name, offset, size, type }) => [name, offset, size, type]),
    [
      ["magic", 0, 1, "Const<171, u8>"],
      ["udp", 1, 8, "UdpHeader"],
      ["flags", 9, 2, "List<bool, 2>"],
      ["id", 11, 8, "u64"],
      ["mac", 19, 2, "Bytes<2>"],
    ],
  );
  assert.equal(layout<Packet>().fields[1].fields, Udp.fields);
  assert.is(Udp.list(fromHex(`${UDP} ${UDP}`))[1].dport, 53);
});

test("JSON and the console show a view's fields", () => {
  const bytes = fromHex(PACKET);
  const packet = view<Packet>(bytes);
  const json = { magic: 171, udp: FIELDS, flags: [true, false], id: "18446744073709551614", mac: [10, 11] };
  assert.is(JSON.stringify(packet), JSON.stringify(json));
  assert.is(inspect(packet.udp), "UdpHeader { sport: 50121, dport: 53, len: 50, sum: 33343 }");
  bytes[9] = 7;
  assert.match(inspect(packet), /<Packet.flags\[0\] holds 7/);
});

test("the name option names the class and its errors", () => {
  interface Inner extends NoCopy<"big", { name: 'My "header"' }> {
    a: u8;
  }
  interface Derived extends Inner {
    b: u16;
  }
  const named = alloc<Inner>();
  assert.is(named.constructor.name, 'My "header"');
  fails(() => (named.a = opaque(256)), "range", 'My "header".a');
  assert.equal(decode<Derived>(fromHex("01 00 02")), { a: 1, b: 2 });
  assert.is(layout<Derived>().name, "Derived");
});

test("errors are Errors", () => {
  const error = new NoCopyError("range", "a", "b");
  assert.ok(error instanceof Error && error instanceof NoCopyError && !(new Error() instanceof NoCopyError));
});

test.run();
