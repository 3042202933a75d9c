// One Buffer for each IPv6 packet. Most hold UDP, and most of those RTP.
import { randomIntegers } from "./numbers.js";

const PACKETS = 10_000;

export function layers() {
  const next = randomIntegers();
  const packets = Array.from({ length: PACKETS }, (_, i) => {
    const bytes = Buffer.from(Array.from({ length: 80 }, () => next(8)));
    bytes[0] = 0x60;
    bytes[6] = i % 16 === 0 ? 6 : 17;
    bytes.writeUInt16BE(i % 8 === 1 ? 53 : 5004, 42);
    return bytes;
  });
  return { count: PACKETS, input: { packets } };
}
