// The input events of nocopy/events.ts. They come in bursts of one kind: a random order would hide the
// contenders' differences behind mispredicted branches.
import { randomIntegers } from "./numbers.js";

const EVENTS = 10_000;
const SIZES = { 1: 9, 2: 8, 3: 7, 4: 18 };

export function events() {
  const next = randomIntegers();
  let kind;
  const events = Array.from({ length: EVENTS }, (_, i) => {
    if (i % 8 === 0) kind = 1 + next(2);
    return Buffer.from(Array.from({ length: SIZES[kind] }, (_, at) => (at === 0 ? kind : next(8))));
  });
  return { count: EVENTS, input: { bytes: Buffer.concat(events) } };
}
