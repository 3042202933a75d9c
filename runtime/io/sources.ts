// Gives every kind of readable stream the same methods.
import { NoCopyError } from "../error.js";
import type { Source } from "../layout.js";
import { show } from "../support/failures.js";

export type Step = { readonly done?: boolean; readonly value?: unknown };

interface WebReadable {
  getReader(): { read(): Promise<Step>; cancel(): Promise<void>; releaseLock(): void };
}

interface NodeReadable extends AsyncIterable<unknown> {
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  on(event: "error", listener: () => void): unknown;
  destroy(): unknown;
}

interface ReadableFile {
  readonly fd: number;
  read(into: Uint8Array, offset: number, length: number, position: null): Promise<{ bytesRead: number }>;
  close(): Promise<void>;
}

/** A Node `Readable` or `FileHandle`, a web `ReadableStream`, or any iterable or async iterable of byte chunks. */
export type ChunkSource = AsyncIterable<Source> | Iterable<Source> | WebReadable | ReadableFile;

export interface Chunks {
  next(): Step | Promise<Step>;
  cancel(): unknown;
  /** Lets go of a source that has ended or failed. */
  release?(): void;
}

function fromWeb(stream: WebReadable): Chunks {
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    cancel() {
      // Cancelling an errored stream only repeats its error.
      const cancelled = reader.cancel().catch(() => {});
      reader.releaseLock();
      return cancelled;
    },
    release: () => reader.releaseLock(),
  };
}

const FILE_CHUNK = 65536;

function fromFile(file: ReadableFile): Chunks {
  let free = new Uint8Array(0);
  return {
    async next() {
      // Views keep a chunk alive, so short reads share one buffer, but never a byte of it.
      if (free.length < FILE_CHUNK / 16) free = new Uint8Array(FILE_CHUNK);
      const { bytesRead } = await file.read(free, 0, free.length, null);
      const value = free.subarray(0, bytesRead);
      free = free.subarray(bytesRead);
      return { done: bytesRead === 0, value };
    },
    cancel: () => file.close(),
  };
}

function fromNode(stream: NodeReadable): Chunks {
  // The iterator listens only from its first step on. It still reports an earlier error, which must not crash.
  stream.on("error", () => {});
  // The default iterator destroys a socket when its input ends, before the answer can be written.
  const iterator = stream.iterator?.({ destroyOnReturn: false }) ?? stream[Symbol.asyncIterator]();
  return { next: () => iterator.next(), cancel: () => void stream.destroy() };
}

export function chunksOf(source: ChunkSource): Chunks {
  const stream = Object(source) as Partial<WebReadable & NodeReadable & ReadableFile & Iterable<unknown>>;
  if (stream.getReader) return fromWeb(stream as WebReadable);
  if (stream.on && stream.destroy && stream[Symbol.asyncIterator]) return fromNode(stream as NodeReadable);
  const iterator = stream[Symbol.asyncIterator]?.() ?? stream[Symbol.iterator]?.();
  if (!iterator && stream.read && typeof stream.fd === "number") return fromFile(stream as ReadableFile);
  if (!iterator || typeof source === "string" || ArrayBuffer.isView(source)) {
    const expected = "a stream, a FileHandle or an iterable of chunks (for bytes in memory, use a Cursor)";
    throw new NoCopyError("invalid", "Reader", `Reader needs ${expected}, not ${show(source)}`);
  }
  return { next: () => iterator.next(), cancel: () => iterator.return?.() };
}
