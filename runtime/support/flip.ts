// Flipping a record whose size is read from its own bytes. Once flipped, its lengths read as other numbers, so
// the same flip again would run into its neighbours. The bytes cannot tell, so each such flip is remembered.
import { $unsupported } from "./failures.js";
import { $atomically, $span, type Data } from "./memory.js";

interface Flipped {
  readonly id: string;
  readonly little: boolean;
  readonly size: number;
  /** The size that the record's bytes then seemed to have. */
  readonly misread: number;
  /** The bytes from the record's start to the end of the source that it was flipped in. */
  readonly available: number;
}

interface History {
  readonly byStart: Map<number, Flipped>;
  latest: number;
}

// The first ones and the latest are kept: a second pass over many records starts with the first.
const MOST_REMEMBERED = 16384;
let histories: WeakMap<ArrayBufferLike, History> | undefined;

function remember(buffer: ArrayBufferLike, start: number, flipped: Flipped): void {
  histories ??= new WeakMap();
  const history = histories.get(buffer) ?? { byStart: new Map<number, Flipped>(), latest: start };
  histories.set(buffer, history);
  const { byStart } = history;
  if (!byStart.has(start)) {
    if (byStart.size >= MOST_REMEMBERED) byStart.delete(history.latest);
    history.latest = start;
  }
  byStart.set(start, flipped);
}

/** A new record has been encoded here. */
export function $forgetFlip(data: Data, at: number): void {
  histories?.get(data.buffer)?.byStart.delete(data.byteOffset + at);
}

/** Runs `flip` on the bytes from `at` up to `end`. One that may fail halfway gets a copy, which is then stored. */
export function $flipBytes(
  bytes: Uint8Array,
  at: number,
  end: number,
  flip: (record: Uint8Array) => void,
  cannotFail?: boolean,
): void {
  // Only making a span finds that an empty array is detached.
  const isAll = at === 0 && end === bytes.length && end > 0;
  if (cannotFail) flip(isAll ? bytes : $span(bytes, at, end));
  else $atomically(bytes, at, end, flip as (copy: unknown) => void);
}

/** As `$flipBytes`, unless the record has been flipped already. `measure` reads a record's size. */
export function $flipRecord(
  id: string,
  bytes: Uint8Array,
  at: number,
  end: number,
  little: boolean,
  path: string,
  measure: (record: Uint8Array) => number,
  flip: (record: Uint8Array) => void,
  cannotFail?: boolean,
): void {
  const { buffer } = bytes;
  const start = bytes.byteOffset + at;
  const sizeWithin = (size: number): number => {
    try {
      return measure($span(bytes, at, at + size));
    } catch {
      return NaN;
    }
  };
  const earlier = histories?.get(buffer)?.byStart.get(start);
  const available = bytes.length - at;
  // A source that has been cut to end with the record says what its size is.
  const isCutToSize = end === bytes.length && available !== earlier?.available;
  const isInDoubt = earlier?.id === id && earlier.little === little && !isCutToSize;
  if (isInDoubt && earlier.size !== end - at && sizeWithin(earlier.size) === earlier.misread) {
    $unsupported(
      path,
      `at offset ${at} has been flipped already, so its ${earlier.size} bytes now read as ${end - at}. ` +
        "Flip it back in the order that it has now, or, if it is a new record, pass a source that ends with it",
    );
  }
  $flipBytes(bytes, at, end, flip, cannotFail);
  remember(buffer, start, { id, little, size: end - at, misread: sizeWithin(end - at), available });
}
