/** A seeded xorshift generator: `next(bits)` is an unsigned integer of that many bits. */
export function randomIntegers() {
  let state = 0x2545f491;
  return (bits) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> (32 - bits);
  };
}

/** Depends on every value and on their order. */
export function checksum(values) {
  return values.reduce((sum, value) => (Math.imul(sum, 31) + value) | 0, values.length);
}

export const dataViewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
