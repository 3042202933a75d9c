// Where text and lists wait between their check and their store. Allocating bytes for each would cost more than
// encoding it, so the bytes are used again. A write that is refused just leaves its stashes to the collector.
import { $gone } from "./failures.js";
import { $span, type Data } from "./memory.js";

/** Checked bytes that are yet to be stored. Generated code uses these members. */
export interface Pending {
  readonly size: number;
  /** Is called before any part of the whole value is stored in the `size` bytes at `at`. */
  secure(data: Data, at: number, size: number): void;
  /** May be called only once. */
  put(data: Data, at: number): void;
}

const FIRST_CAPACITY = 256;
const MOST_KEPT_BYTES = 32768;
const LARGEST = 2 ** 32 - 1;
// Up to these sizes a loop is quicker than making the arrays that `set` needs.
const COPIED_BY_WORDS = 256;
const COPIED_BY_BYTES = 48;

/** The first of the stashes that are not in use. A getter that encodes something gets others than its caller has. */
let spare: Stash | undefined;

/** Generated code also uses `data` and `extend`. */
export class Stash implements Pending {
  size = 0;
  /** These hold whatever was last written, so every byte up to `size` has to be stored. */
  bytes = new Uint8Array(FIRST_CAPACITY);
  data = new DataView(this.bytes.buffer);
  nextSpare: Stash | undefined = undefined;

  /** Makes room for `more` bytes, and gives their offset. */
  extend(more: number): number {
    const at = this.size;
    if (at + more > this.bytes.length) this.grow(at + more);
    this.size = at + more;
    return at;
  }

  private grow(size: number): void {
    const bytes = new Uint8Array(Math.max(size, Math.min(LARGEST, 2 * this.bytes.length)));
    if (this.size > 0) bytes.set(this.bytes);
    this.bytes = bytes;
    this.data = new DataView(bytes.buffer);
  }

  secure(): void {}

  put(data: Data, at: number): void {
    if (data instanceof DataView) this.putInView(data, at);
    else this.putInBytes(data, at);
    if (this.bytes.length > MOST_KEPT_BYTES) return;
    this.nextSpare = spare;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- it is linked into the list
    spare = this;
  }

  /** From back to front: on a shrunk buffer that throws before anything has changed. */
  private putInView(target: DataView, at: number): void {
    const { data } = this;
    let left = this.size;
    if (left > COPIED_BY_WORDS) return $span(target, at, at + left).set(this.bytes.subarray(0, left));
    for (; left >= 4; left -= 4) target.setInt32(at + left - 4, data.getInt32(left - 4, true), true);
    for (; left > 0; left--) target.setUint8(at + left - 1, data.getUint8(left - 1));
  }

  private putInBytes(target: Uint8Array, at: number): void {
    const { bytes, size } = this;
    if (at + size > target.length) $gone();
    if (size > COPIED_BY_BYTES) target.set(bytes.subarray(0, size), at);
    else for (let i = 0; i < size; i++) target[at + i] = bytes[i];
  }
}

/** Room for `size` bytes. */
export function $stash(size: number): Stash {
  const stash = spare ?? new Stash();
  spare = stash.nextSpare;
  stash.size = 0;
  stash.extend(size);
  return stash;
}

export function stashCopy(bytes: Uint8Array): Stash {
  const stash = $stash(bytes.length);
  stash.bytes.set(bytes);
  return stash;
}
