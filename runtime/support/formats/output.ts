// Encodes a value whose layout has formulas. It is written front to back, so that formulas read earlier fields just as
// they do in a view. Then the bytes are toured, and every formula must give what the value had.
import { NoCopyError } from "../../error.js";
import { $range, $resized, show } from "../failures.js";
import { $exact, type Whole } from "./formulas.js";
import { withoutOverflow } from "./limits.js";
import { isBadData, listening } from "./trace.js";

const FIRST_CAPACITY = 64;
const LARGEST = 2 ** 32 - 1;
/** Padding may depend on a field that is filled in after it. Each further round starts with the last one's values. */
const MOST_ROUNDS = 3;

/** A field that has been left out, and what it has been filled in with. */
interface Blank {
  value?: unknown;
  /** Whether a value that has been written depends on it. */
  isNeeded?: boolean;
}

/** The bytes of one round. Generated code uses these members. */
export class Output {
  /** Zeroes from `end` on. */
  bytes = new Uint8Array(FIRST_CAPACITY);
  /** Where the value that was written last ends. */
  end = 0;
  /** The trace that the bytes must have. */
  readonly expected: unknown[] = [];
  /** By their index in `expected`. */
  readonly guesses = new Map<number, Blank>();
  /** Where the latest value that takes the rest ends. */
  private restEnd = -1;
  private blanksUsed = 0;
  /** The path of the first field that was left out, and could not be filled in. */
  lacking: string | undefined;

  constructor(
    private readonly path: string,
    private readonly blanks: Blank[],
  ) {}

  /** Makes `end` the end of what has been written. */
  reach(end: number): void {
    if (end > LARGEST) $range(this.path, end, `at most ${LARGEST} bytes`);
    if (end > this.bytes.length) {
      const grown = new Uint8Array(Math.min(LARGEST, Math.max(end, 2 * this.bytes.length)));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.end = end;
  }

  /** Adds a result to the expected trace, and gives its index there. */
  expect(result?: unknown): number {
    return this.expected.push(result) - 1;
  }

  /** For a value that starts at `at`, has just been written, and takes the rest. */
  expectRest(at: number): void {
    this.expect(this.end - at);
    this.restEnd = this.end;
  }

  blank(): Blank {
    return (this.blanks[this.blanksUsed++] ??= {});
  }

  /** The next result in the trace, where only the finished bytes can tell it: false, until a tour finds otherwise. */
  guess(): boolean {
    const blank = this.blank();
    this.guesses.set(this.expected.length, blank);
    return blank.value === true;
  }

  lack(path: string): void {
    this.lacking ??= path;
  }

  /** What a formula gives for the bytes so far, or `undefined` if it fails. The tour will then say why. */
  attempt<R>(formula: () => R): R | undefined {
    try {
      return formula();
    } catch (error) {
      if (isBadData(error)) return undefined;
      throw error;
    }
  }

  /** Pads the value that starts at `at` to what `size` gives. One that `readsRest` may mean to stop where it is. */
  padTo(at: number, size: () => number, readsRest?: boolean): void {
    if (readsRest && this.restEnd === this.end) return;
    const stated = this.attempt(size) ?? 0;
    // A larger size comes from `$rest`, which is not known yet.
    if (stated <= LARGEST && at + stated > this.end) this.reach(at + stated);
  }

  /** Puts `bytes` in place of those from `start` up to `end`, and gives how far that has moved the later ones. */
  replace(start: number, end: number, bytes: Uint8Array): number {
    const [moved, oldEnd] = [start + bytes.length - end, this.end];
    this.reach(oldEnd + moved);
    this.bytes
      .copyWithin(end + moved, end, oldEnd)
      .fill(0, this.end, oldEnd)
      .set(bytes, start);
    if (this.restEnd >= end) this.restEnd += moved;
    return moved;
  }
}

function disagreement(found: unknown, expected: unknown, path: string, formula?: string): NoCopyError {
  const message =
    formula === undefined
      ? `${path} takes the rest, which would be ${show(found)} bytes, but its value has ${show(expected)}`
      : `${path} has the formula ${JSON.stringify(formula)}, which gives ${show(found)}, but its value needs ${show(expected)}`;
  return new NoCopyError("range", path, message);
}

/** A fault in bytes that were made from a value is a fault of that value. */
function asRange(thrown: unknown, path: string): unknown {
  const error = withoutOverflow(thrown, path);
  return isBadData(error) ? new NoCopyError("range", error.path, error.message) : error;
}

function check(bytes: Uint8Array, { expected, guesses }: Output, tour: (bytes: Uint8Array) => unknown): void {
  let index = 0;
  const compare = (found: unknown, path: string, formula?: string): void => {
    if (found === expected[index++]) return;
    const guess = guesses.get(index - 1);
    if (guess) guess.value = true;
    throw disagreement(found, expected[index - 1], path, formula);
  };
  listening(compare, () => tour(bytes));
}

/** The bytes that `put` writes. For a write in place they must be `size` bytes, or with `mayPad` at most that. */
export function $encodeFormat(
  path: string,
  put: (output: Output) => void,
  tour: (bytes: Uint8Array) => unknown,
  size?: number,
  mayPad?: boolean,
): Uint8Array {
  const blanks: Blank[] = [];
  for (let round = 1; ; round++) {
    const output = new Output(path, blanks);
    try {
      put(output);
    } catch (error) {
      throw asRange(error, path);
    }
    if (mayPad) output.padTo(0, () => size!);
    if (size !== undefined && output.end !== size) $resized(path, output.end, size);
    const bytes = output.bytes.slice(0, output.end);
    try {
      if (output.lacking)
        throw new NoCopyError(
          "range",
          output.lacking,
          `${output.lacking} is left out, but cannot be worked out: give it`,
        );
      check(bytes, output, tour);
      return bytes;
    } catch (error) {
      // A round that has only corrected a guess does not count.
      const corrected = [...output.guesses.values()].filter(({ value }) => value).length;
      if (blanks.length === 0 || round >= MOST_ROUNDS + corrected) throw asRange(error, path);
    }
  }
}

/**
 * The field for which `factor * field + rest` is `length`. Where there is none, this is the next one that gives more,
 * which a `Sized` can be padded to.
 */
export function $solve(length: number, factor: Whole, rest: Whole): Whole {
  const difference = $exact(length, "-", rest);
  return factor < 0
    ? $exact(difference, "/", factor)
    : $exact(0, "-", $exact($exact(0, "-", difference), "/", factor));
}
