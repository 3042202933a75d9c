// What has been found out about bytes that cannot change for now, so that a long field is walked only once.
// Notes exist while a loop that the compiler has checked runs, and while a Reader waits for the rest of a record.
import type { Data } from "./memory.js";

/** Whatever else an answer depends on: the byte order, or a format. */
type Variant = boolean | number | string;

/** What `owner` found out about the bytes at `start`, for this count or size. */
interface Note {
  readonly owner: unknown;
  readonly buffer: ArrayBufferLike;
  readonly start: number;
  readonly extent: number;
  readonly variant: Variant;
  answer: unknown;
  /** The note with the lowest rank is the first to go. */
  rank: number;
}

export type Notes = Note[] & { floor?: number };

interface Holder {
  notes: Notes | undefined;
}

const MOST_NOTES = 64;
/** Up to this many bytes, walking again is as quick as looking up. */
export const WORTH_A_NOTE = 512;

let holder: Holder | undefined;

/** Emitted loops reach the same holder without importing the runtime, and so do other copies of it. */
function sharedHolder(): Holder {
  const all = globalThis as unknown as Record<symbol, Holder | undefined>;
  const key = Symbol.for("nocopy.notes");
  // Where the global object is frozen, notes are simply not shared.
  if (!all[key]) Reflect.set(all, key, { notes: undefined });
  return all[key] ?? { notes: undefined };
}

/** Runs `work`, which must change no byte, with these notes. */
export function withNotes<R>(notes: Notes, work: () => R): R {
  holder ??= sharedHolder();
  const outer = holder.notes;
  holder.notes = notes;
  try {
    return work();
  } finally {
    holder.notes = outer;
  }
}

/** For a write that the compiler cannot have seen. */
export function forgetNotes(): void {
  (holder ??= sharedHolder()).notes?.splice(0);
}

/** The note on a question, which has no answer if it is new; `undefined` where the bytes may change. */
function noteOn(owner: unknown, data: Data, at: number, extent: number, variant: Variant): Note | undefined {
  const { notes } = (holder ??= sharedHolder());
  if (!notes) return undefined;
  const { buffer } = data;
  // Another thread may write shared memory at any time.
  if (buffer[Symbol.toStringTag] !== "ArrayBuffer") return undefined;
  const start = data.byteOffset + at;
  for (const note of notes) {
    const isSame = note.start === start && note.buffer === buffer && note.owner === owner;
    if (isSame && note.extent === extent && note.variant === variant) return note;
  }
  return { owner, buffer, start, extent, variant, answer: undefined, rank: 0 };
}

/** Keeps an answer that took `cost` bytes to find. Costly ones stay longest, but not for ever: the floor rises with each note that goes. */
function keep(note: Note, answer: unknown, cost: number): void {
  const notes = holder!.notes!;
  if (!notes.includes(note)) {
    if (notes.length < MOST_NOTES) notes.push(note);
    else {
      const lowest = notes.reduce((a, b) => (b.rank < a.rank ? b : a));
      notes.floor = lowest.rank;
      notes[notes.indexOf(lowest)] = note;
    }
  }
  note.answer = answer;
  note.rank = (notes.floor ?? 0) + cost;
}

/** What `find` gives for the bytes from `at` up to `end`: found once, for as long as they cannot change. */
export function once<R>(
  owner: unknown,
  data: Data,
  at: number,
  end: number,
  variant: Variant,
  find: () => R,
): R {
  const note = end - at > WORTH_A_NOTE ? noteOn(owner, data, at, end - at, variant) : undefined;
  if (!note) return find();
  const answer = note.rank > 0 ? (note.answer as R) : find();
  keep(note, answer, end - at);
  return answer;
}

/** How far a walk over items has come: `index` whole ones, which take `size` bytes. */
export class Progress {
  index = 0;
  size = 0;

  constructor(private readonly note: Note) {}

  save(index: number, size: number): void {
    this.index = index;
    this.size = size;
    keep(this.note, this, size);
  }
}

/** Where an earlier walk over the same items stopped, if the bytes cannot have changed since. */
export function $resume(
  owner: string,
  data: Data,
  at: number,
  end: number,
  count: number,
  little: boolean,
): Progress | undefined {
  const note = noteOn(owner, data, at, count, little);
  const earlier = note?.answer as Progress | undefined;
  return note && (earlier && at + earlier.size <= end ? earlier : new Progress(note));
}
