// Shapes that might beat the plain hand-written scan, written by hand to see whether they are worth emitting.
// nocopy emits the first, within arithmetic that can run no other code. It gains less than the experiment,
// because an expression's first read stays as it is: on a detached buffer, that read's error must be the same
// with inlining off.

/** One load for neighbouring fields: three loads in place of five. */
export function bigMerged({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) {
    const ports = data.getInt32(at + 4);
    const rest = data.getInt32(at + 8);
    sum =
      (sum +
        (ports >>> 16) -
        (ports & 0xffff) +
        ((rest >>> 16) & 0xff) +
        (rest & 0xffff) +
        data.getUint32(at + 12)) |
      0;
  }
  return sum;
}

export function littleMerged({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) {
    const ports = data.getInt32(at + 4, true);
    const rest = data.getInt32(at + 8, true);
    sum =
      (sum +
        (ports & 0xffff) -
        (ports >>> 16) +
        ((rest >>> 8) & 0xff) +
        (rest >>> 16) +
        data.getUint32(at + 12, true)) |
      0;
  }
  return sum;
}

/** The furthest field first, so that an engine could drop the other bounds checks. */
export function bigLastFirst({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) {
    const source = data.getUint32(at + 12);
    sum =
      (sum +
        data.getUint16(at + 4) -
        data.getUint16(at + 6) +
        data.getUint8(at + 9) +
        data.getUint16(at + 10) +
        source) |
      0;
  }
  return sum;
}

/** Offsets that wrap at 32 bits need no overflow checks. Right only for sources under 2 GiB. */
export function bigWrappedOffsets({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length | 0; at < end; at = (at + 20) | 0) {
    sum =
      (sum +
        data.getUint16((at + 4) | 0) -
        data.getUint16((at + 6) | 0) +
        data.getUint8((at + 9) | 0) +
        data.getUint16((at + 10) | 0) +
        data.getUint32((at + 12) | 0)) |
      0;
  }
  return sum;
}

/** Merged loads from an Int32Array. Right only for an aligned source in the machine's byte order. */
export function littleWords({ bytes }) {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  let sum = 0;
  for (let at = 0, end = words.length; at < end; at += 5) {
    const ports = words[at + 1];
    const rest = words[at + 2];
    sum =
      (sum +
        (ports & 0xffff) -
        (ports >>> 16) +
        ((rest >>> 8) & 0xff) +
        (rest >>> 16) +
        (words[at + 3] >>> 0)) |
      0;
  }
  return sum;
}
