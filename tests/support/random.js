/** A seeded generator (mulberry32), so that every failure can be repeated. */
export function createRandom(seed) {
  let state = seed >>> 0;
  const fraction = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  /** From `min` to `max`, both included. */
  const int = (min, max) => min + Math.floor(fraction() * (max - min + 1));
  return {
    int,
    chance: (probability) => fraction() < probability,
    pick: (choices) => choices[int(0, choices.length - 1)],
    bytes: (length) => Uint8Array.from({ length }, () => int(0, 255)),
  };
}

/** Seeds for a property test. NOCOPY_SEEDS="first-last" runs others, or more. */
export function seeds(count) {
  const [first, last = first] = (process.env.NOCOPY_SEEDS ?? `1-${count}`).split("-").map(Number);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}
