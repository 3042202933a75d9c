// The hand-written twin of nocopy/pcap.ts.
import { dissect } from "./dissect.js";

const totals = new Int32Array(1);

const visitor = {
  ethernet: (data, at) => (totals[0] += data.getUint16(at + 12)),
  vlan: (data, at) => (totals[0] += data.getUint16(at) & 0xfff),
  ipv4: (data, at) =>
    (totals[0] += data.getUint16(at + 2) + data.getUint8(at + 8) + ((data.getUint8(at + 6) >> 6) & 1)),
  ipv6: (data, at) =>
    (totals[0] += data.getUint16(at + 4) + data.getUint8(at + 7) + (data.getInt32(at) & 0xfffff)),
  tcp: (data, at) =>
    (totals[0] +=
      data.getUint16(at) -
      data.getUint16(at + 2) +
      data.getUint32(at + 4) +
      (data.getUint16(at + 12) & 0xfff) +
      data.getUint16(at + 14)),
  udp: (data, at) => (totals[0] += data.getUint16(at) - data.getUint16(at + 2) + data.getUint16(at + 4)),
};

export function parse({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = data.getUint32(0, true) === 0xa1b2c3d4;
  totals[0] = 0;
  for (let at = 24, end = bytes.length; at < end;) {
    const start = at + 16;
    totals[0] += data.getUint32(at + 4, isLittle);
    at = start + data.getUint32(at + 8, isLittle);
    if (dissect(data, visitor, start, at) !== "whole") throw new Error(`Bad packet at ${start}`);
  }
  return totals[0];
}
