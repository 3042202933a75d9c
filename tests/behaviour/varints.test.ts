import { alloc, bytesOf, decode, encode, flip, layout, measure, view } from "nocopy";
import type {
  Bits,
  Bytes,
  Flag,
  i32,
  i64,
  Layout,
  List,
  NoCopy,
  SignedBits,
  Str,
  u8,
  u16,
  u32,
  u64,
  Varint,
  Wrapping,
} from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

function check<T>(of: Layout<T>, examples: [value: number | bigint, hex: string][]): void {
  for (const [value, hex] of examples) {
    assert.equal(of.encode(opaque(value)), fromHex(hex), String(value));
    assert.is(of.decode(fromHex(hex)), value);
    assert.is(of.view(dataViewOf(fromHex(`${hex}ff`))), value);
    assert.ok(of.measure(fromHex(hex).subarray(0, -1)) >= fromHex(hex).length);
  }
}

test("leb128, as DWARF gives it", () => {
  check(layout<Varint>(), [
    [0, "00"],
    [127, "7f"],
    [128, "8001"],
    [12857, "b964"],
    [2 ** 32 - 1, "ffffffff0f"],
  ]);
  check(layout<Varint<i32>>(), [
    [-2, "7e"],
    [63, "3f"],
    [127, "ff00"],
    [-128, "807f"],
    [-(2 ** 31), "8080808078"],
  ]);
  check(layout<Varint<u64>>(), [
    [5n, "05"],
    [2n ** 64n - 1n, "ffffffffffffffffff01"],
  ]);
  check(layout<Varint<i64>>(), [[-(2n ** 63n), "8080808080808080807f"]]);
});

test("zigzag, vlq, sqlite and quic, as protobuf, MIDI, SQLite and RFC 9000 give them", () => {
  check(layout<Varint<i32, "zigzag">>(), [
    [0, "00"],
    [-1, "01"],
    [1, "02"],
    [-(2 ** 31), "ffffffff0f"],
  ]);
  check(layout<Varint<i64, "zigzag">>(), [[2n ** 63n - 1n, "feffffffffffffffff01"]]);
  check(layout<Varint<u32, "vlq">>(), [
    [0x7f, "7f"],
    [0x80, "8100"],
    [0x3fff, "ff7f"],
    [0x0fffffff, "ffffff7f"],
  ]);
  check(layout<Varint<i64, "sqlite">>(), [
    [300n, "822c"],
    [2n ** 56n - 1n, "ffffffffffffff7f"],
    [2n ** 56n, "80c080808080808000"],
    [-1n, "ffffffffffffffffff"],
  ]);
  check(layout<Varint<u64, "quic">>(), [
    [37n, "25"],
    [15293n, "7bbd"],
    [494878333n, "9d7f3e7d"],
    [151288809941952652n, "c2197c5eff14e88c"],
  ]);
});

test("a long form is read, but not a value or a length past the type's", () => {
  assert.is(decode<Varint>(fromHex("8580808000")), 5);
  assert.is(decode<Varint<u8, "quic">>(fromHex("4025")), 37);
  fails(() => decode<Varint>(fromHex("ffffffff1f")), "invalid", "Varint");
  fails(() => measure<Varint<Bits<28>>>(fromHex("8080808001")), "invalid", undefined, /more than 4 bytes/);
  fails(() => encode<Varint<u8>>(opaque(256)), "range");
  fails(() => encode<Varint<u64, "quic">>(2n ** 62n), "range");
});

interface Record extends NoCopy<"dynamic"> {
  id: Varint;
  name: Str<Varint>;
  words: List<u16, Varint<u64, "quic">>;
}

test("a varint is a prefix, keeps its size in place, and has no byte order", () => {
  const bytes = encode<Record>({ id: 300, name: "x".repeat(128), words: [1, 2] }, "big");
  assert.equal(
    [toHex(bytes.subarray(0, 5)), toHex(bytes.subarray(-5))],
    ["ac 02 80 01 78", "02 00 01 00 02"],
  );
  const record = view<Record>(bytes, 0, "big");
  record.id = 301;
  record.words[1] = 3;
  fails(() => (record.id = 5), "range", "Record.id");
  flip<Record>(bytes, 0, "big");
  assert.equal(decode<Record>(bytes, 0, "little"), { id: 301, name: "x".repeat(128), words: [1, 3] });
  fails(() => decode<Bytes<Varint>>(fromHex("05 01")), "bounds");
});

interface Wide extends NoCopy<"dynamic"> {
  first: Flag;
  stamp: Bits<33>;
  exact: SignedBits<53>;
  huge: Bits<64>;
  signed: SignedBits<54>;
  turns: Wrapping<Bits<35>>;
}

test("bit fields go up to 64 bits, in both byte orders", () => {
  const value = {
    first: true,
    stamp: 2 ** 32 + 5,
    exact: -(2 ** 52) + 7,
    huge: 2n ** 63n + 9n,
    signed: -3n,
    turns: 2 ** 34 + 1,
  };
  const widths = [1n, 33n, 53n, 64n, 54n, 35n];
  const parts = Object.values(value).map((each, i) => [
    BigInt.asUintN(Number(widths[i]), BigInt(each)),
    widths[i],
  ]);
  const asHex = (fields: bigint[][]): string =>
    fields
      .reduce((high, [bits, width]) => (high << width) | bits, 0n)
      .toString(16)
      .padStart(60, "0");
  const stored = { big: fromHex(asHex(parts)), little: fromHex(asHex([...parts].reverse())).reverse() };
  for (const endian of ["big", "little"] as const) {
    assert.equal(encode<Wide>(value, endian), stored[endian]);
    assert.equal(decode<Wide>(dataViewOf(stored[endian]), 0, endian), value);
    const wide = alloc<Wide>(endian);
    wide.turns = value.turns - 2 ** 35;
    wide.signed = value.signed;
    wide.huge = value.huge;
    wide.exact = value.exact;
    wide.stamp = value.stamp;
    wide.first = true;
    assert.equal(bytesOf(wide), stored[endian]);
    fails(() => (wide.stamp = opaque(2 ** 33)), "range", "Wide.stamp");
    fails(() => (wide.huge = opaque(1)), "range", "Wide.huge");
  }
  flip<Wide>(stored.big, 0, "big");
  assert.equal(stored.big, stored.little);
});

test.run();
