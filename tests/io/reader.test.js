import { createReadStream } from "node:fs";
import { Duplex, PassThrough, Readable } from "node:stream";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bytesOf, NoCopyError, toPlain } from "nocopy";
import { Cursor, Reader } from "nocopy/io";
import { createRandom, seeds } from "../support/random.js";
import { collect, fails, layouts, rejection, settle } from "./support.js";

const { point, packet, message, trailer, word, line, nothing, maybe } = layouts;
const chunks = (...lists) => lists.map((list) => Uint8Array.from(list));

function split(bytes, random) {
  const parts = [];
  const most = random.pick([1, 3, 20, 200]);
  for (let at = 0; at < bytes.length; at += parts.at(-1).length) {
    parts.push(Uint8Array.from(bytes.subarray(at, at + random.int(0, most))));
  }
  return parts;
}

const SOURCES = {
  array: (parts) => parts,
  node: (parts) => Readable.from(parts),
  web: (parts) => Readable.toWeb(Readable.from(parts)),
  async *reused(parts) {
    const buffer = new Uint8Array(200);
    for (const part of parts) {
      buffer.fill(0xee).set(part);
      yield new DataView(buffer.buffer, 0, part.length);
    }
  },
};

function somePackets(random) {
  const packets = Array.from({ length: random.int(0, 30) }, () => {
    const data = random.bytes(random.int(0, 40));
    return { length: data.length, data, name: "é".repeat(random.int(0, 20)) };
  });
  const endian = random.pick(["big", "little"]);
  return { packets, endian, bytes: Buffer.concat(packets.map((each) => packet.encode(each, endian))) };
}

for (const [kind, open] of Object.entries(SOURCES)) {
  test(`any mix of calls gives the same records however the chunks fall: ${kind}`, async () => {
    for (const seed of seeds(150)) {
      const random = createRandom(seed);
      const { packets, endian, bytes } = somePackets(random);
      const reader = new Reader(open(split(bytes, random)), { endian });
      const found = [];
      while (found.length < packets.length) {
        const next = packet.encode(packets[found.length], endian);
        if (random.chance(0.3)) assert.equal(bytesOf(await reader.peek(packet)), next);
        const read = random.pick([
          async () => [await reader.read(packet)],
          () => reader.readBatch(packet),
          () => reader.readList(packet, random.int(0, Math.min(3, packets.length - found.length))),
          async () => [packet.viewExact(await reader.readBytes(next.length), endian)],
          async () => (await reader.skip(next.length), [packet.view(next, 0, endian)]),
        ]);
        found.push(...toPlain(await read()));
      }
      assert.equal(found, packets, `seed ${seed}`);
      assert.is(await reader.read(packet), undefined);
      assert.is(reader.position, bytes.length);
    }
  });
}

test("cut and mutated streams give what a cursor gives, then the same kind of error", async () => {
  const outcome = async (records) => {
    const seen = [];
    try {
      for await (const record of records) seen.push([...bytesOf(record)]);
    } catch (error) {
      if (!(error instanceof NoCopyError)) throw error;
      seen.push(error.code);
    }
    return seen;
  };
  for (const seed of seeds(600)) {
    const random = createRandom(seed);
    const layout = random.pick([packet, message, point]);
    const { bytes: good, endian } = somePackets(random);
    const said = good.map((byte) => (byte % 2) + 1);
    const bytes = (layout === message ? said : good).subarray(0, random.int(0, good.length));
    for (let i = random.int(0, 2); i > 0; i--) bytes[random.int(0, bytes.length)] = random.int(0, 255);
    const inMemory = function* (cursor) {
      while (cursor.remaining > 0) yield cursor.read(layout);
    };
    const inBatches = async function* (reader) {
      for await (const batch of reader.batches(layout)) yield* batch;
    };
    const expected = await outcome(inMemory(new Cursor(bytes, { endian })));
    const open = () => new Reader(split(bytes, random), { endian });
    assert.equal(await outcome(open().records(layout)), expected, `seed ${seed}`);
    assert.equal(await outcome(inBatches(open())), expected, `seed ${seed}`);
  }
});

test("only a record that straddles chunks is copied, and earlier views stay right", async () => {
  const parts = chunks([0, 1, 1, 0, 2, 2, 0], [3, 3, 0, 4, 4, 0, 5, 5, 0, 6], [6]);
  const batches = await collect(new Reader(parts).batches(point));
  assert.equal(
    batches.map((batch) => batch.toArray().map(({ x }) => x)),
    [[1, 2], [3], [4, 5], [6]],
  );
  const owner = (view) => parts.findIndex((part) => part.buffer === bytesOf(view).buffer);
  assert.equal(batches.map(owner), [0, -1, 1, -1]);
  assert.equal((await collect(new Reader(parts).records(point))).map(owner), [0, 0, -1, 1, 1, -1]);
});

test("ending inside a record gives the position, and the bytes can still be read", async () => {
  const reader = new Reader(chunks([0, 1, 2, 3], [4]));
  await reader.read(point);
  await fails(
    reader.read(point),
    "bounds",
    "Point needs 3 bytes at position 3, but the stream ended at byte 5",
  );
  assert.equal([...(await reader.readBytes(2))], [3, 4]);
  assert.is((await reader.readBytes(0)).length, 0);
  assert.is((await reader.readList(point, 0)).length, 0);
  await fails(reader.readBytes(1), "bounds", "position 5");
  await fails(reader.readList(point, 1), "bounds", "position 5");
  await fails(reader.skip(1), "bounds", "position 5");
  await fails(collect(new Reader(chunks([1, 1, 7])).batches(message)), "invalid", "at position 2");
});

test("a record over the limit is refused before its bytes are asked for", async () => {
  let pulled = 0;
  const endless = function* (first) {
    for (pulled = 1, yield Uint8Array.from(first); ; pulled++) yield new Uint8Array(10).fill(1);
  };
  await fails(
    new Reader(endless([255, 255, 255, 255])).read(packet, "big"),
    "bounds",
    "maxRecordSize is 16777216",
  );
  assert.is(pulled, 1);
  await fails(new Reader(endless([1])).readList(line, 2 ** 40), "bounds", "maxRecordSize");
  for (const layout of [line, trailer]) {
    await fails(
      new Reader(endless([1]), { maxRecordSize: 50 }).read(layout),
      "bounds",
      "maxRecordSize is 50",
    );
    assert.ok(pulled <= 6);
  }
  const reader = new Reader(chunks([97, 0, 97, 98, 99, 0]), { maxRecordSize: 3 });
  assert.equal((await reader.readBatch(line)).toArray(), ["a"]);
  await fails(reader.readBatch(line), "bounds", "at least 4 bytes at position 2");
  await reader.skip(4);
  assert.is(await reader.read(line), undefined);
});

test("a record with a rest-length field takes the rest of the stream", async () => {
  const reader = new Reader(chunks([0, 7, 104], [105], [33]), { maxRecordSize: 5 });
  assert.equal(toPlain(await reader.read(trailer)), { id: 7, text: "hi!" });
  assert.is(await reader.read(trailer), undefined);
  await fails(new Reader(chunks([0])).read(trailer), "bounds", "ended at byte 1");
});

test("terminated text of any length ends at its terminator", async () => {
  const lines = [255, 256, 257, 0, 5000, 1].map((length) => "a".repeat(length));
  const bytes = Buffer.from(lines.map((text) => `${text}\0`).join(""));
  for (const parts of [[bytes], split(bytes, createRandom(1))]) {
    assert.equal(await collect(new Reader(parts).records(line)), lines);
  }
  await fails(new Reader([Buffer.alloc(300, 97)]).read(line), "bounds", "needs at least 301 bytes");
});

test("zero and null are records; records of no bytes cannot be iterated over", async () => {
  assert.equal(await collect(new Reader(chunks([0, 0, 1, 0])).records(maybe)), [null, 0]);
  await fails(collect(new Reader(chunks([1])).records(nothing)), "range", "take no bytes");
  await fails(collect(new Reader(chunks([1])).batches(nothing)), "range", "take no bytes");
});

test("overlapping calls are served in order, and no chunk is asked for early", async () => {
  const stream = new PassThrough();
  const reader = new Reader(stream, { endian: "big" });
  const all = Promise.all([
    reader.read(word),
    reader.skip(1),
    reader.read(line),
    reader.read(word, "little"),
  ]);
  for (const byte of [1, 2, 9, 97, 0, 1, 2]) await (stream.write(Uint8Array.of(byte)), settle());
  assert.equal(await all, [0x102, undefined, "a", 0x201]);
});

test("a source's error is passed on, every time", async () => {
  const problem = new Error("unplugged");
  const failing = async function* () {
    yield Uint8Array.of(1);
    throw problem;
  };
  for (const source of [failing(), Readable.from(failing()), Readable.toWeb(Readable.from(failing()))]) {
    const reader = new Reader(source);
    assert.is(await rejection(reader.read(word)), problem);
    assert.is(await rejection(reader.read(word)), problem);
    await reader.close();
  }
  const missing = createReadStream(new URL("missing.bin", import.meta.url));
  const reader = new Reader(missing);
  await new Promise((resolve) => missing.on("close", resolve));
  assert.is((await rejection(reader.read(word))).code, "ENOENT");
});

test("close releases the source, and fails a read that waits", async () => {
  const node = new PassThrough();
  let isCancelled = false;
  const web = new ReadableStream({ cancel: () => void (isCancelled = true) });
  for (const source of [node, web]) {
    const reader = new Reader(source);
    const waiting = fails(reader.read(word), "bounds", "closed");
    await reader.close();
    await waiting;
  }
  assert.equal([node.destroyed, isCancelled, web.locked], [true, true, false]);
});

test("a duplex stream can still be written to after its input ends", async () => {
  const duplex = new Duplex({ read: () => duplex.push(null), write: (_chunk, _encoding, done) => done() });
  assert.is(await new Reader(duplex).read(word), undefined);
  assert.is(duplex.destroyed, false);
});

test("what is no stream of bytes is refused", async () => {
  for (const bad of [undefined, 5, "text", new Uint8Array(2)]) await fails(() => new Reader(bad), "invalid");
  await fails(new Reader(["text"]).read(word), "invalid", '"text"');
  await fails(() => new Reader([], { maxRecordSize: NaN }), "bounds");
});

test.run();
