// A sink whose chunks are taken by iterating over it, one at a time.
import { NoCopyError } from "../error.js";
import type { NewBytes } from "../layout.js";
import { fromFunction, type Sink } from "./sinks.js";

export interface Channel extends Sink {
  readonly chunks: AsyncIterableIterator<NewBytes>;
}

export function createChannel(): Channel {
  let offer: { chunk: NewBytes; accept(): void; refuse(reason: unknown): void } | undefined;
  let stopped: { reason: unknown } | undefined;
  let hasEnded = false;
  let wake = (): void => {};

  const sink = fromFunction(
    (chunk) =>
      new Promise<void>((accept, refuse) => {
        offer = { chunk, accept, refuse };
        wake();
      }),
  );
  const abort = (reason: unknown): void => {
    stopped ??= { reason };
    sink.abort(stopped.reason);
    offer?.refuse(stopped.reason);
    wake();
  };

  async function* take(): AsyncIterableIterator<NewBytes> {
    try {
      while (!hasEnded) {
        if (stopped) throw stopped.reason;
        const taken = offer;
        offer = undefined;
        taken?.accept();
        if (taken) yield taken.chunk;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      if (!hasEnded) abort(new NoCopyError("bounds", "Writer", "Writer's chunks are no longer being taken"));
    }
  }

  const close = async (): Promise<void> => {
    await sink.close();
    hasEnded = true;
    wake();
  };
  return { ...sink, close, abort, chunks: take() };
}
