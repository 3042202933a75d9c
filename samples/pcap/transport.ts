// What IP carries in the end: TCP, UDP and ICMP.
import type { Bits, Bytes, NoCopy, Sized, Switch, u8, u16, u32 } from "nocopy";
import type { Ip } from "./ip.js";

export interface Ports extends NoCopy<"big"> {
  sourcePort: u16;
  destinationPort: u16;
}

/** RFC 768. */
export interface Udp extends Ports {
  /** Of the whole datagram, even in its first fragment. So it is IP that says where `data` ends. */
  length: u16;
  checksum: u16;
  data: Bytes;
}

/** RFC 9293. */
export interface Tcp extends Ports {
  sequence: u32;
  acknowledgment: u32;
  headerWords: Bits<4>;
  flags: Bits<12>;
  window: u16;
  checksum: u16;
  urgentPointer: u16;
  options: Bytes<"min(max(headerWords * 4 - $offset, 0), $rest)">;
  data: Bytes;
}

/** An ICMP error need quote only eight bytes of TCP. */
export interface TcpStart extends Ports {
  rest: Bytes;
}

export type Segment = Switch<"$rest >= 20", { true: Tcp; false: TcpStart }>;

export interface IcmpHeader extends NoCopy<"big"> {
  type: u8;
  code: u8;
  checksum: u16;
  detail: u32;
}

/** RFC 792. An error quotes the start of the packet that caused it. */
export interface Icmp extends IcmpHeader {
  body: Sized<Switch<"type", { 3: Ip; 4: Ip; 5: Ip; 11: Ip; 12: Ip; default: Bytes }>, "$rest">;
}

/** RFC 4443. */
export interface Icmpv6 extends IcmpHeader {
  body: Sized<Switch<"type", { 1: Ip; 2: Ip; 3: Ip; 4: Ip; default: Bytes }>, "$rest">;
}
