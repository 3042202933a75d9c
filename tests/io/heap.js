// For growth.test.js: prints how much the heap grows between N and 10 N calls, for each kind of stream.
import { Readable, Writable } from "node:stream";
import { Reader, Writer } from "nocopy/io";

const N = Number(process.argv[2]);
const chunk = Uint8Array.of(1);
const endless = async function* () {
  for (;;) yield chunk;
};

const file = {
  fd: 3,
  read: async () => ({ bytesRead: 1 }),
  write: async (_chunk, _offset, length) => ({ bytesWritten: length }),
};
const nodeSink = (highWaterMark) => new Writable({ highWaterMark, write: (_chunk, _, done) => done() });
// Node's own queue of tasks grows under a source that never lets it run.
const nodeSource = () =>
  new Readable({
    highWaterMark: 0,
    read() {
      process.nextTick(() => this.push(chunk));
    },
  });
const webSource = (highWaterMark) =>
  new ReadableStream({ pull: (to) => to.enqueue(chunk) }, { highWaterMark });

function writing(sink) {
  const writer = new Writer(sink);
  return () => writer.writeBytes(chunk);
}

function flushing(sink) {
  const writer = new Writer(sink);
  return () => Promise.all([writer.writeBytes(chunk), writer.flush()]);
}

function reading(source) {
  const reader = new Reader(source);
  return () => reader.readBytes(2);
}

function piping() {
  const writer = new Writer();
  const reader = new Reader(writer);
  return () => Promise.all([writer.writeBytes(chunk), reader.skip(1)]);
}

/** Leaves one loop after another, while the source stays silent. */
function leaving() {
  const reader = new Reader(new ReadableStream());
  const byte = { name: "u8", size: 1, list() {} };
  return async () => {
    const steps = reader.records(byte);
    await Promise.all([steps.next(), steps.return()]);
  };
}

const SINKS = {
  node: () => nodeSink(undefined),
  "node with no buffer": () => nodeSink(0),
  web: () => new WritableStream({}, { highWaterMark: 16 }),
  "web with no buffer": () => new WritableStream({}, { highWaterMark: 0 }),
  function: () => async () => {},
  file: () => file,
};

const WORK = {
  ...Object.fromEntries(
    Object.entries(SINKS).flatMap(([kind, open]) => [
      [`writing to ${kind}`, () => writing(open())],
      [`flushing ${kind}`, () => flushing(open())],
    ]),
  ),
  "reading node": () => reading(nodeSource()),
  "reading web": () => reading(webSource(1)),
  "reading web with no buffer": () => reading(webSource(0)),
  "reading a generator": () => reading(endless()),
  "reading a file": () => reading(file),
  "reading a writer": piping,
  "leaving loops": leaving,
};

const growth = {};
for (const [name, start] of Object.entries(WORK)) {
  const call = start();
  const heapAfter = async (count) => {
    for (let i = 0; i < count; i++) await call();
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  const before = await heapAfter(N);
  growth[name] = (await heapAfter(9 * N)) - before;
  // The stream must outlive the measurement.
  await call();
}
console.log(JSON.stringify(growth));
