// The records of nocopy/view-loops.ts.
import { dataViewOf, randomIntegers } from "./numbers.js";

const RECORDS = 10_000;

function noise(size) {
  const next = randomIntegers();
  return Buffer.alloc(RECORDS * size).map(() => next(8));
}

export function trades() {
  const bytes = noise(24);
  // Random bits would hold NaNs.
  for (let at = 0; at < bytes.length; at += 24) {
    bytes.writeDoubleLE(bytes[at] / 4, at + 8);
    bytes.writeFloatLE(bytes[at + 1] / 16, at + 20);
  }
  return { count: RECORDS, input: { data: dataViewOf(bytes) } };
}

export const segments = () => ({ count: RECORDS, input: { bytes: noise(12) } });
