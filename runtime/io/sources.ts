// Gives every kind of readable stream the same two methods.
import { NoCopyError } from "../error.js";
import type { Source } from "../layout.js";
import { show } from "../support/failures.js";

type Step = { readonly done?: boolean; readonly value?: unknown };

interface WebReadable {
  getReader(): { read(): Promise<Step>; cancel(): Promise<void>; releaseLock(): void };
}

interface NodeReadable extends AsyncIterable<unknown> {
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  on(event: "error", listener: () => void): unknown;
  destroy(): unknown;
}

/** A Node `Readable`, a web `ReadableStream`, or any iterable or async iterable of byte chunks. */
export type ChunkSource = AsyncIterable<Source> | Iterable<Source> | WebReadable;

export interface Chunks {
  next(): Step | Promise<Step>;
  cancel(): unknown;
}

function fromWeb(stream: WebReadable): Chunks {
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    // Cancelling an errored stream only repeats its error.
    cancel: () =>
      reader
        .cancel()
        .catch(() => {})
        .then(() => reader.releaseLock()),
  };
}

function fromNode(stream: NodeReadable): Chunks {
  // The iterator listens only from its first step on. It still reports an earlier error, which must not crash.
  stream.on("error", () => {});
  // The default iterator destroys a socket when its input ends, before the answer can be written.
  const iterator = stream.iterator?.({ destroyOnReturn: false }) ?? stream[Symbol.asyncIterator]();
  return { next: () => iterator.next(), cancel: () => stream.destroy() };
}

export function chunksOf(source: ChunkSource): Chunks {
  const stream = Object(source) as Partial<WebReadable & NodeReadable & Iterable<unknown>>;
  if (stream.getReader) return fromWeb(stream as WebReadable);
  if (stream.on && stream.destroy && stream[Symbol.asyncIterator]) return fromNode(stream as NodeReadable);
  const iterator = stream[Symbol.asyncIterator]?.() ?? stream[Symbol.iterator]?.();
  if (!iterator || typeof source === "string" || ArrayBuffer.isView(source)) {
    const expected = "a stream or an iterable of chunks (for bytes in memory, use a Cursor)";
    throw new NoCopyError("invalid", "Reader", `Reader needs ${expected}, not ${show(source)}`);
  }
  return { next: () => iterator.next(), cancel: () => iterator.return?.() };
}
