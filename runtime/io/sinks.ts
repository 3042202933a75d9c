// Gives every kind of writable stream the same methods.
import { NoCopyError } from "../error.js";
import type { NewBytes } from "../layout.js";
import { show } from "../support/failures.js";

type Callback = (error?: Error | null) => void;

interface NodeWritable {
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
  };
}

/** A Node `Writable`, a web `WritableStream`, or a function that takes each chunk and may return a promise. */
export type ChunkSink = NodeWritable | WebWritable | ((chunk: NewBytes) => unknown);

/** Each promise rejects if the stream has failed. */
export interface Sink {
  /** Settles when the stream has room for more. */
  write(chunk: NewBytes): Promise<unknown>;
  /** Settles when the stream has dealt with every chunk. */
  flush(): Promise<unknown>;
  close(): Promise<unknown>;
  abort(reason: unknown): unknown;
}

function fromNode(stream: NodeWritable): Sink {
  let failure: Error | undefined;
  let last: Promise<void> = Promise.resolve();
  // A destroyed stream may never call back, so its events settle whatever still waits.
  const waiting = new Set<Callback>();
  const fail = (error: Error): void => {
    failure ??= error;
    for (const settle of waiting) settle(failure);
  };
  const completion = (start: (settle: Callback) => void): Promise<void> =>
    new Promise((resolve, reject) => {
      if (failure) return reject(failure);
      const settle: Callback = (error) => {
        waiting.delete(settle);
        if (error) reject((failure ??= error));
        else resolve();
      };
      waiting.add(settle);
      start(settle);
    });
  stream.on("error", (error) => fail(error!));
  stream.on("close", () =>
    fail(new NoCopyError("bounds", "Writer", "Writer's stream closed before its end")),
  );
  const flush = (): Promise<void> => (failure ? Promise.reject(failure) : last);
  return {
    write(chunk) {
      let hasRoom = false;
      last = completion((settle) => (hasRoom = stream.write(chunk, settle)));
      // A later call reports the failure of a write that nobody waits for.
      last.catch(() => {});
      return hasRoom ? Promise.resolve() : last;
    },
    flush,
    close: () => flush().then(() => completion((settle) => stream.end(settle))),
    abort: (reason) => stream.destroy?.(reason as Error),
  };
}

function fromWeb(stream: WebWritable): Sink {
  const writer = stream.getWriter();
  let last = Promise.resolve();
  return {
    write(chunk) {
      last = writer.write(chunk);
      last.catch(() => {});
      return writer.ready;
    },
    flush: () => last,
    // On an errored stream `close` gives a bare TypeError, and `closed` the stream's own error.
    close: () => writer.close().catch(() => writer.closed),
    abort: (reason) => writer.abort(reason),
  };
}

export function fromFunction(take: (chunk: NewBytes) => unknown): Sink {
  let last: Promise<unknown> = Promise.resolve();
  let aborted: { reason: unknown } | undefined;
  const pass = (chunk: NewBytes): unknown => {
    if (aborted) throw aborted.reason;
    return take(chunk);
  };
  return {
    write: (chunk) => (last = last.then(() => pass(chunk))),
    flush: () => last,
    close: () => last,
    abort: (reason) => (aborted = { reason }),
  };
}

export function sinkOf(sink: ChunkSink): Sink {
  if (typeof sink === "function") return fromFunction(sink);
  const stream = Object(sink) as Partial<NodeWritable & WebWritable>;
  if (stream.getWriter) return fromWeb(stream as WebWritable);
  if (stream.write && stream.on) return fromNode(stream as NodeWritable);
  throw new NoCopyError(
    "invalid",
    "Writer",
    `Writer needs a writable stream or a function, not ${show(sink)}`,
  );
}
