import { test } from "uvu";
import * as assert from "uvu/assert";
import { toPlain } from "nocopy";
import { Cursor } from "nocopy/io";
import { fails, layouts } from "./support.js";

const { point, packet, word, line, trailer } = layouts;

test("writes and reads back one and many values, in the call's order or the default", () => {
  const bytes = new Uint8Array(20).subarray(1);
  const out = new Cursor(bytes, { endian: "little" });
  const sizes = [
    out.write(point, { x: 0x102, y: 3 }),
    out.write(word, 0x405),
    out.writeList(word, new Set([6, 7]), "big"),
    out.writeList(line, ["a", "bc"]),
    out.writeBytes(Uint8Array.of(9)),
    out.write(trailer, { id: 1, text: "hi" }),
  ];
  assert.equal(sizes, [3, 2, 4, 5, 1, 4]);
  assert.equal([...bytes], [1, 2, 3, 5, 4, 0, 6, 0, 7, 97, 0, 98, 99, 0, 9, 0, 1, 104, 105]);

  const cursor = new Cursor(bytes, { endian: "little" });
  assert.is(cursor.peek(point).x, 0x102);
  assert.equal(toPlain(cursor.read(point)), { x: 0x102, y: 3 });
  assert.is(cursor.read(word), 0x405);
  assert.equal(cursor.readList(word, 2, "big").toArray(), [6, 7]);
  assert.equal(cursor.readList(line, 2).toArray(), ["a", "bc"]);
  assert.is(cursor.readBytes(1).buffer, bytes.buffer);
  assert.is(cursor.read(trailer).text, "hi");
  assert.equal([cursor.position, cursor.remaining], [19, 0]);
  cursor.position = 15;
  assert.is(cursor.readList(word).length, 2);
});

test("a call that fails neither moves nor writes", async () => {
  const bytes = Uint8Array.of(9, 9, 9, 9, 9);
  const cursor = new Cursor(bytes, { position: 1 });
  await fails(() => cursor.read(packet, "big"), "bounds");
  await fails(() => cursor.read(packet), "range", "needs a byte order");
  await fails(() => cursor.read(point, "big"), "range", "its own byte order");
  await fails(() => cursor.readList(word, 3), "bounds", "needs 6 bytes at offset 1");
  await fails(() => cursor.writeList(word, [1, 70000]), "range");
  await fails(() => cursor.writeList(word, [1, 2, 3]), "bounds");
  await fails(() => cursor.writeList(word, 5), "range");
  await fails(() => cursor.write(line, "four"), "bounds");
  for (const bad of [-1, 0.5, NaN, 6]) {
    await fails(() => cursor.skip(bad), "bounds");
    await fails(() => (cursor.position = bad), "bounds");
  }
  assert.is(cursor.tryRead(line), undefined);
  assert.equal([cursor.position, ...bytes], [1, 9, 9, 9, 9, 9]);
  assert.is(cursor.tryRead(word), 0x909);
});

test.run();
