// A sink whose chunks are taken by iterating over it, one at a time. It is no generator, since a generator
// misses a `return` before its first step, and puts one behind a step that waits.
import { NoCopyError } from "../error.js";
import type { NewBytes } from "../layout.js";
import { Backlog } from "./backlog.js";
import { Queue } from "./queue.js";
import type { Sink } from "./sinks.js";

export interface Channel extends Sink {
  readonly chunks: AsyncIterableIterator<NewBytes>;
}

type Step = IteratorResult<NewBytes>;

export function createChannel(): Channel {
  const backlog = new Backlog();
  const offered = new Queue<NewBytes>();
  const takers = new Queue<{ resolve(step: Step): void; reject(reason: unknown): void }>();
  let hasEnded = false;

  const fail = (reason: unknown): void => {
    backlog.fail(reason);
    offered.clear();
    while (takers.first) takers.shift()!.reject(reason);
  };
  const refuse = (): void =>
    fail(new NoCopyError("bounds", "Writer", "Writer's chunks are no longer being taken"));
  // A taker that leaves with every chunk has lost nothing, so only a further write fails.
  const end = (): void => {
    hasEnded = true;
    while (takers.first) takers.shift()!.resolve({ done: true, value: undefined });
    if (offered.first) refuse();
  };

  const chunks: AsyncIterableIterator<NewBytes> = {
    [Symbol.asyncIterator]: () => chunks,
    next: () =>
      new Promise<Step>((resolve, reject) => {
        if (hasEnded) return resolve({ done: true, value: undefined });
        backlog.check();
        const value = offered.shift();
        if (!value) return takers.push({ resolve, reject });
        backlog.end();
        resolve({ done: false, value });
      }),
    async return(value: unknown) {
      end();
      return { done: true, value: await value };
    },
    throw: (error: Error) => (end(), Promise.reject(error)),
  };

  return {
    chunks,
    write(value) {
      if (hasEnded) refuse();
      backlog.begin();
      const taker = takers.shift();
      if (taker) {
        taker.resolve({ done: false, value });
        backlog.end();
      } else offered.push(value);
      return backlog.drained();
    },
    flush: () => backlog.drained(),
    close: () => backlog.drained().then(end),
    abort: fail,
  };
}
