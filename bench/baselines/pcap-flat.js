// The sums of pcap.js in one function with no visitor. It checks every bound, and knows only the protocols
// and byte order that the capture holds. Its offsets wrap at 32 bits, which spares their overflow checks and is
// right only under 2 GiB.

const bad = (at) => new Error(`Bad packet at ${at}`);

export function parse({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (data.getUint32(0, true) !== 0xa1b2c3d4) throw new Error("Not a little-endian capture");
  let sum = 0;
  for (let next = 24, fileEnd = bytes.length; next < fileEnd;) {
    let at = next + 16;
    sum = (sum + data.getInt32(next + 4, true)) | 0;
    next = (at + data.getInt32(next + 8, true)) | 0;
    let end = next;
    if (end > fileEnd || at + 14 > end) throw bad(at);
    let type = data.getUint16((at + 12) | 0);
    sum = (sum + type) | 0;
    for (at += 14; type === 0x8100; at += 4) {
      if (at + 4 > end) throw bad(at);
      sum = (sum + (data.getUint16(at) & 0xfff)) | 0;
      type = data.getUint16((at + 2) | 0);
    }

    let protocol;
    if (type === 0x0800) {
      if (at + 20 > end) throw bad(at);
      const first = data.getUint8(at);
      const headerLength = (first & 15) * 4;
      const totalLength = data.getUint16((at + 2) | 0);
      const fragment = data.getUint16((at + 6) | 0);
      if (first >> 4 !== 4 || headerLength < 20 || totalLength < headerLength) throw bad(at);
      if (at + totalLength < end) end = at + totalLength;
      if (at + headerLength > end) throw bad(at);
      sum = (sum + totalLength + data.getUint8((at + 8) | 0) + ((fragment >> 14) & 1)) | 0;
      if ((fragment & 0x1fff) !== 0) continue;
      protocol = data.getUint8((at + 9) | 0);
      at += headerLength;
    } else if (type === 0x86dd) {
      if (at + 40 > end) throw bad(at);
      const first = data.getInt32(at);
      if (first >>> 28 !== 6) throw bad(at);
      const length = data.getUint16((at + 4) | 0);
      sum = (sum + length + data.getUint8((at + 7) | 0) + (first & 0xfffff)) | 0;
      protocol = data.getUint8((at + 6) | 0);
      at += 40;
      if (at + length < end) end = at + length;
    } else continue;

    if (protocol === 6) {
      if (at + 20 > end) throw bad(at);
      const flags = data.getUint16((at + 12) | 0);
      if (flags >> 12 < 5) throw bad(at);
      const ports = data.getUint16(at) - data.getUint16((at + 2) | 0);
      sum = (sum + ports + data.getInt32((at + 4) | 0) + (flags & 0xfff) + data.getUint16((at + 14) | 0)) | 0;
    } else if (protocol === 17) {
      if (at + 8 > end) throw bad(at);
      sum = (sum + data.getUint16(at) - data.getUint16((at + 2) | 0) + data.getUint16((at + 4) | 0)) | 0;
    }
  }
  return sum;
}
