// A record of 60 little-endian fields, each at its natural alignment.
import { randomIntegers } from "./numbers.js";

const RECORDS = 2000;
const PATTERN = [32, 16, 8, 8];

export const WIDE_FIELDS = [];
export let WIDE_SIZE = 0;
for (let i = 0; i < 60; i++) {
  const bits = PATTERN[i % PATTERN.length];
  WIDE_FIELDS.push({ name: `f${i}`, bits, offset: WIDE_SIZE });
  WIDE_SIZE += bits / 8;
}

export function wide() {
  const next = randomIntegers();
  const bytes = Buffer.alloc(RECORDS * WIDE_SIZE).map(() => next(8));
  return { count: RECORDS, input: { bytes } };
}
