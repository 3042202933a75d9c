// Follows a frame from header to header. The declarations know where each lies; this only says which it is.
import { NoCopyError, view } from "nocopy";
import { EtherType, type EtherPayload, type Ethernet, type Vlan } from "./ethernet.js";
import { Protocol, type Fragment, type Ip, type IpPayload, type Ipv4, type Ipv6 } from "./ip.js";
import type { Icmp, IcmpHeader, Icmpv6, Ports, Segment, Tcp, Udp } from "./transport.js";

/** Is shown each header whose fixed part is whole, outermost first. It may be malformed. */
export interface Visitor {
  ethernet?(header: Ethernet): void;
  vlan?(header: Vlan): void;
  serviceVlan?(header: Vlan): void;
  ipv4?(header: Ipv4): void;
  ipv6?(header: Ipv6): void;
  fragment?(header: Fragment): void;
  icmp?(header: IcmpHeader): void;
  icmpv6?(header: IcmpHeader): void;
  tcp?(header: Tcp): void;
  /** The start of a TCP header that is cut. */
  tcpPorts?(header: Ports): void;
  udp?(header: Udp): void;
}

/** Why the walk ended: at a payload, at a header that the bytes do not hold, or at one that makes no sense. */
export type Outcome = "whole" | "cut" | "malformed";

/** The least `headerWords` of IPv4 and of TCP. */
export const FEWEST_WORDS = 5;
/** Packets can hold packets, so a hostile one could otherwise overflow the stack. */
const DEEPEST = 100;

/**
 * Shows `visitor` the headers of an Ethernet frame.
 *
 * @example
 * dissect(frame, { udp: (header) => ports.add(header.destinationPort) });
 */
export function dissect(frame: Uint8Array, visitor: Visitor): Outcome {
  try {
    return ethernet(view<Ethernet>(frame), visitor);
  } catch (error) {
    if (!(error instanceof NoCopyError)) throw error;
    return error.code === "bounds" ? "cut" : "malformed";
  }
}

function ethernet(header: Ethernet, visitor: Visitor): Outcome {
  visitor.ethernet?.(header);
  let payload: EtherPayload | undefined = header.payload;
  while (payload) {
    switch (payload.case) {
      case EtherType.Ipv4:
      case EtherType.Ipv6:
        return ip(payload.value, visitor, 0);
      case EtherType.Vlan:
      case EtherType.OldServiceVlan:
        visitor.vlan?.(payload.value);
        payload = payload.value.payload;
        break;
      case EtherType.ServiceVlan:
        visitor.serviceVlan?.(payload.value);
        payload = payload.value.payload;
        break;
      case EtherType.Ieee8023:
        payload = payload.value.data.case === "true" ? payload.value.data.value.payload : undefined;
        break;
      default:
        return "whole";
    }
  }
  return "whole";
}

function ip(header: Ip, visitor: Visitor, depth: number): Outcome {
  if (header.version === 6) {
    visitor.ipv6?.(header);
    const payload = header.payload ?? header.jumbogram?.payload;
    return payload ? ipPayload(payload, visitor, depth) : "cut";
  }
  visitor.ipv4?.(header);
  const { payload, headerWords, totalLength } = header;
  if (payload) return ipPayload(payload, visitor, depth);
  return headerWords < FEWEST_WORDS || (totalLength !== 0 && totalLength < headerWords * 4)
    ? "malformed"
    : "cut";
}

function ipPayload(payload: IpPayload<string>, visitor: Visitor, depth: number): Outcome {
  if (payload.case === Protocol.Tcp) return tcp(payload.value, visitor);
  if (payload.case === Protocol.Udp) {
    visitor.udp?.(payload.value);
    return "whole";
  }
  if (depth === DEEPEST) return "malformed";
  switch (payload.case) {
    case Protocol.HopByHop:
    case Protocol.Routing:
    case Protocol.DestinationOptions:
    case Protocol.Authentication:
      return ipPayload(payload.value.payload, visitor, depth + 1);
    case Protocol.Fragment:
      visitor.fragment?.(payload.value);
      return ipPayload(payload.value.payload, visitor, depth + 1);
    case Protocol.Ipv4:
    case Protocol.Ipv6:
      return ip(payload.value, visitor, depth + 1);
    case Protocol.Icmp:
      visitor.icmp?.(payload.value);
      return quote(payload.value, visitor, depth + 1);
    case Protocol.Icmpv6:
      visitor.icmpv6?.(payload.value);
      return quote(payload.value, visitor, depth + 1);
    default:
      return "whole";
  }
}

function tcp(segment: Segment, visitor: Visitor): Outcome {
  if (segment.case === "false") {
    visitor.tcpPorts?.(segment.value);
    return "cut";
  }
  visitor.tcp?.(segment.value);
  return segment.value.headerWords < FEWEST_WORDS ? "malformed" : "whole";
}

function quote(message: Icmp | Icmpv6, visitor: Visitor, depth: number): Outcome {
  try {
    const { body } = message;
    if (body.case !== "default") ip(body.value, visitor, depth);
  } catch (error) {
    // A quote is only the start of a packet, so it is no fault that it ends early.
    if (!(error instanceof NoCopyError)) throw error;
  }
  return "whole";
}
