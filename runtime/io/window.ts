// The unread bytes of a stream: a chunk as it came or, for a record that straddles chunks, a joined copy.
import { NoCopyError } from "../error.js";
import { $bytes, $span } from "../support/memory.js";
import { cleanUp } from "./clean-up.js";
import type { Chunks, Step } from "./sources.js";
import type { Stop } from "./stop.js";

const EMPTY = /* @__PURE__ */ new Uint8Array(0);
// Room that a lower bound on a record's size may claim before the bytes have come.
const TRUSTED = 65536;

export class Window {
  /** The unread bytes at hand are those of `bytes` from `at` on. */
  bytes: Uint8Array = EMPTY;
  at = 0;
  /** The stream position of `at`. */
  position = 0;
  private chunk: Uint8Array = EMPTY;
  /** How much of `chunk` has entered the window. */
  private taken = 0;
  /** The memory of a joined `bytes`, with room to grow. */
  private joined: Uint8Array | undefined;
  private hasEnded = false;
  private isClosed = false;
  private failure: { error: unknown } | undefined;
  /** Whether the source owes a chunk. It may still, after the call that asked has been stopped. */
  private isAsking = false;
  /** These settle the latest `pull`, which must not depend on the source's ever answering. */
  private resolve: (hasChunk: boolean) => void = () => {};
  private reject: (error: unknown) => void = () => {};

  constructor(private readonly chunks: Chunks) {}

  get length(): number {
    return this.bytes.length - this.at;
  }

  /** The next `size` bytes, which are at hand. */
  span(size: number): Uint8Array {
    return $span(this.bytes, this.at, this.at + size);
  }

  advance(size: number): void {
    this.at += size;
    this.position += size;
    // Once what is left of a copy all came from the current chunk, reading goes on in the chunk itself.
    if (this.joined && this.length <= this.taken) this.showChunk(this.taken - this.length);
  }

  /** Brings more bytes to hand, aiming at `wanted` in all. Gives false at the end of the stream. */
  async extend(wanted: number, stop?: Stop): Promise<boolean> {
    if (this.taken === this.chunk.length) {
      // The source may overwrite its chunk as soon as it is asked for the next.
      if (this.length > 0 && !this.joined) this.reserve(Math.min(wanted, this.length + TRUSTED));
      if (!(await this.pull(stop))) return false;
    }
    if (this.length === 0) {
      this.showChunk(this.taken);
      return true;
    }
    // Taking as much again keeps measuring linear for text that only a terminator ends.
    const count = Math.min(Math.max(wanted - this.length, this.length), this.chunk.length - this.taken);
    const joined = this.reserve(this.length + count);
    joined.set($span(this.chunk, this.taken, this.taken + count), this.bytes.length);
    this.bytes = joined.subarray(0, this.bytes.length + count);
    this.taken += count;
    return true;
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    this.failure = {
      error: new NoCopyError("bounds", "Reader", `Reader was closed at byte ${this.position}`),
    };
    this.chunk = EMPTY;
    this.showChunk(0);
    this.reject(this.failure.error);
    await cleanUp(() => this.chunks.cancel(), this.isAsking);
  }

  private showChunk(at: number): void {
    this.bytes = this.chunk;
    this.at = at;
    this.taken = this.chunk.length;
    this.joined = undefined;
  }

  /** Moves the unread bytes to memory with room for `size`. Read bytes are never reused: views hold them. */
  private reserve(size: number): Uint8Array {
    if (this.joined && this.at + size <= this.joined.length) return this.joined;
    const { length } = this;
    const joined = new Uint8Array(Math.max(size, 2 * length));
    joined.set(this.span(length));
    this.bytes = joined.subarray(0, length);
    this.at = 0;
    return (this.joined = joined);
  }

  private pull(stop: Stop | undefined): Promise<boolean> {
    this.chunk = EMPTY;
    this.taken = 0;
    if (this.length === 0) this.showChunk(0);
    return new Promise((resolve, reject) => {
      if (stop?.watch(reject)) return;
      this.resolve = resolve;
      this.reject = reject;
      this.proceed();
    });
  }

  /** Settles the latest `pull` if that can be done, and otherwise sees that a chunk is on its way. */
  private proceed(): void {
    if (this.failure) return this.reject(this.failure.error);
    if (this.hasEnded || this.chunk.length > 0) return this.resolve(!this.hasEnded);
    if (this.isAsking) return;
    this.isAsking = true;
    try {
      Promise.resolve(this.chunks.next()).then(this.receive, this.fail);
    } catch (error) {
      this.fail(error);
    }
  }

  private readonly receive = (step: Step): void => {
    this.isAsking = false;
    try {
      if (step.done) {
        this.hasEnded = true;
        this.chunks.release?.();
      } else if (!this.failure) this.chunk = $bytes(step.value);
    } catch (error) {
      this.failure ??= { error };
    }
    this.proceed();
  };

  private readonly fail = (error: unknown): void => {
    this.isAsking = false;
    // An iterator that has thrown says "done" from then on, which would pass for a clean end.
    this.failure ??= { error };
    this.proceed();
    this.chunks.release?.();
  };
}
