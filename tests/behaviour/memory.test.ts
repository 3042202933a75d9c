// Views over memory that is shared, grows, shrinks or goes away.
import { assign, bytesOf, decode, encode, encodeInto, list, restOf, toPlain, tryView, view } from "nocopy";
import type { Bits, Bytes, f32, List, NoCopy, Source, Str, u8, u16, u32, u64 } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import type { Mail, Task } from "./memory-worker.js";
import { fails, opaque } from "./support.js";

interface Entry extends NoCopy<"big"> {
  id: u32;
  low: Bits<4>;
  high: Bits<4>;
  wide: u64;
  ratio: f32;
  raw: Bytes<2>;
  items: List<u16, 2>;
  name: Str<40>;
}

// Long and not ASCII, so that it goes through TextDecoder, which browsers keep from shared and resizable memory.
const NAME = "Zażółć gęślą jaźń, 世界";
const ENTRY = {
  id: 7,
  low: 1,
  high: 2,
  wide: 2n ** 63n,
  ratio: 0.5,
  raw: Uint8Array.of(1, 2),
  items: [3, 4],
  name: NAME,
};
const MAIL = {
  left: 0,
  right: 0,
  low: 5,
  high: 300,
  wide: 2n ** 60n,
  ratio: 0.1,
  items: [1, 2, 3],
  utf8: NAME,
  utf16: NAME.slice(0, 16),
  latin1: "déjà",
  counted: NAME,
  terminated: NAME,
};
const PAGE = 65536;
const SOURCES: ((buffer: ArrayBuffer) => Source)[] = [
  (buffer) => buffer,
  (buffer) => new DataView(buffer),
  (buffer) => new Uint8Array(buffer),
  (buffer) => new Uint8ClampedArray(buffer),
];

async function inWorker(task: Task): Promise<unknown> {
  const url = new URL("memory-worker.js", import.meta.url);
  const worker =
    "document" in globalThis
      ? new Worker(url, { type: "module" })
      : new (await import("node:worker_threads")).Worker(url);
  try {
    return await new Promise((resolve, reject) => {
      if ("on" in worker) worker.on("message", resolve).on("error", reject);
      else
        [worker.onmessage, worker.onerror] = [
          ({ data }) => resolve(data),
          ({ message }) => reject(new Error(message)),
        ];
      worker.postMessage(task);
    });
  } finally {
    await worker.terminate();
  }
}

function resizable(
  size: number,
  Kind: unknown = ArrayBuffer,
): ArrayBuffer & { resize(size: number): void; grow(size: number): void } {
  return new (opaque(Kind))(size, { maxByteLength: 4 * PAGE });
}

/** Checks that every access throws after `lose` has taken the memory away, through a local view and a passed one. */
function checkLoss(source: Source, lose: () => void): void {
  encodeInto<Entry>(ENTRY, source, 8);
  const passed = view<Entry>(source, 8);
  const { items } = passed;
  const local = view<Entry>(source, 8);
  assert.equal([toPlain(passed), local.name], [ENTRY, NAME]);
  lose();
  const accesses = [
    () => local.id,
    () => local.high,
    () => local.wide,
    () => local.ratio,
    () => local.raw,
    () => local.items[1],
    () => local.name,
    () => (local.id = 1),
    () => (local.low = 1),
    () => (local.name = "x"),
    () => passed.id,
    () => opaque(passed).ratio,
    () => (passed.wide = 1n),
    () => items[0],
    () => [...items],
    () => items.set([1, 2]),
    () => toPlain(passed),
    () => bytesOf(passed),
    () => assign(passed, { id: 1 }),
    () => view<Entry>(source, 8).id,
    () => decode<Entry>(source, 8),
    () => encodeInto<Entry>(ENTRY, source, 8),
  ];
  for (const access of accesses)
    assert.throws(access, (error: unknown) => error instanceof Error, String(access));
}

test("a worker reads and writes every kind of field in shared memory", async () => {
  const memory = new SharedArrayBuffer(512);
  encodeInto<Mail>(MAIL, memory, 1);
  const mail = view<Mail>(memory, 1);
  assert.equal(await inWorker({ kind: "answer", memory }), MAIL);
  const answer = {
    high: 8191,
    wide: MAIL.wide + 1n,
    items: [1, 2, 9],
    utf8: `Re: ${NAME}`,
    utf16: "返事 😀",
  };
  assert.equal(toPlain(mail), { ...MAIL, ...answer });
});

test("workers that assign to neighbouring fields lose no write", async () => {
  const [memory, gate, times] = [new SharedArrayBuffer(512), new Int32Array(new SharedArrayBuffer(4)), 5000];
  encodeInto<Mail>(MAIL, memory, 1);
  await Promise.all(
    (["left", "right"] as const).map((field) => inWorker({ kind: "count", memory, field, times, gate })),
  );
  assert.equal(decode<Mail>(memory, 1), { ...MAIL, left: times, right: times });
});

test("Bytes stays in shared memory, and a decoded copy does not", () => {
  const memory = new SharedArrayBuffer(128);
  encodeInto<Entry>(ENTRY, memory);
  assert.is(view<Entry>(memory).raw.buffer, memory);
  assert.instance(decode<Entry>(memory).raw.buffer, ArrayBuffer);
  assert.instance(decode<Bytes<100>>(memory).buffer, ArrayBuffer);
  assert.equal(encode<Entry>(view<Entry>(memory)), encode<Entry>(ENTRY));
});

test("after WebAssembly memory grows, old views throw and new ones see the same values", () => {
  for (const sourceOf of SOURCES) {
    const memory = new WebAssembly.Memory({ initial: 1 });
    checkLoss(sourceOf(memory.buffer), () => memory.grow(1));
    assert.equal(decode<Entry>(memory.buffer, 8), ENTRY);
    view<Entry>(memory.buffer, PAGE).id = 9;
    assert.is(new DataView(memory.buffer).getUint32(PAGE), 9);
  }
});

test("memory that grows in the middle of a loop stops the loop", () => {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const seen: number[] = [];
  list<u8>(memory.buffer, 0, 3).set([5, 6, 7]);
  assert.throws(() => {
    for (const item of list<u8>(memory.buffer, 0, 3)) {
      seen.push(item);
      memory.grow(1);
    }
  });
  assert.equal(seen, [5]);
});

test("views of shared WebAssembly memory outlive its growth", () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 2, shared: true });
  encodeInto<Entry>(ENTRY, memory.buffer);
  const entry = view<Entry>(memory.buffer);
  memory.grow(1);
  view<Entry>(memory.buffer).id = 8;
  assert.equal(toPlain(entry), { ...ENTRY, id: 8 });
  assert.is(view<Entry>(memory.buffer, PAGE).id, 0);
});

test("a view of a buffer that has shrunk or been transferred throws", () => {
  for (const sourceOf of SOURCES) {
    const shrinking = resizable(PAGE);
    checkLoss(sourceOf(shrinking), () => shrinking.resize(8));
    const leaving = new ArrayBuffer(PAGE);
    checkLoss(sourceOf(leaving), () => structuredClone(leaving, { transfer: [leaving] }));
  }
});

test("a write that a shrunk buffer cuts off changes no byte", () => {
  for (const sourceOf of SOURCES) {
    const buffer = resizable(128);
    const entry = view<Entry>(sourceOf(buffer));
    buffer.resize(9);
    assert.throws(() => (entry.wide = 2n ** 64n - 1n));
    assert.throws(() => assign(entry, { id: 1, ratio: 1 }));
    buffer.resize(30);
    assert.throws(() => (entry.name = NAME));
    assert.equal(new Uint8Array(buffer).filter(Boolean).length, 0);
  }
});

test("bounds follow a buffer that grows, shared or not", () => {
  for (const sourceOf of SOURCES) {
    for (const [Kind, grow] of [
      [ArrayBuffer, "resize"],
      [SharedArrayBuffer, "grow"],
    ] as const) {
      const buffer = resizable(PAGE, Kind);
      const source = sourceOf(buffer);
      encodeInto<Entry>(ENTRY, source);
      const first = view<Entry>(source);
      assert.is(list<u32>(source).length, PAGE / 4);
      assert.is(tryView<Entry>(source, PAGE), undefined);
      fails(() => view<Entry>(source, PAGE), "bounds");
      buffer[grow](2 * PAGE);
      encodeInto<Entry>(ENTRY, source, PAGE);
      assert.equal([toPlain(first), decode<Entry>(source, PAGE)], [ENTRY, ENTRY]);
      assert.is(list<u32>(source).length, PAGE / 2);
      assert.is(restOf(view<Entry>(source)).length, 2 * PAGE - bytesOf(first).length);
    }
  }
});

test.run();
