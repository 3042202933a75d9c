// A typed array that stores its items just as a list does needs no checks, and is copied straight into place.
import { $native } from "./endian.js";
import { $gone } from "./failures.js";
import { $span, type Data } from "./memory.js";
import type { Pending } from "./stash.js";
import { $swap } from "./swap.js";
import { bufferOf, kindOf, lengthOf, offsetOf } from "./typed-arrays.js";

// Up to this size an array may live on the engine's heap, and asking for its buffer costs more than a loop.
const SMALL = 64;

/** The bytes of a typed array, which stay where they are until they are stored. */
export class Loan implements Pending {
  constructor(
    private bytes: Uint8Array,
    readonly size: number,
    /** The size of each item if its bytes have to be reversed, or else 1. */
    private readonly unit: number,
  ) {}

  secure(data: Data, at: number, size: number): void {
    const { bytes } = this;
    // The getter of a later field may have detached or resized the array.
    if (lengthOf.call(bytes) !== this.size) $gone();
    const [own, other] = [bufferOf.call(bytes), data.buffer];
    if (own === other) {
      const distance = offsetOf.call(bytes) - data.byteOffset - at;
      if (distance >= size || distance <= -this.size) return;
      // Two shared buffers may be the same memory.
    } else if (own instanceof ArrayBuffer || other instanceof ArrayBuffer) return;
    this.bytes = new Uint8Array(bytes);
  }

  /** As the only part of a write, this needs no `secure`: `set` allows for overlap. */
  putInView(data: Data, at: number): void {
    const target = $span(data, at, at + this.size);
    target.set(this.bytes);
    if (this.unit > 1) $swap(target, 0, this.size, this.unit);
  }

  putInBytes(target: Uint8Array, at: number): void {
    if (at + this.size > target.length) $gone();
    target.set(this.bytes, at);
    if (this.unit > 1) $swap(target, at, at + this.size, this.unit);
  }
}

/** `value` as items of `unit` bytes, if it is a typed array of this kind with at least `least` bytes. */
export function loanOf(
  value: unknown,
  kind: string,
  unit: number,
  little: boolean,
  least: number,
): Loan | undefined {
  if (kindOf.call(value) !== kind) return undefined;
  const length = lengthOf.call(value);
  const size = length * unit;
  if (size < least || (value as ArrayLike<unknown>).length !== length) return undefined;
  const bytes =
    kind === "Uint8Array"
      ? (value as Uint8Array)
      : new Uint8Array(bufferOf.call(value), offsetOf.call(value), size);
  return new Loan(bytes, size, little === $native ? 1 : unit);
}

/** As `loanOf`, where that is quicker than a loop, and the array has `length` items if that is given. */
export function $borrow(
  value: unknown,
  kind: string,
  unit: number,
  little: boolean,
  length?: number,
): Loan | undefined {
  const loan = loanOf(value, kind, unit, little, SMALL + 1);
  return length === undefined || loan?.size === length * unit ? loan : undefined;
}
