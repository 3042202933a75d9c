// Changes the byte order of a run of numbers.

type Swaps = Partial<Record<"swap16" | "swap32" | "swap64", () => unknown>>;

interface Host {
  readonly Buffer?: { from?(buffer: ArrayBufferLike, offset: number, length: number): Swaps };
}

// Below this size, making a second array over the bytes costs more than it saves.
const WORTH_AN_ARRAY = 192;

/** As `$swap`, in less code. */
export function swapByBytes(bytes: Uint8Array, start: number, end: number, unit: number): void {
  for (let at = start; at + unit <= end; at += unit) {
    for (let low = at, high = at + unit - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

function swapByWords(data: DataView, size: number, unit: 2 | 4 | 8): void {
  if (unit === 2) for (let at = 0; at < size; at += 2) data.setInt16(at, data.getInt16(at), true);
  else if (unit === 4) for (let at = 0; at < size; at += 4) data.setInt32(at, data.getInt32(at), true);
  else {
    for (let at = 0; at < size; at += 8) {
      const first = data.getInt32(at);
      data.setInt32(at, data.getInt32(at + 4), true);
      data.setInt32(at + 4, first, true);
    }
  }
}

function swapMany(bytes: Uint8Array, start: number, end: number, unit: 2 | 4 | 8): void {
  // Another thread may have changed the length that `end` comes from.
  const size = Math.floor((Math.min(end, bytes.length) - start) / unit) * unit;
  if (size <= 0) return;
  const [buffer, offset] = [bytes.buffer, bytes.byteOffset + start];
  // Where there is a Buffer, its methods use vector instructions, which no loop can.
  const host = (globalThis as Host).Buffer?.from?.(buffer, offset, size);
  const swap = unit === 2 ? host?.swap16 : unit === 4 ? host?.swap32 : host?.swap64;
  if (swap) swap.call(host);
  else swapByWords(new DataView(buffer, offset, size), size, unit);
}

/** Reverses each `unit` bytes. */
export function $swap(bytes: Uint8Array, start: number, end: number, unit: number): void {
  if (end - start >= WORTH_AN_ARRAY && (unit === 2 || unit === 4 || unit === 8))
    swapMany(bytes, start, end, unit);
  else swapByBytes(bytes, start, end, unit);
}
