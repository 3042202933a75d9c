// Every call of a Writer settles when its sink has gone, or its user has.
import { once } from "node:events";
import { createServer, get } from "node:http";
import { PassThrough, Readable, Writable } from "node:stream";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Reader, Writer } from "nocopy/io";
import { collect, failingOnHangs, fails, layouts, never, rejection, rejectsWith, settle } from "./support.js";

const { word } = layouts;
const check = failingOnHangs(test);
const problem = new Error("unplugged");

const WRITES = [
  (writer) => writer.write(word, 1),
  (writer) => writer.writeList(word, [1]),
  (writer) => writer.writeBytes(Uint8Array.of(1, 2)),
];
const CALLS = [...WRITES, (writer) => writer.flush(), (writer) => writer.close()];

// Each of these sinks never finishes a chunk. `leave` makes it go, after which calls give `error`.
function node(options, reason) {
  const sink = new Writable({ write() {}, ...options }).on("error", () => {});
  return { sink, leave: () => sink.destroy(reason), error: reason ?? "bounds" };
}

function web(highWaterMark) {
  let controller;
  const sink = new WritableStream(
    { start: (given) => void (controller = given), write: never },
    { highWaterMark },
  );
  return { sink, leave: () => controller.error(problem), error: problem };
}

function transform() {
  const { writable, readable } = new TransformStream();
  return { sink: writable, leave: () => readable.cancel(problem), error: problem };
}

const STREAMS = {
  node: () => node({ highWaterMark: 1 }),
  "node with an error": () => node({ highWaterMark: 1 }, problem),
  "node with no buffer": () => node({ highWaterMark: 0 }),
  web: () => web(1),
  "web with no buffer": () => web(0),
  "web transform": transform,
};

for (const [kind, open] of Object.entries(STREAMS)) {
  check(`each call rejects if the stream went before it: ${kind}`, async () => {
    for (const call of CALLS) {
      for (const isBeforeWriter of [true, false]) {
        const { sink, leave, error } = open();
        if (isBeforeWriter) await (leave(), settle());
        const writer = new Writer(sink);
        if (!isBeforeWriter) await (leave(), settle());
        await rejectsWith(call(writer), error);
        await rejectsWith(writer.close(), error);
        await writer.abort();
        assert.not(sink.locked);
      }
    }
  });

  check(`each call rejects if the stream goes while it waits: ${kind}`, async () => {
    for (const call of CALLS) {
      const { sink, leave, error } = open();
      const writer = new Writer(sink);
      const waiting = [writer.write(word, 1), call(writer)].map((each) => rejectsWith(each, error));
      await settle();
      leave();
      await Promise.all(waiting);
      await rejectsWith(writer.close(), error);
      assert.not(sink.locked);
    }
  });
}

const STUCK = {
  ...STREAMS,
  "node that tells nothing": () => node({ highWaterMark: 1, destroy() {} }),
  function: () => ({ sink: never }),
  file: () => ({ sink: { fd: 3, write: never, close: never } }),
  none: () => ({}),
};

for (const [kind, open] of Object.entries(STUCK)) {
  check(`abort settles, and fails each call that waits: ${kind}`, async () => {
    const reason = new Error("stop");
    for (const call of CALLS) {
      const { sink } = open();
      const writer = new Writer(sink);
      const waiting = [writer.write(word, 1), call(writer)].map((each) => rejectsWith(each, reason));
      await settle();
      await Promise.all([writer.abort(reason), writer.abort(), ...waiting]);
      await rejectsWith(writer.flush(), reason);
      await rejectsWith(writer.close(), reason);
      assert.not(sink?.locked);
    }
  });
}

check("a Node stream that failed earlier and stays open fails each call", async () => {
  for (const call of CALLS) {
    const sink = new Writable({ autoDestroy: false, write: (_chunk, _, done) => done(problem) });
    sink.write("a");
    await once(sink, "error");
    await rejectsWith(call(new Writer(sink)), problem);
  }
});

check("a stream that someone else has ended takes no more", async () => {
  const web = new WritableStream();
  await web.close();
  for (const sink of [new PassThrough().end(), web]) {
    const writer = new Writer(sink);
    const error = await rejection(writer.write(word, 1));
    await rejectsWith(writer.close(), error);
    assert.not(sink.locked);
  }
});

check("a response whose client has gone fails each call", async () => {
  for (const call of CALLS) {
    for (const isBeforeWriter of [true, false]) {
      const server = createServer().listen(0, "127.0.0.1");
      await once(server, "listening");
      const client = get({ host: "127.0.0.1", port: server.address().port }).on("error", () => {});
      const [, response] = await once(server, "request");
      server.close();
      const early = isBeforeWriter ? undefined : new Writer(response);
      client.destroy();
      await once(response, "close");
      await fails(call(early ?? new Writer(response)), "bounds", "closed before its end");
    }
  }
});

check("with a highWaterMark of 0, each write waits for its own chunk, and all arrive", async () => {
  const none = { highWaterMark: 0 };
  const [node, web] = [new PassThrough(none), new TransformStream({}, none, none)];
  const words = Array.from({ length: 50 }, (_, i) => i);
  for (const [sink, source] of [
    [node, node],
    [web.writable, web.readable],
  ]) {
    const writer = new Writer(sink);
    const writing = (async () => {
      for (const value of words) await writer.write(word, value);
      await writer.flush();
      await writer.close();
    })();
    await settle();
    assert.is(writer.bytesWritten, 2);
    assert.equal((await Promise.all([collect(new Reader(source).records(word)), writing]))[0], words);
    assert.not(sink.locked || source.locked);
  }
});

check("a write to a web stream ends once there is room, before its own chunk does", async () => {
  const finish = [];
  const write = () => new Promise((resolve) => finish.push(resolve));
  const writer = new Writer(new WritableStream({ write }, { highWaterMark: 2 }));
  await writer.write(word, 1);
  let hasRoom = false;
  const second = writer.write(word, 2).then(() => (hasRoom = true));
  await settle();
  assert.not(hasRoom);
  finish[0]();
  await second;
});

check("abort waits for an idle web stream's clean-up, and leaves a closed one alone", async () => {
  const reasons = [];
  const open = () =>
    new Writer(new WritableStream({ abort: (reason) => settle().then(() => reasons.push(reason)) }));
  const [idle, closed] = [open(), open()];
  await closed.close();
  await closed.abort();
  await closed.close();
  await idle.abort(problem);
  assert.equal(reasons, [problem]);
});

const TAKERS = {
  return: (writer) => {
    const steps = writer[Symbol.asyncIterator]();
    return { take: () => steps.next(), leave: () => steps.return() };
  },
  throw: (writer) => {
    const steps = writer[Symbol.asyncIterator]();
    return { take: () => steps.next(), leave: () => rejectsWith(steps.throw(problem), problem) };
  },
  web: (writer) => {
    const reader = ReadableStream.from(writer).getReader();
    return { take: () => reader.read(), leave: () => reader.cancel() };
  },
};

for (const [kind, open] of Object.entries(TAKERS)) {
  check(`with no stream, writes fail whenever the taker leaves: ${kind}`, async () => {
    const refused = (promise) => fails(promise, "bounds", "no longer being taken");
    for (const write of WRITES) {
      const [unread, awaited, offered] = [new Writer(), new Writer(), new Writer()];
      await open(unread).leave();

      const { take, leave } = open(awaited);
      const step = take();
      await settle();
      await leave();
      assert.is((await step).done, true);

      const waiting = [write(offered), write(offered), offered.flush()].map(refused);
      await Promise.all([open(offered).leave(), ...waiting]);

      for (const writer of [unread, awaited, offered]) {
        await refused(write(writer));
        await refused(writer.close());
      }
    }
  });

  check(`with no stream, a writer closes cleanly if the taker left with every chunk: ${kind}`, async () => {
    const writer = new Writer();
    const { take, leave } = open(writer);
    const [size, { value }] = await Promise.all([writer.write(word, 0x102, "big"), take()]);
    await leave();
    await writer.close();
    assert.equal([size, ...value], [2, 1, 2]);
  });
}

check(
  "with no stream, a Node stream of the chunks may be destroyed before or during its first read",
  async () => {
    for (const isReading of [false, true]) {
      const writer = new Writer();
      const stream = Readable.from(writer);
      if (isReading) await (stream.resume(), settle());
      await once(stream.destroy(), "close");
      await fails(writer.write(word, 1), "bounds", "no longer being taken");
    }
  },
);

test.run();
