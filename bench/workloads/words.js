import { randomIntegers } from "./numbers.js";

/** 100,000 sorted words, stored by the contender's own `store`, and one of them to find. */
export function words(_options, contender) {
  const next = randomIntegers();
  const letter = () => String.fromCharCode(97 + (next(16) % 26));
  const distinct = new Set();
  while (distinct.size < 100_000) distinct.add(Array.from({ length: 5 + next(3) }, letter).join(""));
  const sorted = [...distinct].sort();
  return { count: 1, input: { bytes: contender.store(sorted), word: sorted[61_803] } };
}
