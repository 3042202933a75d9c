// The fixed part of each protocol header. dissect.ts finds the way from one to the next.
import type { Bits, Bytes, Flag, List, NoCopy, Pad, u8, u16, u24, u32 } from "nocopy";

export const EtherType = {
  Ipv4: 0x0800,
  Arp: 0x0806,
  Vlan: 0x8100,
  Ipv6: 0x86dd,
  ServiceVlan: 0x88a8,
  OldServiceVlan: 0x9100,
} as const;

export const Protocol = {
  HopByHop: 0,
  Icmp: 1,
  Igmp: 2,
  Ipv4: 4,
  Tcp: 6,
  Udp: 17,
  Ipv6: 41,
  Routing: 43,
  Fragment: 44,
  Authentication: 51,
  Icmpv6: 58,
  DestinationOptions: 60,
} as const;

/** Up to here a frame's `type` is the length of an IEEE 802.3 payload. */
export const LONGEST_PAYLOAD = 1500;

export interface Ethernet extends NoCopy<"big"> {
  destination: Bytes<6>;
  source: Bytes<6>;
  type: u16;
}

export interface Vlan extends NoCopy<"big"> {
  priority: Bits<3>;
  dropEligible: Flag;
  id: Bits<12>;
  type: u16;
}

/** IEEE 802.2 LLC with a SNAP extension: how an 802.3 frame names its payload. */
export interface Snap extends NoCopy<"big"> {
  llc: u24;
  organization: u24;
  type: u16;
}

/** What both versions of IP start with. */
export interface IpStart extends NoCopy<"big"> {
  version: Bits<4>;
  rest: Bits<4>;
}

export interface Ipv4 extends NoCopy<"big"> {
  version: Bits<4>;
  headerWords: Bits<4>;
  dscp: Bits<6>;
  ecn: Bits<2>;
  totalLength: u16;
  id: u16;
  reserved: Flag;
  dontFragment: Flag;
  moreFragments: Flag;
  /** In units of 8 bytes. */
  fragmentOffset: Bits<13>;
  ttl: u8;
  protocol: u8;
  checksum: u16;
  source: Bytes<4>;
  destination: Bytes<4>;
}

export interface Ipv6 extends NoCopy<"big"> {
  version: Bits<4>;
  trafficClass: Bits<8>;
  flowLabel: Bits<20>;
  payloadLength: u16;
  nextHeader: u8;
  hopLimit: u8;
  source: List<u16, 8>;
  destination: List<u16, 8>;
}

/** What every extension header starts with. The unit of `length` depends on the header. */
export interface Extension extends NoCopy<"big"> {
  nextHeader: u8;
  length: u8;
}

/** A hop-by-hop header whose first option may hold a length too large for the IPv6 header. */
export interface Jumbo extends Extension {
  option: u8;
  optionLength: u8;
  payloadLength: u32;
}

export interface Fragment extends NoCopy<"big"> {
  nextHeader: u8;
  padding: Pad<1>;
  /** In units of 8 bytes. */
  fragmentOffset: Bits<13>;
  reserved: Bits<2>;
  moreFragments: Flag;
  id: u32;
}

/** The same in both versions of ICMP. */
export interface Icmp extends NoCopy<"big"> {
  type: u8;
  code: u8;
  checksum: u16;
  detail: u32;
}

export interface Ports extends NoCopy<"big"> {
  sourcePort: u16;
  destinationPort: u16;
}

export interface Tcp extends Ports {
  sequence: u32;
  acknowledgment: u32;
  headerWords: Bits<4>;
  flags: Bits<12>;
  window: u16;
  checksum: u16;
  urgentPointer: u16;
}

export interface Udp extends Ports {
  length: u16;
  checksum: u16;
}
