// Builds pcapng blocks byte by byte, without nocopy.
import { bytes } from "./frames.js";

const padded = (part) => bytes(part, Buffer.alloc(-part.length & 3));

/** The builders for one byte order. */
function blocksIn(isBig) {
  const integer = (size) => (value) => {
    const digits = BigInt.asUintN(size * 8, BigInt(value)).toString(16);
    const part = bytes(digits.padStart(size * 2, "0"));
    return isBig ? part : part.reverse();
  };
  const [u16, u32, i64] = [2, 4, 8].map(integer);

  function block(type, ...parts) {
    const body = padded(bytes(...parts));
    return bytes(u32(type), u32(body.length + 12), body, u32(body.length + 12));
  }
  const option = (code, value) => bytes(u16(code), u16(value.length), padded(value));
  const timed = (
    frame,
    { ticks = 1700000000000005n, captured = frame.length, length = frame.length, options = [] },
  ) => bytes(u32(ticks >> 32n), u32(ticks), u32(captured), u32(length), padded(frame), ...options);

  return {
    u32,
    block,
    option,
    resolution: (value) => option(9, [value]),
    offset: (seconds) => option(14, i64(seconds)),
    section: ({ version = 1, magic = 0x1a2b3c4d, options = [] } = {}) =>
      block(0x0a0d0d0a, u32(magic), u16(version), u16(0), i64(-1), ...options),
    device: ({ link = 1, snap = 0, options = [] } = {}) => block(1, u16(link), u16(0), u32(snap), ...options),
    enhanced: (frame, { id = 0, ...rest } = {}) => block(6, u32(id), timed(frame, rest)),
    obsolete: (frame, { id = 0, ...rest } = {}) => block(2, u16(id), u16(7), timed(frame, rest)),
    simple: (frame, length = frame.length) => block(3, u32(length), frame),
  };
}

export const [big, little] = [true, false].map(blocksIn);
