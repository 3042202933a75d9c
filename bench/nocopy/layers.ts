import { restOf, view } from "nocopy";
import type { Bits, Bytes, Flag, NoCopy, u8, u16, u32 } from "nocopy";

interface Ipv6 extends NoCopy<"big"> {
  version: Bits<4>;
  trafficClass: Bits<8>;
  flowLabel: Bits<20>;
  payloadLength: u16;
  nextHeader: u8;
  hopLimit: u8;
  source: Bytes<16>;
  destination: Bytes<16>;
}

interface Udp extends NoCopy<"big"> {
  sourcePort: u16;
  destinationPort: u16;
  length: u16;
  checksum: u16;
}

interface Rtp extends NoCopy<"big"> {
  version: Bits<2>;
  isPadded: Flag;
  isExtended: Flag;
  contributors: Bits<4>;
  isMarked: Flag;
  payloadType: Bits<7>;
  sequence: u16;
  timestamp: u32;
  source: u32;
}

export function peel({ packets }: { packets: Buffer[] }): number {
  let sum = 0;
  for (const packet of packets) {
    const ip = view<Ipv6>(packet);
    if (ip.nextHeader !== 17) continue;
    const udp = view<Udp>(restOf(ip));
    if (udp.destinationPort !== 5004) continue;
    const rtp = view<Rtp>(restOf(udp));
    sum = (sum + ip.hopLimit + rtp.payloadType + rtp.sequence) | 0;
  }
  return sum;
}
