// Both versions of IP. A capture may hold only the start of a packet, hence each `min(…, $rest)`.
import type { Bits, Bytes, Const, Flag, If, List, NoCopy, Open, Sized, Switch, u8, u16, u32 } from "nocopy";
import type { Icmp, Icmpv6, Segment, Udp } from "./transport.js";

export enum Protocol {
  HopByHop = 0,
  Icmp = 1,
  Igmp = 2,
  Ipv4 = 4,
  Tcp = 6,
  Udp = 17,
  Ipv6 = 41,
  Routing = 43,
  Fragment = 44,
  Authentication = 51,
  Icmpv6 = 58,
  DestinationOptions = 60,
}

export type Ip = Ipv4 | Ipv6;

/** What the protocol number `F` announces. */
export type IpPayload<F extends string = "nextHeader"> = Switch<
  F,
  {
    [Protocol.Tcp]: Segment;
    [Protocol.Udp]: Udp;
    [Protocol.Icmp]: Icmp;
    [Protocol.Icmpv6]: Icmpv6;
    [Protocol.Ipv4]: Ip;
    [Protocol.Ipv6]: Ipv6;
    [Protocol.HopByHop]: Extension;
    [Protocol.Routing]: Extension;
    [Protocol.DestinationOptions]: Extension;
    [Protocol.Fragment]: Fragment;
    [Protocol.Authentication]: Authentication;
    default: Bytes;
  }
>;

/** RFC 791. */
export interface Ipv4 extends NoCopy<"big"> {
  version: Const<4, Bits<4>>;
  headerWords: Bits<4>;
  dscp: Bits<6>;
  ecn: Bits<2>;
  /** Zero where the network card was left to fill it in. */
  totalLength: u16;
  id: u16;
  reserved: Flag;
  dontFragment: Flag;
  moreFragments: Flag;
  /** In units of 8 bytes. Only the first fragment starts with a header. */
  fragmentOffset: Bits<13>;
  ttl: u8;
  protocol: Open<Protocol, u8>;
  checksum: u16;
  source: Bytes<4>;
  destination: Bytes<4>;
  /** Absent if the header is too short to be one, or is cut. */
  options?: If<
    "headerWords >= 5 && headerWords * 4 - $offset <= $rest",
    Sized<List<Ipv4Option>, "headerWords * 4 - $offset">
  >;
  /** Absent then too, and if the packet is shorter than its header. */
  payload?: If<
    "$offset == headerWords * 4 && (totalLength == 0 || totalLength >= $offset)",
    Sized<
      IpPayload<"fragmentOffset == 0 ? protocol : -1">,
      "totalLength == 0 ? $rest : min(totalLength - $offset, $rest)"
    >
  >;
  /** Such as the padding of a short Ethernet frame. */
  trailer: Bytes;
}

export enum OptionType {
  End = 0,
  NoOperation = 1,
  LooseSourceRoute = 0x83,
  StrictSourceRoute = 0x89,
}

export interface Ipv4Option extends NoCopy<"big"> {
  type: Open<OptionType, u8>;
  /** Of the whole option. The first two types are a single byte. */
  length?: If<"type > 1 && $rest > 0", u8>;
  /** Absent unless there is a length, and it fits. */
  data?: If<
    "$offset == 2 && length >= $offset && length - $offset <= $rest",
    Sized<
      Switch<"(type == 0x83 || type == 0x89) && length >= 7", { true: SourceRoute; false: Bytes }>,
      "length - $offset"
    >
  >;
}

/** A loose or strict route of one address or more. */
export interface SourceRoute extends NoCopy<"big"> {
  /** Where the next address lies in the option, counted from 1. */
  pointer: u8;
  hops: Bytes<"$rest - 4">;
  destination: Bytes<4>;
}

/** RFC 8200. */
export interface Ipv6 extends NoCopy<"big"> {
  version: Const<6, Bits<4>>;
  trafficClass: Bits<8>;
  flowLabel: Bits<20>;
  payloadLength: u16;
  nextHeader: Open<Protocol, u8>;
  hopLimit: u8;
  source: List<u16, 8>;
  destination: List<u16, 8>;
  payload?: If<"payloadLength != 0 || nextHeader != 0", Sized<IpPayload, "min(payloadLength, $rest)">>;
  jumbogram?: If<"payloadLength == 0 && nextHeader == 0", Sized<Jumbogram, "$rest">>;
  trailer: Bytes;
}

/** RFC 2675: a hop-by-hop header whose first option holds a length too large for the IPv6 header. */
export interface Jumbogram extends NoCopy<"big"> {
  nextHeader: Open<Protocol, u8>;
  length: u8;
  optionType: u8;
  optionLength: u8;
  payloadLength: u32;
  otherOptions: Bytes<"length * 8">;
  payload?: If<
    "optionType == 0xc2 && payloadLength >= $offset",
    Sized<IpPayload, "min(payloadLength - $offset, $rest)">
  >;
  trailer: Bytes;
}

/** RFC 8200, 4.3, 4.4 and 4.6: hop-by-hop options, routing, and destination options. */
export interface Extension extends NoCopy<"big"> {
  nextHeader: Open<Protocol, u8>;
  length: u8;
  data: Bytes<"(length + 1) * 8 - $offset">;
  payload: Sized<IpPayload, "$rest">;
}

/** RFC 8200, 4.5. */
export interface Fragment extends NoCopy<"big"> {
  nextHeader: Open<Protocol, u8>;
  unused: u8;
  /** In units of 8 bytes. */
  fragmentOffset: Bits<13>;
  reserved: Bits<2>;
  moreFragments: Flag;
  id: u32;
  payload: Sized<IpPayload<"fragmentOffset == 0 ? nextHeader : -1">, "$rest">;
}

/** RFC 4302. */
export interface Authentication extends NoCopy<"big"> {
  nextHeader: Open<Protocol, u8>;
  length: u8;
  reserved: u16;
  securityParametersIndex: u32;
  /** The sequence number and the integrity check value. */
  data: Bytes<"(length + 2) * 4 - $offset">;
  payload: Sized<IpPayload, "$rest">;
}
