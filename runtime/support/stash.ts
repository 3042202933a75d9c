// Where text and lists wait between their check and their store. Allocating bytes for each would cost more than
// encoding it, so the bytes are used again. A write that is refused just leaves its stashes to the collector.
import { $gone } from "./failures.js";
import { $span, type Data } from "./memory.js";

/** Checked bytes that are yet to be stored. Generated code uses these members. */
export interface Pending {
  readonly size: number;
  /** Is called before any part of the whole value is stored in the `size` bytes at `at`. */
  secure(data: Data, at: number, size: number): void;
  /** One of these is called, once. */
  putInView(target: DataView, at: number): void;
  putInBytes(target: Uint8Array, at: number): void;
}

const FIRST_CAPACITY = 256;
const MOST_KEPT_BYTES = 32768;
const LARGEST = 2 ** 32 - 1;
// Up to these sizes a loop is quicker than making the arrays that `set` needs.
const COPIED_BY_WORDS = 160;
const COPIED_BY_BYTES = 24;

/** The stashes that are not in use. A getter that encodes something gets others than its caller has. */
const spares: { first: Stash | undefined } = { first: undefined };

/** Generated code also uses `data` and `extend`. */
export class Stash implements Pending {
  size = 0;
  private capacity = FIRST_CAPACITY;
  /** This holds whatever was last written, so every byte up to `size` has to be stored. */
  private buffer = new ArrayBuffer(FIRST_CAPACITY);
  bytes = new Uint8Array(this.buffer);
  data = new DataView(this.buffer);
  nextSpare: Stash | undefined = undefined;

  /** Makes room for `more` bytes, and gives their offset. */
  extend(more: number): number {
    const at = this.size;
    if (at + more > this.capacity) this.grow(at + more);
    this.size = at + more;
    return at;
  }

  private grow(size: number): void {
    const bytes = new Uint8Array(Math.max(size, Math.min(LARGEST, 2 * this.capacity)));
    if (this.size > 0) bytes.set(this.bytes);
    this.capacity = bytes.length;
    this.buffer = bytes.buffer;
    this.bytes = bytes;
    this.data = new DataView(bytes.buffer);
  }

  /** Quicker than `subarray`, which looks up a species. */
  private contents(): Uint8Array {
    return new Uint8Array(this.buffer, 0, this.size);
  }

  secure(): void {}

  /** From back to front: on a shrunk buffer that throws before anything has changed. */
  putInView(target: DataView, at: number): void {
    const { data } = this;
    let left = this.size;
    if (left > COPIED_BY_WORDS) $span(target, at, at + left).set(this.contents());
    else if (left < 4) while (left-- > 0) target.setUint8(at + left, data.getUint8(left));
    else {
      for (left -= 4; left > 0; left -= 4) target.setInt32(at + left, data.getInt32(left, true), true);
      target.setInt32(at, data.getInt32(0, true), true);
    }
    this.release();
  }

  putInBytes(target: Uint8Array, at: number): void {
    const { bytes, size } = this;
    if (at + size > target.length) $gone();
    if (size > COPIED_BY_BYTES) target.set(this.contents(), at);
    else for (let i = 0; i < size; i++) target[at + i] = bytes[i];
    this.release();
  }

  private release(): void {
    if (this.capacity > MOST_KEPT_BYTES) return;
    this.nextSpare = spares.first;
    spares.first = this;
  }
}

/** Room for `size` bytes. */
export function $stash(size: number): Stash {
  const stash = spares.first ?? new Stash();
  spares.first = stash.nextSpare;
  stash.size = 0;
  stash.extend(size);
  return stash;
}

export function stashCopy(bytes: Uint8Array): Stash {
  const stash = $stash(bytes.length);
  stash.bytes.set(bytes);
  return stash;
}
