// Gives every kind of writable stream the same methods.
import { NoCopyError } from "../error.js";
import type { NewBytes } from "../layout.js";
import { show } from "../support/failures.js";
import { Backlog } from "./backlog.js";
import { cleanUp } from "./clean-up.js";

type Callback = (error?: Error | null) => void;

interface NodeWritable {
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  write(chunk: NewBytes, callback: Callback): boolean;
  end(callback: () => void): unknown;
  on(event: "error" | "close", listener: Callback): unknown;
  destroy?(error?: Error): unknown;
}

interface WebWritable {
  getWriter(): {
    readonly ready: Promise<unknown>;
    readonly closed: Promise<unknown>;
    write(chunk: NewBytes): Promise<void>;
    close(): Promise<void>;
    abort(reason?: unknown): Promise<void>;
    releaseLock?(): void;
  };
}

interface WritableFile {
  readonly fd: number;
  write(chunk: NewBytes, offset: number, length: number): Promise<{ bytesWritten: number }>;
  close(): Promise<void>;
}

/**
 * A Node `Writable` or `FileHandle`, a web `WritableStream`, or a function that takes each chunk and may return
 * a promise.
 */
export type ChunkSink = NodeWritable | WebWritable | WritableFile | ((chunk: NewBytes) => unknown);

/** All but `abort` throw or reject if the stream has failed, and `abort` fails those that wait. */
export interface Sink {
  /** Settles when the stream has room for more. Gives nothing if it has room now. */
  write(chunk: NewBytes): Promise<unknown> | undefined;
  /** Settles when the stream has dealt with every chunk. */
  flush(): Promise<unknown>;
  close(): Promise<unknown>;
  abort(reason: unknown): unknown;
}

function fromNode(stream: NodeWritable): Sink {
  const backlog = new Backlog();
  const failAsClosed = (): void =>
    backlog.fail(
      stream.errored ?? new NoCopyError("bounds", "Writer", "Writer's stream closed before its end"),
    );
  stream.on("error", backlog.fail);
  stream.on("close", failAsClosed);
  // The events may have come before anyone listened, and such a stream may never call back.
  const checkState = (): void => {
    if (stream.destroyed || stream.errored) failAsClosed();
  };
  // One callback for all: Node queues a task for each new one, and a loop of writes never lets those run.
  const settle: Callback = (error) => (error ? backlog.fail(error) : backlog.end());
  /** Writes a chunk or else ends the stream, and tells whether there is no need to wait. */
  const pass = (chunk?: NewBytes): boolean => {
    checkState();
    backlog.begin();
    try {
      if (chunk) return stream.write(chunk, settle);
      stream.end(settle);
    } catch (error) {
      backlog.fail(error);
    }
    return false;
  };
  const flush = (): Promise<void> => (checkState(), backlog.drained());
  return {
    write: (chunk) => (pass(chunk) ? undefined : backlog.drained()),
    flush,
    close: () => flush().then(() => (pass(), backlog.drained())),
    abort(reason) {
      backlog.fail(reason);
      stream.destroy?.(reason as Error);
    },
  };
}

function fromWeb(stream: WebWritable): Sink {
  const writer = stream.getWriter();
  const { closed } = writer;
  const backlog = new Backlog();
  let isLocked = true;
  const unlock = (): void => {
    if (isLocked) writer.releaseLock?.();
    isLocked = false;
  };
  const fail = (reason: unknown): void => (backlog.fail(reason), unlock());
  closed.catch(fail);

  // Only `ready` tells of a failure while a write is under way. With a highWaterMark of 0 it is one promise that
  // never resolves, so a write also ends with its own chunk, and each promise is watched just once.
  let watched: Promise<unknown> | undefined;
  let hasRoom = false;
  const watchReady = (): void => {
    const { ready } = writer;
    if (ready === watched) return;
    watched = ready;
    hasRoom = false;
    ready.then(() => {
      hasRoom = ready === watched;
      if (hasRoom) backlog.makeRoom();
    }, fail);
  };
  const flush = async (): Promise<void> => {
    watchReady();
    await backlog.drained();
    // With no chunk to wait for, the news of a failure has come only now.
    backlog.check();
  };
  return {
    write(chunk) {
      backlog.begin();
      try {
        writer.write(chunk).then(backlog.end, fail);
      } catch (error) {
        // Node 20 throws for a stream that is closed already.
        fail(error);
      }
      watchReady();
      return hasRoom ? undefined : backlog.room();
    },
    flush,
    async close() {
      // Closing resolves `ready`, which could then tell of no failure.
      await flush();
      backlog.begin();
      // On an errored stream `close` gives a bare TypeError, and `closed` the stream's own error.
      writer
        .close()
        .catch(() => closed)
        .then(backlog.end, fail);
      await backlog.drained();
      unlock();
    },
    abort(reason) {
      const aborted = isLocked ? cleanUp(() => writer.abort(reason), backlog.isBusy) : undefined;
      fail(reason);
      return aborted;
    },
  };
}

function fromFunction(take: (chunk: NewBytes) => unknown): Sink {
  let last: Promise<unknown> = Promise.resolve();
  let aborted: { reason: unknown } | undefined;
  let interrupt: ((reason: unknown) => void) | undefined;
  const pass = (chunk: NewBytes): unknown => {
    if (aborted) throw aborted.reason;
    const result = take(chunk) as Partial<PromiseLike<unknown>> | undefined;
    if (typeof result?.then !== "function") return undefined;
    // The function's promise may never settle. A thenable, cheaper than a second promise, lets `abort` step in.
    return {
      then(resolve: () => void, reject: (reason: unknown) => void) {
        interrupt = reject;
        if (aborted) reject(aborted.reason);
        result.then!(resolve, reject);
      },
    };
  };
  return {
    write: (chunk) => (last = last.then(() => pass(chunk))),
    flush: () => last,
    close: () => last,
    abort(reason) {
      aborted ??= { reason };
      interrupt?.(aborted.reason);
    },
  };
}

function fromFile(file: WritableFile): Sink {
  let isWriting = false;
  const sink = fromFunction(async (chunk) => {
    isWriting = true;
    try {
      // A file may take only a part, as a pipe or a disk that is nearly full does.
      for (let at = 0; at < chunk.length;) {
        const { bytesWritten } = await file.write(chunk, at, chunk.length - at);
        if (!(bytesWritten > 0))
          throw new NoCopyError("bounds", "Writer", "Writer's file takes no more bytes");
        at += bytesWritten;
      }
    } finally {
      isWriting = false;
    }
  });
  const release = (): Promise<void> => cleanUp(() => file.close(), isWriting);
  return {
    ...sink,
    close: () =>
      sink.close().then(release, async (error: unknown) => {
        // The write's error says more than one from closing.
        await release().catch(() => {});
        throw error;
      }),
    abort: (reason) => (sink.abort(reason), release()),
  };
}

export function sinkOf(sink: ChunkSink): Sink {
  if (typeof sink === "function") return fromFunction(sink);
  const stream = Object(sink) as Partial<NodeWritable & WebWritable & WritableFile>;
  if (stream.getWriter) return fromWeb(stream as WebWritable);
  // A FileHandle has `write` and `on` too, and a file's stream has `fd`.
  if (stream.write && !stream.end && typeof stream.fd === "number") return fromFile(stream as WritableFile);
  if (stream.write && stream.on) return fromNode(stream as NodeWritable);
  throw new NoCopyError(
    "invalid",
    "Writer",
    `Writer needs a writable stream, a FileHandle or a function, not ${show(sink)}`,
  );
}
