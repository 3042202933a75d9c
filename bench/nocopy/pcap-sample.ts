// The same sums as pcap.ts, through the sample, which shows each header of a declared frame to a visitor.
import { view, type Bytes } from "nocopy";
import { dissect, type Visitor } from "../../samples/pcap/dissect.js";
import type { PcapFile } from "../../samples/pcap/pcap.js";
import { endianOf } from "./visitor/capture.js";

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
  totals[0] = 0;
  for (const record of view<PcapFile<Bytes>>(bytes, 0, endianOf(bytes)).records) {
    totals[0] += record.fraction;
    if (dissect(record.frame, visitor) !== "whole")
      throw new Error(`Bad packet at ${record.frame.byteOffset}`);
  }
  return totals[0];
}
