// Every call of a Reader settles when its source has gone, or its user has.
import { once } from "node:events";
import { PassThrough, Readable } from "node:stream";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Reader, Writer } from "nocopy/io";
import { collect, failingOnHangs, fails, layouts, never, rejection, rejectsWith, settle } from "./support.js";

const { word, point } = layouts;
const check = failingOnHangs(test);
const problem = new Error("unplugged");

const CALLS = {
  read: (reader) => reader.read(word),
  peek: (reader) => reader.peek(word),
  readList: (reader) => reader.readList(word, 2),
  readBytes: (reader) => reader.readBytes(2),
  readBatch: (reader) => reader.readBatch(word),
  skip: (reader) => reader.skip(2),
  batches: (reader) => reader.batches(word).next(),
  records: (reader) => reader.records(word).next(),
};

function node(highWaterMark) {
  const source = new PassThrough({ highWaterMark });
  const [give, end, fail] = [
    (chunk) => source.write(chunk),
    () => source.end(),
    () => source.destroy(problem),
  ];
  return { source, give, end, fail, isReleased: () => source.destroyed };
}

function web(highWaterMark) {
  let controller;
  const source = new ReadableStream({ start: (given) => void (controller = given) }, { highWaterMark });
  const [give, end] = [(chunk) => controller.enqueue(chunk), () => controller.close()];
  return { source, give, end, fail: () => controller.error(problem), isReleased: () => !source.locked };
}

function channel() {
  const source = new Writer();
  const [give, end] = [
    (chunk) => source.writeBytes(chunk).catch(() => {}),
    () => source.close().catch(() => {}),
  ];
  const isReleased = async () => (await rejection(source.write(word, 1))).code === "bounds";
  return { source, give, end, fail: () => source.abort(problem), isReleased };
}

/** Puts a generator in between, whose clean-up cannot run while it waits. */
const behind = (wrap) => () => {
  const { source, give, end, fail } = web(1);
  const generate = async function* () {
    yield* source;
  };
  return { source: wrap(generate()), give, end, fail };
};

const SOURCES = {
  node: () => node(undefined),
  "node with no buffer": () => node(0),
  web: () => web(1),
  "web with no buffer": () => web(0),
  writer: channel,
  generator: behind((generator) => generator),
  "node from a generator": behind((generator) => Readable.from(generator)),
  "web from a generator": behind((generator) => ReadableStream.from(generator)),
};

/** Runs `act` for each call, with the source gone before the reader is made, before the call, and during it. */
async function atEachMoment(open, leave, act) {
  for (const call of Object.values(CALLS)) {
    for (const moment of ["before the reader", "before the call", "during the call"]) {
      const other = open();
      other.source.on?.("error", () => {});
      const leaveAt = (now) => now === moment && (leave(other), settle());
      await leaveAt("before the reader");
      const reader = new Reader(other.source);
      await leaveAt("before the call");
      const outcome = act(() => call(reader), reader);
      await settle();
      await Promise.all([outcome, leaveAt("during the call")]);
      assert.not(other.source.locked, `locked, having gone ${moment}`);
      await reader.close();
    }
  }
}

for (const [kind, open] of Object.entries(SOURCES)) {
  check(`each call gives the error of a source that fails: ${kind}`, () =>
    atEachMoment(
      open,
      ({ fail }) => fail(),
      async (call) => {
        for (const result of [call(), call()].map((each) => rejectsWith(each, problem))) await result;
        await rejectsWith(call(), problem);
      },
    ),
  );

  check(`each call refuses a source that ends inside a record: ${kind}`, () =>
    atEachMoment(
      open,
      ({ give, end }) => (give(Uint8Array.of(7)), end()),
      async (call, reader) => {
        await fails(call(), "bounds", "ended at byte 1");
        if (reader.position === 0) assert.equal([...(await reader.readBytes(1))], [7]);
      },
    ),
  );

  check(`close fails each call that waits, and each later one: ${kind}`, async () => {
    for (const call of Object.values(CALLS)) {
      for (const wait of [() => {}, settle]) {
        const { source, give, isReleased } = open();
        const reader = new Reader(source);
        give(Uint8Array.of(7));
        const waiting = [call(reader), call(reader)].map((each) => fails(each, "bounds", "closed"));
        await wait();
        await Promise.all([reader.close(), reader.close(), ...waiting]);
        await fails(call(reader), "bounds", "closed");
        if (isReleased) assert.ok(await isReleased());
      }
    }
  });

  check(`a loop can be left while it waits, and no byte is lost: ${kind}`, async () => {
    for (const method of ["records", "batches"]) {
      for (const leave of [
        (steps) => steps.return(),
        (steps) => rejectsWith(steps.throw(problem), problem),
      ]) {
        const { source, give, end } = open();
        const reader = new Reader(source);
        const steps = reader[method](point);
        give(Uint8Array.of(1, 2));
        const waiting = [steps.next(), steps.next()];
        await settle();
        await leave(steps);
        assert.equal(
          (await Promise.all(waiting)).map(({ done }) => done),
          [true, true],
        );
        assert.equal([...(await reader.readBytes(1))], [1]);
        give(Uint8Array.of(3, 4, 5));
        await settle();
        end();
        assert.equal(await collect(reader.records(word, "big")), [0x203, 0x405]);
      }
    }
  });
}

check("a read takes over the chunk that a loop had asked for", async () => {
  const { source, give } = web(0);
  const reader = new Reader(source, { endian: "big" });
  const stream = ReadableStream.from(reader.records(word)).getReader();
  const waiting = stream.read();
  await settle();
  await stream.cancel();
  assert.is((await waiting).done, true);
  const words = Promise.all([reader.read(word), reader.read(word)]);
  for (const chunk of [Uint8Array.of(1, 2), Uint8Array.of(3, 4)]) give(chunk);
  assert.equal(await words, [0x102, 0x304]);
});

check("a Node stream that is destroyed with no error is no clean end", async () => {
  for (const call of Object.values(CALLS)) {
    const [before, during] = [new PassThrough(), new PassThrough()];
    await once(before.destroy(), "close");
    const errors = Promise.all([before, during].map((source) => rejection(call(new Reader(source)))));
    await settle();
    during.destroy();
    for (const { code } of await errors) assert.is(code, "ERR_STREAM_PREMATURE_CLOSE");
  }
});

check("close waits for an idle source's clean-up, and reports its error", async () => {
  const reader = new Reader({
    [Symbol.asyncIterator]: () => ({
      next: never,
      return: () => settle().then(() => Promise.reject(problem)),
    }),
  });
  await rejectsWith(reader.close(), problem);
});

check("a busy source cleans up once it can, and its late errors go nowhere", async () => {
  let resume;
  let isClean = false;
  const cleanUp = () => ((isClean = true), Promise.reject(problem));
  const generate = async function* () {
    try {
      yield await new Promise((resolve) => (resume = resolve));
    } finally {
      await cleanUp();
    }
  };
  const reader = new Reader(generate());
  await Promise.all([fails(reader.read(word), "bounds", "closed"), reader.close()]);
  resume(Uint8Array.of(1, 2));
  await settle();
  assert.ok(isClean);
  await fails(reader.read(word), "bounds", "closed");
});

test.run();
