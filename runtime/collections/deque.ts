const SMALLEST = 8;

/** Numbers kept off the engine's heap, with room at both ends. An edit moves the shorter side. */
export class Deque {
  length = 0;
  private values = new Float64Array(SMALLEST);
  private head = 0;

  get(index: number): number {
    return this.values[this.head + index];
  }

  set(index: number, value: number): void {
    this.values[this.head + index] = value;
  }

  insert(index: number, value: number): void {
    const isFront = index < this.length / 2;
    if (isFront ? this.head === 0 : this.head + this.length === this.values.length) this.reallocate();
    const { values, head, length } = this;
    if (isFront) values.copyWithin(--this.head, head, head + index);
    else if (index < length) values.copyWithin(head + index + 1, head + index, head + length);
    this.length++;
    this.set(index, value);
  }

  remove(index: number): void {
    const { values, head, length } = this;
    if (index < length / 2) values.copyWithin(++this.head, head, head + index);
    else values.copyWithin(head + index, head + index + 1, head + length);
    if (--this.length + SMALLEST < values.length / 4) this.reallocate();
  }

  /** Leaves a quarter of the length free at each end. */
  private reallocate(): void {
    const room = SMALLEST + Math.floor(this.length / 4);
    const values = new Float64Array(this.length + 2 * room);
    values.set(this.values.subarray(this.head, this.head + this.length), room);
    this.values = values;
    this.head = room;
  }
}
