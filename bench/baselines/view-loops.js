// The twin of nocopy/view-loops.ts.

export function trades({ data }) {
  let total = 0;
  for (let at = 0, end = data.byteLength; at < end; at += 24) {
    total += data.getFloat64(at + 8, true) * data.getInt32(at + 16, true) - data.getFloat32(at + 20, true);
  }
  return total;
}

export function segments({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 12) {
    const bits = data.getUint16(at);
    sum = (sum + ((bits >> 12) & 7) + (bits & 0xfff) + data.getUint16(at + 2) + data.getUint32(at + 4)) | 0;
  }
  return sum;
}
