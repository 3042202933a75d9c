import { NoCopyError } from "../error.js";
import type { ByteOrder, Layout } from "../layout.js";
import type { List } from "../list.js";
import { $unsupported, $whole } from "../support/failures.js";
import { manyValues, oneValue, reachOf, wholeRecords, type Demand } from "./demands.js";
import { chunksOf, type ChunkSource } from "./sources.js";
import { readEach, type Stop } from "./stop.js";
import { checkListable, orderFor } from "./values.js";
import { Window } from "./window.js";

const DEFAULT_LIMIT = 16 * 1024 * 1024;

/** The second argument of `new Reader`. */
export interface ReaderOptions {
  /** The most bytes that one record, or one `readList` or `readBytes`, may take. The default is 16 MiB. */
  readonly maxRecordSize?: number;
  /** The byte order of dynamic layouts and bare numbers, where a call gives none. */
  readonly endian?: ByteOrder;
}

function endedInside(
  { name, isVariable }: Pick<Demand, "name" | "isVariable">,
  position: number,
  size: number,
  available: number,
): never {
  const needs = `needs ${isVariable ? "at least " : ""}${size} bytes at position ${position}`;
  throw new NoCopyError(
    "bounds",
    name,
    `${name} ${needs}, but the stream ended at byte ${position + available}`,
  );
}

/**
 * Reads records from a stream, however they are split into chunks. A record within one chunk is viewed in
 * place, so if the source reuses its buffer, a view lasts only until the next read. Calls are served in order.
 *
 * @example
 * const reader = new Reader(process.stdin);
 * const header = await reader.read(layout<FileHeader>());
 * for await (const batch of reader.batches(layout<Entry>())) for (const entry of batch) total += entry.size;
 */
export class Reader {
  /** The byte order of dynamic layouts and bare numbers, where a call gives none. */
  endian: ByteOrder | undefined;
  /** The most bytes that one record, or one `readList` or `readBytes`, may take. */
  readonly maxRecordSize: number;
  private readonly window: Window;
  /** The latest call that has had to wait, until it settles. */
  private waiting: Promise<unknown> | undefined;

  constructor(source: ChunkSource, options: ReaderOptions = {}) {
    const { maxRecordSize: limit = DEFAULT_LIMIT } = options;
    this.maxRecordSize = limit === Infinity ? limit : $whole("Reader", "the maxRecordSize", limit);
    this.endian = options.endian;
    this.window = new Window(chunksOf(source));
  }

  /** The number of bytes read or skipped so far. */
  get position(): number {
    return this.window.position;
  }

  /** Views the next record, or gives `undefined` if the stream ends just before it. */
  async read<T>(layout: Layout<T>, endian?: ByteOrder): Promise<T | undefined> {
    return this.nextRecord(layout, endian);
  }

  /** As `read`, but the record stays unread. */
  async peek<T>(layout: Layout<T>, endian?: ByteOrder): Promise<T | undefined> {
    const order = orderFor(layout, endian, this.endian);
    return this.serve(oneValue(layout, order), (size) => layout.view(this.sourceFor(layout, size), 0, order));
  }

  /** Views exactly `count` records. It is an error if the stream ends first. */
  async readList<T>(layout: Layout<T>, count: number, endian?: ByteOrder): Promise<List<T>> {
    const order = orderFor(layout, endian, this.endian);
    checkListable(layout, order);
    const demand = manyValues(layout, $whole("Reader", "the count", count), order);
    return (await this.serve(demand, (size) =>
      this.take(size, layout.list(this.sourceFor(layout, size), 0, count, order)),
    ))!;
  }

  /** Exactly `length` bytes. It is an error if the stream ends first. */
  async readBytes(length: number): Promise<Uint8Array> {
    $whole("Reader", "the length", length);
    const demand = { name: "Bytes", isOptional: false, measure: () => length };
    return (await this.serve(demand, (size) => this.take(size, this.window.span(size))))!;
  }

  /** Views all the whole records at hand, which are one at least, or gives `undefined` at a clean end. */
  async readBatch<T>(layout: Layout<T>, endian?: ByteOrder): Promise<List<T> | undefined> {
    return this.nextBatch(layout, endian);
  }

  /** Each `readBatch` up to the end: the quick way through a stream. Leaving early leaves the reader open. */
  batches<T>(layout: Layout<T>, endian?: ByteOrder): AsyncIterableIterator<List<T>> {
    return readEach((stop) => this.nextBatch(layout, endian, stop));
  }

  /** Each record up to the end. Leaving early leaves the reader open. */
  records<T>(layout: Layout<T>, endian?: ByteOrder): AsyncIterableIterator<T> {
    return readEach(
      (stop) => this.nextRecord(layout, endian, stop),
      () => checkListable(layout, orderFor(layout, endian, this.endian)),
    );
  }

  /** Discards `length` bytes without buffering them. It is an error if the stream ends first. */
  async skip(length: number): Promise<void> {
    $whole("Reader", "the length", length);
    return this.inTurn(async () => {
      const { window, position } = this;
      for (let left = length; left > 0;) {
        if (window.length === 0 && !(await window.extend(1)))
          endedInside({ name: "skip" }, position, length, length - left);
        const size = Math.min(left, window.length);
        window.advance(size);
        left -= size;
      }
    });
  }

  /** Stops reading and releases the source: a Node stream is destroyed, a web stream cancelled, a file closed. */
  close(): Promise<void> {
    return this.window.close();
  }

  private nextRecord<T>(layout: Layout<T>, endian?: ByteOrder, stop?: Stop): T | Promise<T | undefined> {
    const order = orderFor(layout, endian, this.endian);
    const use = (size: number): T => this.take(size, layout.view(this.sourceFor(layout, size), 0, order));
    return this.serve(oneValue(layout, order), use, stop);
  }

  private nextBatch<T>(
    layout: Layout<T>,
    endian?: ByteOrder,
    stop?: Stop,
  ): List<T> | Promise<List<T> | undefined> {
    const order = orderFor(layout, endian, this.endian);
    checkListable(layout, order);
    const use = (first: number): List<T> => {
      if (reachOf(layout)) return this.take(first, layout.list(this.sourceFor(layout, first), 0, 1, order));
      const size = wholeRecords(layout, this.window.bytes, this.window.at, this.maxRecordSize, order);
      return this.take(size, layout.list(this.window.span(size), 0, undefined, order));
    };
    return this.serve(oneValue(layout, order), use, stop);
  }

  /** The bytes to view a value of this size in. */
  private sourceFor(layout: Layout<unknown>, size: number): Uint8Array {
    const reach = reachOf(layout);
    if (reach === "source" && this.position > 0)
      $unsupported(
        layout.name,
        "has an At that counts from the start of the stream, which has been read: view its bytes",
      );
    return this.window.span(reach ? this.window.length : size);
  }

  private take<R>(size: number, result: R): R {
    this.window.advance(size);
    return result;
  }

  /** Calls `use` once the demand's bytes are at hand, and earlier calls are done. */
  private serve<R>(demand: Demand, use: (size: number) => R, stop?: Stop): R | Promise<R | undefined> {
    if (!this.waiting && this.window.length > 0) {
      const size = this.sizeOf(demand);
      if (size <= this.window.length) return use(size);
    }
    return this.inTurn(async () => {
      const { window } = this;
      if (demand.isOptional && window.length === 0 && !(await window.extend(1, stop))) return undefined;
      for (;;) {
        const size = this.sizeOf(demand);
        if (size <= window.length) return use(size);
        if (await window.extend(size, stop)) continue;
        const final = demand.takesRest ? this.measure(demand) : size;
        return final <= window.length ? use(final) : endedInside(demand, this.position, final, window.length);
      }
    });
  }

  /** The demand's size, or a lower bound that exceeds the bytes at hand. */
  private sizeOf(demand: Demand): number {
    const { name, takesRest } = demand;
    const size = takesRest ? this.window.length : this.measure(demand);
    if (size <= this.maxRecordSize) return takesRest ? size + 1 : size;
    const needs = `needs at least ${size} bytes at position ${this.position}`;
    throw new NoCopyError("bounds", name, `${name} ${needs}, but maxRecordSize is ${this.maxRecordSize}`);
  }

  private measure(demand: Demand): number {
    try {
      return demand.measure(this.window.bytes, this.window.at);
    } catch (error) {
      if (!(error instanceof NoCopyError) || error.code !== "invalid") throw error;
      throw new NoCopyError(
        error.code,
        error.path,
        `${error.message}, in the record at position ${this.position}`,
      );
    }
  }

  private inTurn<R>(task: () => Promise<R>): Promise<R> {
    const result = this.waiting ? this.waiting.then(task, task) : task();
    const release = (): void => {
      if (this.waiting === result) this.waiting = undefined;
    };
    result.then(release, release);
    return (this.waiting = result);
  }
}
