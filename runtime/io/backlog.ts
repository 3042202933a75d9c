// What a stream has been given and has not finished, and the calls that wait for it. A stream that has gone may
// never answer, so calls wait here, where a failure reaches them all.
import { Queue } from "./queue.js";

interface Waiter {
  /** How many tasks must have ended. */
  readonly count: number;
  readonly resolve: () => void;
  readonly reject: (reason: unknown) => void;
}

function release(waiters: Queue<Waiter>, count: number): void {
  while (waiters.first && waiters.first.count <= count) waiters.shift()!.resolve();
}

/** Tasks end in the order that they began. */
export class Backlog {
  /** The first one, which every later call repeats. */
  private failure: { readonly reason: unknown } | undefined;
  private begun = 0;
  private ended = 0;
  private readonly forEnd = new Queue<Waiter>();
  private readonly forRoom = new Queue<Waiter>();

  get isBusy(): boolean {
    return this.ended < this.begun;
  }

  /** Throws if the stream has failed. */
  check(): void {
    if (this.failure) throw this.failure.reason;
  }

  begin(): void {
    this.check();
    this.begun++;
  }

  readonly end = (): void => {
    release(this.forRoom, ++this.ended);
    release(this.forEnd, this.ended);
  };

  readonly fail = (reason: unknown): void => {
    this.failure ??= { reason };
    for (const waiters of [this.forRoom, this.forEnd]) {
      while (waiters.first) waiters.shift()!.reject(this.failure.reason);
    }
  };

  /** Settles when every task so far has ended. */
  drained(): Promise<void> {
    return this.wait(this.forEnd);
  }

  /** As `drained`, or sooner on `makeRoom`. */
  room(): Promise<void> {
    return this.wait(this.forRoom);
  }

  makeRoom(): void {
    release(this.forRoom, this.begun);
  }

  private wait(waiters: Queue<Waiter>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.check();
      if (this.isBusy) waiters.push({ count: this.begun, resolve, reject });
      else resolve();
    });
  }
}
