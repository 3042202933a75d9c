import { assign, decode, encode, list, toPlain, tryView, validate, view } from "nocopy";
import type { Assert, At, Bits, Bytes, CStr, List, NoCopy, Sized, Switch, u8, u16 } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { dataViewOf, fails, fromHex, opaque, toHex } from "./support.js";

interface Day extends NoCopy<"big"> {
  month: Bits<4>;
  week: Bits<4>;
  monthIsValid: Assert<"month >= 1 && month <= 12">;
  hour: u8;
}
interface Note extends NoCopy<"big"> {
  size: u8;
  sizeIsEven: Assert<"size % 2 == 0">;
  text: Bytes<"size">;
  isNotEmpty: Assert<"text.length > 0">;
  rest: Bytes;
}
interface Diary extends NoCopy<"big"> {
  last: Sized<Day, 2>;
  days: List<Day>;
}

test("an Assert takes no bytes and has no value", () => {
  assert.equal(decode<Day>(fromHex("c1 07")), { month: 12, week: 1, hour: 7 });
  assert.equal(toPlain(view<Day>(dataViewOf(fromHex("c1 07")))), { month: 12, week: 1, hour: 7 });
  assert.is(toHex(encode<Day>({ month: 1, week: 2, hour: 3 })), "12 03");
  assert.is(toHex(encode<Note>({ text: [1, 2], rest: [9] })), "02 01 02 09");
});

test("every way of reading refuses a struct whose Assert does not hold", () => {
  const bytes = fromHex("d1 07");
  const message =
    'Day.monthIsValid at offset 1 has the formula "month >= 1 && month <= 12", which does not hold (month is 13)';
  fails(() => view<Day>(bytes).hour, "invalid", "Day.monthIsValid", message);
  fails(() => view<Day>(dataViewOf(bytes)), "invalid", "Day.monthIsValid");
  fails(() => decode<Day>(bytes), "invalid", "Day.monthIsValid");
  fails(() => validate<Day>(bytes), "invalid", "Day.monthIsValid");
  fails(() => list<Day>(fromHex("11 00 01 00")), "invalid");
  fails(() => decode<Note>(fromHex("00 09")), "invalid", "Note.isNotEmpty");
  fails(() => view<Note>(fromHex("01 09")).size, "invalid", "Note.sizeIsEven");
  fails(() => decode<Diary>(fromHex("11 00 11 00 01 00")), "invalid", "Diary.days[1].monthIsValid");
  fails(() => view<Diary>(fromHex("01 00")).last.hour, "invalid");
  assert.is(tryView<Day>(fromHex("11")), undefined);
});

test("no write breaks an Assert", () => {
  fails(() => encode<Day>({ month: 0, week: 0, hour: 0 }), "range", "Day.monthIsValid");
  fails(() => encode<Note>({ text: [1], rest: [] }), "range", "Note.sizeIsEven");
  const bytes = fromHex("11 00");
  const day = view<Day>(bytes);
  day.month = 2;
  const message = "Day.month cannot take 13, since Day.monthIsValid would not hold";
  fails(() => (day.month = 13), "range", "Day.month", message);
  fails(() => assign(day, { hour: 1, month: 0 }), "range");
  assert.is(toHex(bytes), "21 00");
});

interface Command extends NoCopy<"big"> {
  code: u8;
  argument: Switch<"code", { 1: u16; 2: undefined; default: undefined }>;
  sum: u8;
}

test("a case of the type undefined stores nothing", () => {
  assert.equal(decode<Command>(fromHex("07 aa")), {
    code: 7,
    argument: { case: "default", value: undefined },
    sum: 0xaa,
  });
  const command = view<Command>(fromHex("02 aa"));
  assert.equal([command.argument.case, command.argument.value, command.sum], [2, undefined, 0xaa]);
  assert.is(view<Command>(fromHex("01 0102 aa")).argument.value, 258);
  assert.is(toHex(encode<Command>({ argument: { case: 2, value: undefined }, sum: 3 })), "02 03");
  fails(() => encode<Command>({ argument: { case: 2, value: opaque(5) }, sum: 3 }), "range");
});

interface Label extends NoCopy<"big"> {
  before: Bytes<"$position">;
  rest: Bytes;
}
interface Inner extends NoCopy<"big"> {
  offset: u8;
  name: At<CStr, "offset", "sized">;
  label: At<Label, "1", "sized">;
}
interface Outer extends NoCopy<"big"> {
  tag: u16;
  inner: Sized<Inner, 5>;
  after: u8;
}

test('an At from "sized" counts from the nearest Sized, and stays within it', () => {
  const bytes = fromHex("ffff 02 09 686900 00");
  const label = { before: fromHex("09"), rest: fromHex("686900") };
  assert.equal(decode<Outer>(bytes).inner, { offset: 2, name: "hi", label });
  assert.equal(decode<Inner>(bytes.subarray(0, 7), 2), { offset: 2, name: "hi", label });
  const { inner } = view<Outer>(bytes);
  inner.name = "ho";
  assert.is(view<Outer>(dataViewOf(bytes)).inner.name, "ho");
  fails(() => view<Outer>(fromHex("ffff 02 09 686969 00")).inner.name, "bounds");
  fails(() => decode<Outer>(fromHex("ffff 06 09 686900 00 00 00")), "bounds", "Outer.inner.name");
});

test.run();
