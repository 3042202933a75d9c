import { PassThrough, Writable } from "node:stream";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Reader, Writer } from "nocopy/io";
import { collect, fails, layouts, rejection, settle } from "./support.js";

const { point, word, line } = layouts;

/** Each makes a sink that hands its chunks to an async function, and has room for one. */
const SINKS = {
  function: (take) => take,
  node: (take) =>
    new Writable({ highWaterMark: 1, write: (chunk, _, done) => take(chunk).then(() => done(), done) }),
  web: (take) => new WritableStream({ write: take }),
};

for (const [kind, open] of Object.entries(SINKS)) {
  test(`writes in order and counts the bytes: ${kind}`, async () => {
    const seen = [];
    const writer = new Writer(
      open(async (chunk) => void seen.push(...chunk)),
      { endian: "little" },
    );
    const reused = Uint8Array.of(8, 9);
    const writes = [
      writer.write(point, { x: 0x102, y: 3 }),
      writer.writeList(word, [4, 5]),
      writer.write(word, 6, "big"),
      writer.writeList(line, []),
      writer.writeBytes(reused),
    ];
    reused.fill(0);
    assert.equal(await Promise.all(writes), [3, 4, 2, 0, 2]);
    await fails(writer.writeList(word, [1, -1]), "range");
    await writer.flush();
    assert.equal(seen, [1, 2, 3, 4, 0, 5, 0, 0, 6, 8, 9]);
    assert.is(writer.bytesWritten, 11);
    await writer.close();
    await writer.close();
    await fails(writer.write(word, 1), "bounds", "closed at byte 11");
  });

  test(`a write waits while the stream is full: ${kind}`, async () => {
    let release;
    let isDone = false;
    const writer = new Writer(open(() => new Promise((resolve) => (release = resolve))));
    const write = writer.write(word, 1).then(() => (isDone = true));
    await settle();
    assert.is(isDone, false);
    release();
    await write;
  });

  test(`the stream's error is passed on: ${kind}`, async () => {
    const problem = new Error("disk full");
    const writer = new Writer(open(() => Promise.reject(problem)));
    assert.is(await rejection(writer.write(word, 1)), problem);
    assert.is(await rejection(writer.write(word, 1)), problem);
    assert.is(await rejection(writer.flush()), problem);
    assert.is(await rejection(writer.close()), problem);
  });

  test(`an aborted writer does not close cleanly: ${kind}`, async () => {
    const problem = new Error("stop");
    const writer = new Writer(open(async () => {}));
    await writer.abort(problem);
    await fails(writer.write(word, 1), "bounds");
    assert.is(await rejection(writer.close()), problem);
  });
}

test("close reports a write that failed after it was accepted", async () => {
  const problem = new Error("disk full");
  const node = new Writable({ write: (_chunk, _, done) => setImmediate(done, problem) });
  const web = new WritableStream(
    { write: () => settle().then(() => Promise.reject(problem)) },
    { highWaterMark: 9 },
  );
  for (const sink of [node, web]) {
    const writer = new Writer(sink);
    assert.is(await writer.write(word, 1), 2);
    assert.is(await rejection(writer.close()), problem);
  }
});

test("a Node stream that is destroyed fails the write that waits", async () => {
  const stream = new Writable({ highWaterMark: 1, write() {} });
  const write = new Writer(stream).write(word, 1);
  stream.destroy();
  await fails(write, "bounds", "closed before its end");
});

test("a reader takes what a writer gives, through each kind of pipe", async () => {
  const [node, web, bare] = [new PassThrough({ highWaterMark: 8 }), new TransformStream(), new Writer()];
  const lines = Array.from({ length: 200 }, (_, i) => `line ${i}`);
  for (const [writer, source] of [
    [new Writer(node), node],
    [new Writer(web.writable), web.readable],
    [bare, bare],
  ]) {
    const reading = collect(new Reader(source).records(line));
    for (const text of lines) await writer.write(line, text);
    await writer.close();
    assert.equal(await reading, lines);
  }
});

test("with no stream, either side learns that the other gave up", async () => {
  const left = new Writer();
  const writes = Promise.all([left.write(word, 1), left.write(word, 2)]);
  for await (const chunk of left) if (chunk.length > 0) break;
  await fails(writes, "bounds", "no longer being taken");

  const problem = new Error("stop");
  const aborted = new Writer();
  const reading = rejection(collect(aborted));
  await aborted.abort(problem);
  assert.is(await reading, problem);
  await fails(() => new Writer({}), "invalid");
});

test.run();
