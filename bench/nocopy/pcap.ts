// Views that are passed on: a dissector hands each header to a visitor, which adds up its fields.
import { sizeOf, view } from "nocopy";
import { endianOf, type FileHeader, type RecordHeader } from "./visitor/capture.js";
import { dissect, type Visitor } from "./visitor/dissect.js";

const totals = new Int32Array(1);

const visitor: Visitor = {
  ethernet: (ethernet) => (totals[0] += ethernet.type),
  vlan: (vlan) => (totals[0] += vlan.id),
  ipv4: (ip) => (totals[0] += ip.totalLength + ip.ttl + (ip.dontFragment ? 1 : 0)),
  ipv6: (ip) => (totals[0] += ip.payloadLength + ip.hopLimit + ip.flowLabel),
  tcp: (tcp) => (totals[0] += tcp.sourcePort - tcp.destinationPort + tcp.sequence + tcp.flags + tcp.window),
  udp: (udp) => (totals[0] += udp.sourcePort - udp.destinationPort + udp.length),
};

export function parse({ bytes }: { bytes: Uint8Array }): number {
  const endian = endianOf(bytes);
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  totals[0] = 0;
  for (let at = sizeOf<FileHeader>(), end = bytes.length; at < end;) {
    const record = view<RecordHeader>(data, at, endian);
    const start = at + sizeOf<RecordHeader>();
    at = start + record.capturedLength;
    totals[0] += record.fraction;
    if (dissect(data, visitor, start, at) !== "whole") throw new Error(`Bad packet at ${start}`);
  }
  return totals[0];
}
