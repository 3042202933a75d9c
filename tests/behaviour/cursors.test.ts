// A cursor's reads, with a layout that the compiler can see and with one that it cannot.
import { encode, layout, toPlain } from "nocopy";
import type { Const, CStr, i16, If, Layout, List, NoCopy, Sized, Str, u8, u16, u32 } from "nocopy";
import { Cursor } from "nocopy/io";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fails, fromHex, opaque } from "./support.js";

interface Point extends NoCopy<"big"> {
  x: u16;
  y: u8;
}
interface Reading extends NoCopy<"little"> {
  name: Str<u8>;
  n: u8;
  samples: List<i16, "n">;
  time: u16;
}
interface Ping extends NoCopy<"big"> {
  kind: Const<1, u8>;
  id: u32;
}
interface Say extends NoCopy<"big"> {
  kind: Const<2, u8>;
  text: CStr;
  to: u8;
}
interface Framed extends NoCopy<"big"> {
  size: u8;
  body: Sized<Point, "size - 1">;
  more: If<"size > 4", u8>;
}
interface Named extends NoCopy<"dynamic"> {
  name: Str<u16>;
}

const point = layout<Point>();
const reading = layout<Reading>();
const event = layout<Ping | Say>();
const READINGS = "01 61 02 0100 feff 0700   00 00 0900";
const EVENTS = "01 00000005   02 686900 03   01 00000006";

const hidden = <T>(given: Layout<T>): Layout<T> => given;

test("reads variable-size values one after another", () => {
  const seen = [];
  const cursor = new Cursor(fromHex(READINGS));
  while (cursor.remaining > 0) {
    const each = cursor.read(reading);
    seen.push([each.name, each.samples.length, each.time, cursor.position]);
  }
  cursor.position = 0;
  while (cursor.remaining > 0) {
    const each = cursor.read(hidden(reading));
    seen.push([each.name, each.samples.length, each.time, cursor.position]);
  }
  const expected = [
    ["a", 2, 7, 9],
    ["", 0, 9, 13],
  ];
  assert.equal(seen, [...expected, ...expected]);
});

test("reads the members of a union", () => {
  const seen = [];
  const cursor = new Cursor(fromHex(EVENTS));
  while (cursor.remaining > 0) {
    const each = cursor.read(event);
    seen.push(each.kind === 1 ? each.id : each.text + each.to);
  }
  cursor.position = 0;
  for (let each; (each = cursor.tryRead(event));) seen.push(each.kind === 1 ? each.id : each.text + each.to);
  assert.equal(seen, [5, "hi3", 6, 5, "hi3", 6]);
});

test("a value can be taken apart, written, passed on or kept", () => {
  const bytes = fromHex("000102 000304 000506 000708 00090a");
  const cursor = new Cursor(bytes);
  const sum = (given: Point): number => given.x + given.y;
  const { x, y } = cursor.read(point);
  cursor.read(point).y += 1;
  const total = sum(cursor.read(layout<Point>()));
  const kept = cursor.read(point);
  kept.x++;
  assert.equal([x, y, bytes[5], total, cursor.read(point).y, cursor.position], [1, 2, 5, 11, 10, 15]);
  assert.equal(toPlain(kept), { x: 8, y: 8 });
});

test("reads a format, and a layout in the cursor's byte order", () => {
  const cursor = new Cursor(fromHex("05 000102 ff 07   0100 61   0001 62"), { endian: "little" });
  const framed = cursor.read(layout<Framed>());
  assert.equal([framed.body.x, framed.more, cursor.position], [1, 7, 6]);
  assert.is(cursor.read(layout<Named>()).name, "a");
  assert.is(cursor.read(layout<Named>(), "big").name, "b");
  fails(() => new Cursor(fromHex("0000")).read(layout<Named>()), "range", "Named");
  fails(() => new Cursor(fromHex(READINGS)).read(reading, opaque("big")), "range", "Reading");
});

test("a value that is cut short or invalid is refused, and the cursor stays", () => {
  const bytes = fromHex(READINGS);
  const paths = ["", ".name", "", ".samples", ".samples", ".samples", ".samples", "", ""];
  paths.forEach((path, length) => {
    const cursor = new Cursor(bytes.subarray(0, length));
    const expected = `Reading${length === 0 ? ".name" : path}`;
    fails(() => cursor.read(reading).time, "bounds", expected);
    fails(() => cursor.read(hidden(reading)).time, "bounds", expected);
    assert.equal([cursor.tryRead(reading), cursor.position], [undefined, 0]);
  });
  for (const [hex, code] of [
    ["", "bounds"],
    ["01 000000", "bounds"],
    ["02 68", "bounds"],
    ["03 00000000", "invalid"],
  ] as const) {
    const cursor = new Cursor(fromHex(hex));
    fails(() => cursor.read(event).kind, code);
    fails(() => cursor.read(hidden(event)).kind, code);
    assert.is(cursor.position, 0);
  }
  fails(() => new Cursor(fromHex("0001")).read(point).x, "bounds", "Point");
});

test("a value follows bytes that change after it was read", () => {
  const bytes = fromHex(READINGS + EVENTS);
  const cursor = new Cursor(bytes);
  const first = cursor.read(reading);
  bytes[2] = 1;
  assert.is(first.time, 0xfffe);
  cursor.position = 13;
  const ping = cursor.read(event);
  bytes[13] = 2;
  fails(() => ping.kind, "invalid", "Ping.kind");
});

test("a `read` that is not the cursor's own is called", () => {
  class Counting extends Cursor {
    count = 0;
    override read<T>(given: Layout<T>): T {
      this.count++;
      return super.read(given);
    }
  }
  const counting = new Counting(fromHex("000102"));
  const first = counting.read(point);
  assert.equal([first.x, first.y, counting.count], [1, 2, 1]);

  const double: Cursor = opaque({ read: () => ({ x: 70000, y: 1 }) });
  const other = double.read(point);
  assert.equal([other.x - other.y, other.x + other.y], [69999, 70001]);
  fails(() => (first.x = other.x), "range", "Point.x");
  fails(() => (first.x = double.read(point).x), "range", "Point.x");
});

test("follows a source that is resized, and fails on one that is detached", () => {
  const buffer = new (opaque(ArrayBuffer))(3, { maxByteLength: 16 });
  const growing = new Cursor(buffer);
  assert.is(growing.read(point).x, 0);
  buffer.resize(7);
  assert.equal([growing.remaining, growing.read(reading).time, growing.remaining], [4, 0, 0]);
  buffer.resize(2);
  assert.is(growing.remaining, 0);
  fails(() => growing.read(reading).time, "bounds");

  const bytes = encode<Reading>({ name: "a", samples: [], time: 1 });
  const cursor = new Cursor(bytes);
  structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
  assert.throws(
    () => cursor.remaining,
    (error: unknown) => error instanceof TypeError,
  );
  assert.throws(
    () => cursor.read(reading).time,
    (error: unknown) => error instanceof TypeError,
  );
});

test.run();
