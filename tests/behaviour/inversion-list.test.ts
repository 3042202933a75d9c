import { Readable } from "node:stream";
import { inspect } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assign, decode, encode, flip, layout, measure, toPlain, tryView, validate, view } from "nocopy";
import type {
  CodePointInversionList as SetField,
  NoCopy,
  Option,
  Str,
  u16,
  VarZeroVec as VectorField,
} from "nocopy";
import { CodePointInversionList, VarZeroVec, VarZeroVecOwned } from "nocopy/collections";
import { Cursor, Reader } from "nocopy/io";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

interface Script extends NoCopy<"big"> {
  id: u16;
  set: SetField;
}
interface OldScript extends NoCopy<"big"> {
  id: u16;
  set: SetField<{ version: "1.x" }>;
}
interface SetAndStrings extends NoCopy<"little", { tails: { index: 16 } }> {
  set: SetField;
  strings: VectorField<Str>;
}

const ABCE = [0x41, 0x44, 0x45, 0x46];
const NEW = "04 00 00 00 41 00 00 44 00 00 45 00 00 46 00 00";
const OLD = "04 00 00 00 41 00 00 00 44 00 00 00 45 00 00 00 46 00 00 00";

test("a field is encoded from boundaries or a set, little-endian in either version", () => {
  for (const set of [ABCE, Uint32Array.from(ABCE), CodePointInversionList.from(ABCE)]) {
    assert.is(toHex(encode<Script>({ id: 1, set })), `00 01 ${NEW}`);
    assert.is(toHex(encode<OldScript>({ id: 1, set })), `00 01 ${OLD}`);
  }
  const { set } = view<OldScript>(fromHex(`00 01 ${OLD}`));
  assert.is(toHex(encode<Script>({ id: 1, set })), `00 01 ${NEW}`);
  for (const bad of [[1], [2, 1], [0, 0x110001], "AB", null, {}])
    fails(() => encode<Script>({ id: 1, set: opaque(bad) }), "range", "Script.set");
});

test("a field is read in every tier and by every codec", async () => {
  const bytes = fromHex(`00 01 ${NEW}`);
  const has = (script: Script) => script.set.has("E");
  const script = view<Script>(dataViewOf(bytes));
  assert.equal(
    [view<Script>(bytes).set.has("D"), has(script), [...opaque(script).set].join("")],
    [false, true, "ABCE"],
  );
  const copies: { id: number; set: number[] }[] = [
    decode<Script>(bytes),
    decode<OldScript>(fromHex(`00 01 ${OLD}`)),
    toPlain(script),
    JSON.parse(JSON.stringify(script)),
    toPlain(new Cursor(bytes).read(layout<Script>())),
    toPlain(
      await new Reader(Readable.from([bytes.subarray(0, 7), bytes.subarray(7)])).read(layout<Script>()),
    ),
  ];
  assert.equal(copies, Array(6).fill({ id: 1, set: ABCE }));
  assert.match(inspect(script), /size: 4/);
  assert.is(measure<Script>(bytes), 18);
  flip<Script>(bytes);
  assert.is(toHex(bytes), `01 00 ${NEW}`);
  const { kind, type, offset, endian, item } = layout<OldScript>().fields[1];
  assert.equal(
    [kind, type, offset, endian, item?.type],
    ["vector", "CodePointInversionList", 2, "little", "u32"],
  );
});

test("a write in place keeps the number of ranges, and a set that was read earlier sees it", () => {
  const bytes = fromHex(`00 01 ${NEW}`);
  const script = view<Script>(bytes);
  const { set } = script;
  script.set = CodePointInversionList.from([0, 1, 2, 12]);
  assert.equal([set.size, set.has(11)], [11, true]);
  assign(script, { set: ABCE });
  fails(() => assign(script, { id: 2, set: [0, 1] }), "range", "Script.set");
  assert.is(toHex(bytes), `00 01 ${NEW}`);
});

test("bad bytes are blamed on the field", () => {
  const short = fromHex("00 01 00 00 00");
  assert.equal([tryView<Script>(short), measure<Script>(short)], [undefined, 6]);
  fails(() => view<SetField>(short, 2), "bounds");
  fails(() => validate<Script>(fromHex(`00 01 ${NEW} 00`)), "bounds", "Script.set");
  fails(() => decode<Script>(fromHex("00 01 01 00 00 00 42 00 00 41 00 00")), "invalid", "Script.set");
  fails(() => view<Script>(fromHex("00 01 01 00 00 00")).set, "invalid", "Script.set.size");
  fails(() => validate<SetAndStrings>(fromHex("02 00 00 00 01 00 61")), "bounds", "SetAndStrings.set");
});

test("a set is a vector's item, a tail and an option's content", () => {
  const item = layout<SetField<{ version: "1.x" }>>();
  const owned = VarZeroVecOwned.from(item, [[]]);
  owned.push(CodePointInversionList.from(ABCE));
  const bytes = owned.toBytes();
  assert.is(toHex(bytes), `02 00 04 00 00 00 00 00 ${OLD}`);
  assert.equal([VarZeroVec.parse(item, bytes).get(1).size, toPlain(owned)], [4, [[], ABCE]]);
  bytes[4] = 1;
  fails(() => VarZeroVec.parse(item, bytes), "invalid", "VarZeroVec<CodePointInversionList>[0].size");

  const both = encode<SetAndStrings>({ set: ABCE, strings: ["a"] });
  assert.is(toHex(both), `10 00 ${NEW} 01 00 61`);
  assert.equal(decode<SetAndStrings>(both), { set: ABCE, strings: ["a"] });
  const options = [null, ABCE];
  assert.equal(
    decode<VectorField<Option<SetField>>>(encode<VectorField<Option<SetField>>>(options)),
    options,
  );
});

test.run();
