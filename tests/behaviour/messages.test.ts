// What errors say, and the calls that must not give one.
import {
  alloc,
  assign,
  bytesOf,
  decode,
  encode,
  encodeInto,
  flip,
  layout,
  list,
  toPlain,
  validate,
  view,
} from "nocopy";
import type { Big, Const, CStr, Enum, i128, List, NoCopy, Option, Str, u8, u16, u32, u64 } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

interface Entry extends NoCopy<"big"> {
  id: u8;
  name: Str<u8>;
}
interface Table extends NoCopy<"big"> {
  count: u32;
  entries: List<Entry, "count">;
  last: u8;
}

test("a bounds error names the item that is cut, and the bytes that are left", () => {
  const bytes = fromHex("00 00 00 02 01 01 61 02 05 62 63");
  const message = "Table.entries[1] needs at least 7 bytes at offset 7, but only 4 are left";
  for (const open of [() => view<Table>(bytes), () => decode<Table>(bytes), () => validate<Table>(bytes)])
    fails(open, "bounds", "Table.entries[1]", message);
  fails(() => view<u16>(fromHex("00 00"), 1), "bounds", "u16", /but only 1 is left$/);
  fails(() => view<u16>(fromHex("00 00"), 5), "bounds", "u16", /but the source ends at 2$/);
});

test("the cut item is found behind prefixes, options, unions and other structs", () => {
  interface Words extends NoCopy<"big"> {
    type: Const<1, u8>;
    words: Option<List<CStr, u8>>;
  }
  interface Empty extends NoCopy<"big"> {
    type: Const<2, u8>;
  }
  interface Outer extends NoCopy<"big"> {
    pair: [u8, Words | Empty];
  }
  fails(() => view<Outer>(fromHex("00 01 01 02 61 00 62")), "bounds", "Outer.pair[1].words[1]");
  fails(() => view<Outer>(fromHex("00 01 01")), "bounds", "Outer.pair[1].words");
  fails(() => decode<List<Str<u8>>>(fromHex("00 02 61")), "bounds", "List<Str<u8>>[1]");
});

test("magic numbers are shown in hexadecimal", () => {
  interface Capture extends NoCopy<"big"> {
    magic: Const<0xa1b2c3d4, u32>;
    kind: Enum<0x10000 | 0x20000, u32>;
    version: Const<2, u8>;
    name: Const<"\x89P", Str<2, "latin1">>;
  }
  interface Start extends NoCopy<"big"> {
    marker: Const<0xffd8, u16>;
  }
  interface End extends NoCopy<"big"> {
    marker: Const<0xffd9, u16>;
  }
  const capture = view<Capture>(fromHex("0a 0d 0d 0a 00 00 00 01 03 47 49"));
  fails(
    () => capture.magic,
    "invalid",
    "Capture.magic",
    "Capture.magic holds 0x0a0d0d0a, but must be 0xa1b2c3d4",
  );
  fails(
    () => capture.kind,
    "invalid",
    "Capture.kind",
    /holds 0x00000001, but must be one of 0x00010000, 0x00020000$/,
  );
  fails(() => capture.version, "invalid", "Capture.version", /holds 3, but must be 2$/);
  fails(
    () => capture.name,
    "invalid",
    "Capture.name",
    /\[0x47, 0x49\], but must be "\\u0089P" \[0x89, 0x50\]$/,
  );
  fails(
    () => view<Start | End>(fromHex("00 ff")),
    "invalid",
    undefined,
    /holds 0x00ff, but must be one of 0xffd8, 0xffd9$/,
  );
});

test("a negative result of a bitwise operator gets advice", () => {
  interface Register extends NoCopy<"big"> {
    flags: u32;
  }
  const mask = (register: Register) => (register.flags &= ~1);
  const local = view<Register>(fromHex("80 00 00 01"));
  for (const write of [
    () => (local.flags &= ~1),
    () => mask(view<Register>(dataViewOf(fromHex("80 00 00 01")))),
  ])
    fails(write, "range", "Register.flags", />>> 0, or declare it Wrapping<u32>$/);
  fails(() => (local.flags = opaque(0.5)), "range", "Register.flags", /from 0 to 4294967295$/);
});

test("a wrong kind of argument is named", () => {
  const items = list<u8>(fromHex("01 02 03"));
  fails(
    () => items.subarray(-2),
    "bounds",
    "List<u8>",
    /the start -2: it must be a whole number, 0 or more$/,
  );
  fails(() => bytesOf(Float32Array.of(1)), "invalid", "bytesOf", /not a Float32Array$/);
  fails(() => view<u8>(opaque(items)), "invalid", "", /as bytesOf\(\) gives, not a List$/);
  fails(() => view<u8>(opaque([1])), "invalid", "", /not an Array$/);
});

test("what JSON makes of 64-bit fields can be written back", () => {
  interface Marked extends NoCopy<"big"> {
    tag: Const<1n, u64>;
  }
  interface Other extends NoCopy<"big"> {
    tag: Const<2n, u64>;
  }
  interface Totals extends NoCopy<"big"> {
    count: u64;
    least: Big<i128>;
    maybe: Option<u64>;
    pair: [u64, List<u64, 1>];
    either: Marked | Other;
    all: List<u64, "count">;
  }
  const large = 2n ** 64n - 1n;
  const bytes = encode<Totals>({
    least: -(2n ** 127n),
    maybe: large,
    pair: [0n, [1n]],
    either: { tag: 2n },
    all: [large, 5n],
  });
  const parsed = JSON.parse(JSON.stringify(view<Totals>(bytes)));
  assert.equal(encode<Totals>(parsed), bytes);
  assert.equal(
    toPlain(assign(view<Totals>(encode<Totals>({ ...parsed, least: 0n, maybe: null })), parsed)),
    decode<Totals>(bytes),
  );
  for (const bad of ["", "1.0", "0x1", " 1", "1e3", "-1", String(large + 1n)])
    fails(() => encode<Totals>({ ...parsed, maybe: bad }), "range", "Totals.maybe");

  const all = list<u64>(new Uint8Array(16));
  all.set(parsed.all);
  assert.equal(all.toArray(), [large, 5n]);

  interface Stamp extends NoCopy<"big"> {
    time: u64;
  }
  const target = new Uint8Array(8);
  encodeInto<Stamp>(opaque({ time: "258" }), dataViewOf(target));
  assert.is(toHex(target), "00 00 00 00 00 00 01 02");
});

test("alloc fills in an Enum of one value", () => {
  interface Only extends NoCopy<"little"> {
    one: Enum<7, u8>;
    many: List<Big<Enum<9, u16>>, 2>;
  }
  assert.equal(toPlain(alloc<Only>()), { one: 7, many: [9, 9] });
});

interface Samples extends NoCopy<"big"> {
  count: u16;
  items: List<u16, "count">;
}
interface LittleSamples extends NoCopy<"little"> {
  count: u16;
  items: List<u16, "count">;
}

test("a second flip of a record with a length is refused, and touches nothing", () => {
  interface Either extends NoCopy<"dynamic"> {
    items: List<u16, u16>;
  }
  const flips = [
    (bytes: Uint8Array) => flip<Samples>(bytes, 2),
    (bytes: Uint8Array) => layout<Samples>().flip(dataViewOf(bytes.subarray(2))),
    (bytes: Uint8Array) => flip<Either>(bytes, 2, "big"),
  ];
  for (const run of flips) {
    const bytes = new Uint8Array(run === flips[0] ? 516 : 1024);
    bytes.set(fromHex("ee ee 00 01 00 05 aa bb"));
    run(bytes);
    bytes[4] = 6;
    fails(() => run(bytes), "range", undefined, /has been flipped already, so its 4 bytes now read as 514/);
    assert.is(toHex(bytes.subarray(0, 8)), "ee ee 01 00 06 00 aa bb");
  }
});

test("flipping back, and flipping new records in the same memory, are not refused", () => {
  const bytes = new Uint8Array(1024);
  for (const count of [1, 1, 256, 1, 2, 0, 0]) {
    const items = Array.from({ length: count }, (_, i) => i);
    encodeInto<Samples>({ items }, bytes);
    flip<Samples>(bytes);
    flip<LittleSamples>(bytes);
    flip<Samples>(bytes);
    assert.equal(decode<LittleSamples>(bytes).items, items);
  }
  encodeInto<Samples>({ items: [5] }, bytes);
  flip<Samples>(bytes);
  bytes.set(encode<Samples>({ items: new Array<number>(256).fill(1) }));
  flip<Samples>(bytes.subarray(0, 514));
  assert.is(view<LittleSamples>(bytes).items[255], 1);
});

test.run();
