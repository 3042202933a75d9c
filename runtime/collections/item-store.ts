// The bytes of many items, packed into chunks: a Uint8Array for each would cost 200 bytes of heap.
// No byte is ever reused, and an item that has been viewed never moves, so no edit disturbs a view.
import { $span } from "../support/memory.js";
import { Deque } from "./deque.js";
import type { ItemBytes } from "./offset-table.js";

// Small, because one viewed item keeps its whole chunk alive.
const CHUNK = 4096;
const FIRST_CHUNK = 64;
/** Stands for the size of an item this large or larger, which has a chunk to itself. */
const WHOLE = 511;

// An item's place is one number. From the lowest bit: whether it is pinned, its size, its start, its chunk.
const SIZE_UNIT = 2;
const START_UNIT = SIZE_UNIT * (WHOLE + 1);
const CHUNK_UNIT = START_UNIT * CHUNK * 2;

const isPinned = (place: number): boolean => (place & 1) === 1;
const sizeIn = (place: number): number => Math.floor((place & (START_UNIT - 1)) / SIZE_UNIT);
const startIn = (place: number): number => Math.floor((place & (CHUNK_UNIT - 1)) / START_UNIT);
const chunkIn = (place: number): number => Math.floor(place / CHUNK_UNIT);

function bytesAt(chunks: readonly Uint8Array[], place: number): Uint8Array {
  const chunk = chunks[chunkIn(place)];
  const start = startIn(place);
  return sizeIn(place) === WHOLE ? chunk : $span(chunk, start, start + sizeIn(place));
}

export class ItemStore implements ItemBytes {
  /** The bytes that the items take together. */
  dataSize = 0;
  private readonly places = new Deque();
  private chunks: Uint8Array[] = [];
  /** The chunk that is being filled, if there is one, and how much of it is used. */
  private open = -1;
  private used = 0;
  /** The bytes that edits have left behind since the last sweep. */
  private garbage = 0;

  get length(): number {
    return this.places.length;
  }

  $bytesOf(index: number): Uint8Array {
    return bytesAt(this.chunks, this.places.get(index));
  }

  sizeOf(index: number): number {
    const place = this.places.get(index);
    return sizeIn(place) === WHOLE ? this.chunks[chunkIn(place)].length : sizeIn(place);
  }

  /** Keeps an item where it is from now on, because a view of it may be held. */
  pin(index: number): void {
    const place = this.places.get(index);
    if (!isPinned(place)) this.places.set(index, place + 1);
  }

  insert(index: number, bytes: Uint8Array): void {
    this.places.insert(index, this.copyIn(bytes));
    this.dataSize += bytes.length;
  }

  replace(index: number, bytes: Uint8Array): void {
    const size = this.sizeOf(index);
    this.places.set(index, this.copyIn(bytes));
    this.dataSize += bytes.length;
    this.discard(size);
  }

  remove(index: number): void {
    const size = this.sizeOf(index);
    this.places.remove(index);
    this.discard(size);
  }

  /** Stores a copy, and returns its place. */
  private copyIn(bytes: Uint8Array): number {
    const size = bytes.length;
    if (size >= WHOLE) return (this.chunks.push(bytes.slice()) - 1) * CHUNK_UNIT + WHOLE * SIZE_UNIT;
    if (this.open < 0 || this.used + size > this.chunks[this.open].length) {
      const capacity = Math.min(CHUNK, Math.max(FIRST_CHUNK, size, 4 * this.dataSize));
      this.open = this.chunks.push(new Uint8Array(capacity)) - 1;
      this.used = 0;
    }
    const start = this.used;
    this.chunks[this.open].set(bytes, start);
    this.used += size;
    return this.open * CHUNK_UNIT + start * START_UNIT + size * SIZE_UNIT;
  }

  /** A sweep visits every item and byte, so it waits for as much garbage as that. */
  private discard(size: number): void {
    this.dataSize -= size;
    this.garbage += size;
    if (this.garbage > this.dataSize + this.length + CHUNK) this.sweep();
  }

  /** Packs the items that may move into new chunks, and lets go of the chunks that then hold nothing. */
  private sweep(): void {
    const { places, chunks: old } = this;
    const kept = new Int32Array(old.length).fill(-1);
    this.chunks = [];
    this.open = -1;
    this.garbage = 0;
    for (let index = 0; index < places.length; index++) {
      const place = places.get(index);
      if (isPinned(place) || sizeIn(place) === WHOLE) {
        const chunk = chunkIn(place);
        if (kept[chunk] < 0) kept[chunk] = this.chunks.push(old[chunk]) - 1;
        places.set(index, place + (kept[chunk] - chunk) * CHUNK_UNIT);
      } else places.set(index, this.copyIn(bytesAt(old, place)));
    }
  }
}
