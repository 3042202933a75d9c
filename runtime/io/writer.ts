import type { Encodable } from "../derived.js";
import { NoCopyError } from "../error.js";
import type { ByteOrder, Layout, NewBytes, Source } from "../layout.js";
import { $bytes } from "../support/memory.js";
import { createChannel, type Channel } from "./channel.js";
import { sinkOf, type ChunkSink, type Sink } from "./sinks.js";
import { encodeAll, orderFor } from "./values.js";

/** The second argument of `new Writer`. */
export interface WriterOptions {
  /** The byte order of dynamic layouts and bare numbers, where a call gives none. */
  readonly endian?: ByteOrder;
}

/**
 * Writes records to a stream. Each write hands over one chunk, and gives its size once the stream has room
 * for more. With no stream, the writer is itself an async iterable of its chunks.
 *
 * @example
 * const writer = new Writer(createWriteStream("samples.bin"), { endian: "little" });
 * await writer.writeList(layout<i16>(), samples);
 * await writer.close();
 */
export class Writer {
  /** The byte order of dynamic layouts and bare numbers, where a call gives none. */
  endian: ByteOrder | undefined;
  private readonly sink: Sink | Channel;
  private written = 0;
  private closing: Promise<unknown> | undefined;

  constructor(sink?: ChunkSink, options: WriterOptions = {}) {
    this.sink = sink === undefined ? createChannel() : sinkOf(sink);
    this.endian = options.endian;
  }

  /** The number of bytes handed to the stream so far. */
  get bytesWritten(): number {
    return this.written;
  }

  /** Writes one record. A value that does not fit writes nothing. */
  write<T>(layout: Layout<T>, value: Encodable<T>, endian?: ByteOrder): Promise<number> {
    return this.send(() => layout.encode(value, orderFor(layout, endian, this.endian)));
  }

  /** Writes records as one chunk, all of them or none: the quick way to write many. */
  writeList<T>(
    layout: Layout<T>,
    values: ArrayLike<Encodable<T>> | Iterable<Encodable<T>>,
    endian?: ByteOrder,
  ): Promise<number> {
    return this.send(() => encodeAll(layout, values, orderFor(layout, endian, this.endian)));
  }

  /** Writes a copy of the bytes, so their memory may be reused at once. */
  writeBytes(source: Source): Promise<number> {
    return this.send(() => new Uint8Array($bytes(source)));
  }

  /** Waits until the stream has dealt with everything written, and leaves it open. */
  async flush(): Promise<void> {
    await (this.closing ?? this.sink.flush());
  }

  /** Ends the stream and waits until it has finished. Rejects if any write failed. */
  async close(): Promise<void> {
    await (this.closing ??= this.sink.close());
  }

  /** Fails the stream with `reason`, dropping what it has not yet written. Calls that wait reject. */
  async abort(reason: unknown = new NoCopyError("bounds", "Writer", "Writer was aborted")): Promise<void> {
    // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the caller chooses the reason
    this.closing ??= Promise.reject(reason);
    this.closing.catch(() => {});
    await this.sink.abort(reason);
  }

  /** The chunks of a writer that was made without a stream. A write waits until its chunk is taken. */
  [Symbol.asyncIterator](): AsyncIterableIterator<NewBytes> {
    if ("chunks" in this.sink) return this.sink.chunks;
    throw new NoCopyError("invalid", "Writer", "Writer has a stream, so its chunks cannot be iterated over");
  }

  /** Takes the encoding as a function, so that its errors reject too. */
  private async send(encode: () => NewBytes): Promise<number> {
    const chunk = encode();
    if (this.closing) throw new NoCopyError("bounds", "Writer", `Writer was closed at byte ${this.written}`);
    const { length } = chunk;
    this.written += length;
    const room = length > 0 ? this.sink.write(chunk) : undefined;
    if (room) await room;
    return length;
  }
}
