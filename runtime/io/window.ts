// The unread bytes of a stream: a chunk as it came or, for a record that straddles chunks, a joined copy.
import { NoCopyError } from "../error.js";
import { $bytes, $span } from "../support/memory.js";
import type { Chunks } from "./sources.js";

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
  async extend(wanted: number): Promise<boolean> {
    if (this.taken === this.chunk.length) {
      // The source may overwrite its chunk as soon as it is asked for the next.
      if (this.length > 0) this.reserve(Math.min(wanted, this.length + TRUSTED));
      if (!(await this.pull())) return false;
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
    await this.chunks.cancel();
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

  private async pull(): Promise<boolean> {
    this.chunk = EMPTY;
    this.taken = 0;
    if (this.length === 0) this.showChunk(0);
    while (!this.failure && !this.hasEnded && this.chunk.length === 0) {
      try {
        const { done, value } = await this.chunks.next();
        if (done) this.hasEnded = true;
        else if (!this.failure) this.chunk = $bytes(value);
      } catch (error) {
        // An iterator that has thrown says "done" from then on, which would pass for a clean end.
        this.failure ??= { error };
      }
    }
    if (this.failure) throw this.failure.error;
    return !this.hasEnded;
  }
}
