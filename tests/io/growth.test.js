// Memory does not grow with the number of calls, nor copying with the number of chunks.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Reader } from "nocopy/io";
import { layouts } from "./support.js";

const { line, packet, trailer } = layouts;

test("no call leaves anything behind", () => {
  const calls = 5000;
  const script = fileURLToPath(new URL("heap.js", import.meta.url));
  const output = execFileSync(process.execPath, [
    "--expose-gc",
    "--max-old-space-size=256",
    script,
    `${calls}`,
  ]);
  const growth = Object.entries(JSON.parse(output));
  assert.ok(growth.length > 0);
  // The least that a call could keep is a promise's reaction, of some 40 bytes.
  assert.equal(
    growth.filter(([, bytes]) => bytes / (9 * calls) > 16),
    [],
  );
});

/** The sizes of the byte arrays that `action` allocates. */
async function allocations(action) {
  const original = Uint8Array;
  const sizes = [];
  globalThis.Uint8Array = new Proxy(original, {
    construct(_, args) {
      if (typeof args[0] === "number" && args[0] > 0) sizes.push(args[0]);
      return new original(...args);
    },
  });
  try {
    await action();
  } finally {
    globalThis.Uint8Array = original;
  }
  return sizes;
}

const SIZE = 300_000;
const text = "a".repeat(SIZE);
const RECORDS = {
  bytes: [Buffer.from(text), (reader) => reader.readBytes(SIZE)],
  "a stated length": [
    packet.encode({ data: Buffer.from(text), name: "" }, "big"),
    (reader) => reader.read(packet, "big"),
  ],
  "a terminator": [line.encode(text), (reader) => reader.read(line)],
  "the rest": [trailer.encode({ id: 1, text }), (reader) => reader.read(trailer)],
  "many items": [Buffer.from("ab\0".repeat(SIZE / 3)), (reader) => reader.readList(line, SIZE / 3)],
};

for (const [kind, [bytes, read]] of Object.entries(RECORDS)) {
  test(`the copy of a large record in small chunks grows by doubling: ${kind}`, async () => {
    const chunks = [];
    for (let at = 0; at < bytes.length; at += 100) chunks.push(bytes.subarray(at, at + 100));
    const reader = new Reader(chunks);
    const sizes = await allocations(() => read(reader));
    assert.is(reader.position, bytes.length);
    assert.ok(sizes.at(-1) >= SIZE && sizes.length <= Math.log2(SIZE), `${sizes.length} allocations`);
    assert.ok(sizes.reduce((sum, size) => sum + size) <= 4 * SIZE, sizes.join());
  });
}

test.run();
