// Text takes other paths at other lengths. Each is compared with the engine's codec.
import { decode, encode, encodeInto, type CStr, type Str } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, toHex } from "./support.js";

const LENGTHS = [...Array(34).keys(), 85, 86, 159, 160, 161, 255, 256, 257, 11000, 40000];
const CHARACTERS = [
  "",
  "\0",
  "\u007f",
  "\u0080",
  "\u07ff",
  "\u0800",
  "\ud7ff",
  "\ue000",
  "\ufeff",
  "\uffff",
  "😀",
];
const filler = (length: number): string =>
  "abcdefghijklmnopqrstuvwxyz".repeat(length / 26 + 1).slice(0, length);

test("UTF-8 of any length, with any character first, last or throughout", () => {
  for (const length of LENGTHS) {
    for (const other of CHARACTERS) {
      for (const text of [other + filler(length), filler(length) + other, other.repeat(length)]) {
        const expected = new TextEncoder().encode(text);
        const isRight = (bytes: Uint8Array): boolean =>
          bytes.length === expected.length && bytes.every((byte, i) => byte === expected[i]);
        assert.ok(isRight(encode<Str>(text)));
        const bytes = new Uint8Array(expected.length + 2).fill(1);
        assert.is(encodeInto<Str>(text, dataViewOf(bytes), 1), expected.length);
        assert.ok(isRight(bytes.subarray(1, -1)) && bytes[0] === 1 && bytes[bytes.length - 1] === 1);
        assert.is(decode<Str>(expected), text);
        assert.is(decode<Str>(dataViewOf(bytes.subarray(1, -1))), text);
      }
    }
  }
});

test("text that its encoding cannot hold is refused at any length", () => {
  for (const length of LENGTHS) {
    const start = filler(length);
    fails(() => encode<Str>(`${start}\ud800`), "range");
    fails(() => encode<Str>(`\udc00${start}é`), "range");
    fails(() => encode<CStr>(`${start}\0`), "range");
    fails(() => encode<CStr<"ascii">>(`${start}\u0080`), "range");
    fails(() => encode<CStr<"latin1">>(`${start}\u0100`), "range");
    const latin1 = encode<CStr<"latin1">>(`${start}\u0080ÿ`);
    assert.is(decode<CStr<"latin1">>(latin1), `${start}\u0080ÿ`);
    assert.is(decode<CStr<"ascii">>(encode<CStr<"ascii">>(start)), start);
    fails(() => decode<CStr<"ascii">>(latin1), "invalid");
    fails(() => decode<CStr<"ascii">>(encode<CStr>(`${start}é`)), "invalid");
  }
});

test("short bytes are UTF-8 just when the engine says so", () => {
  const edges = [
    0x41, 0x7f, 0x80, 0x8f, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xff,
  ];
  const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const outcome = (read: () => string): string | undefined => {
    try {
      return read();
    } catch {
      return undefined;
    }
  };
  for (const a of edges) {
    for (const b of edges) {
      for (const c of edges) {
        // What follows would complete a character that is cut short.
        const bytes = Uint8Array.of(a, b, c, 0x80).subarray(0, 3);
        const expected = outcome(() => strict.decode(bytes));
        assert.is(
          outcome(() => decode<Str>(bytes)),
          expected,
          toHex(bytes),
        );
        assert.is(
          outcome(() => decode<Str>(dataViewOf(bytes))),
          expected,
          toHex(bytes),
        );
      }
    }
  }
});

test.run();
