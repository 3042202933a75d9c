import { decode, encode, flip, view } from "nocopy";
import type { Big, CStr, Little, NoCopy, Str, u8 } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, fromHex, opaque, toHex } from "./support.js";

test("a numeric length pads with NUL and reads up to the first", () => {
  assert.is(toHex(encode<Str<4>>("é")), "c3 a9 00 00");
  assert.is(decode<Str<4>>(fromHex("61 00 ff ff")), "a");
  assert.is(decode<Str<2>>(fromHex("61 62 63")), "ab");
  assert.is(decode<Str>(fromHex("61 00 62")), "a\0b");
});

test("a leading U+FEFF is content", () => {
  for (const text of ["\ufeffa", `\ufeff${"a".repeat(100)}`]) {
    assert.is(decode<Str>(encode<Str>(text)), text);
    assert.is(decode<Str<undefined, "utf16">>(encode<Str<undefined, "utf16">>(text)), text);
  }
});

test("Latin-1 is not Windows-1252, and ASCII ends at 127", () => {
  const all = Uint8Array.from({ length: 20_000 }, (_, i) => i);
  const text = decode<Str<undefined, "latin1">>(all);
  assert.equal([text.length, text.charCodeAt(0x80), text.charCodeAt(0x9f)], [20_000, 0x80, 0x9f]);
  assert.equal(encode<Str<undefined, "latin1">>(text), all);
  fails(() => encode<Str<4, "latin1">>(opaque("€")), "range");
  fails(() => decode<Str<1, "ascii">>(fromHex("80")), "invalid");
  fails(() => encode<Str<4, "ascii">>(opaque("é")), "range");
});

test("UTF-16 follows the byte order, and ends at a whole zero unit", () => {
  assert.is(decode<Little<Str<8, "utf16">>>(fromHex("61 00 00 01 00 00 62 00")), "a\u0100");
  assert.is(decode<Big<CStr<"utf16">>>(fromHex("01 00 00 61 00 00")), "\u0100a");
  const bytes = encode<Str<4, "utf16">>("😀", "big");
  assert.is(toHex(bytes), "d8 3d de 00");
  flip<Str<4, "utf16">>(bytes);
  assert.is(decode<Str<4, "utf16">>(bytes, 0, "little"), "😀");
  for (const bad of ["d8 3d", "00 61 00"])
    fails(() => decode<Big<Str<undefined, "utf16">>>(fromHex(bad)), "invalid");
});

test("bad UTF-8 is invalid", () => {
  for (const bad of ["c3", "c0 80", "ed a0 80", "f4 90 80 80", "ff"]) {
    fails(() => decode<Str>(fromHex(bad)), "invalid");
    assert.is(decode<Str>(fromHex("c3 a9")), "é", "the decoder keeps nothing of a failure");
  }
});

test("text is never cut, and never loses a lone surrogate or what follows a NUL", () => {
  interface Named extends NoCopy<"big"> {
    name: Str<4>;
    wide: Str<4, "utf16">;
    after: u8;
  }
  const bytes = fromHex("61 62 00 00 00 63 00 00 07");
  const named = view<Named>(bytes);
  for (const bad of ["abcé", "abcde", "\ud800", "a\0b", opaque(5)]) {
    fails(() => (named.name = bad), "range", "Named.name");
    fails(() => (named.wide = bad), "range", "Named.wide");
  }
  fails(() => encode<CStr>(opaque("a\0")), "range");
  assert.is(toHex(bytes), "61 62 00 00 00 63 00 00 07");
  named.name = "z";
  assert.is(toHex(bytes), "7a 00 00 00 00 63 00 00 07");
});

test.run();
