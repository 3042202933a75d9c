// Walks the headers of one Ethernet frame. It copies nothing, and knows nothing of files or output.
import { sizeOf, view } from "nocopy";
import { EtherType, LONGEST_PAYLOAD, Protocol } from "./headers.js";
import type {
  Ethernet,
  Extension,
  Fragment,
  Icmp,
  IpStart,
  Ipv4,
  Ipv6,
  Jumbo,
  Ports,
  Snap,
  Tcp,
  Udp,
  Vlan,
} from "./headers.js";

/** Is shown each header whose fixed part is whole, outermost first, with its offset. It may be malformed. */
export interface Visitor {
  ethernet?(header: Ethernet, at: number): void;
  vlan?(header: Vlan, at: number): void;
  /** An IEEE 802.1ad tag, which a provider puts outside the customer's. */
  serviceVlan?(header: Vlan, at: number): void;
  ipv4?(header: Ipv4, at: number): void;
  ipv6?(header: Ipv6, at: number): void;
  fragment?(header: Fragment, at: number): void;
  icmp?(header: Icmp, at: number): void;
  icmpv6?(header: Icmp, at: number): void;
  tcp?(header: Tcp, at: number): void;
  /** The start of a TCP header that is cut, as the one that an ICMP error quotes often is. */
  tcpPorts?(header: Ports, at: number): void;
  udp?(header: Udp, at: number): void;
}

/** Why the walk ended: at a payload, at a header that the bytes do not hold, or at one that makes no sense. */
export type Outcome = "whole" | "cut" | "malformed";

const SNAP_LLC = 0xaaaa03;
/** The organizations whose SNAP types are Ethernet's: those of RFC 1042 and IEEE 802.1H. */
const SNAP_ETHERNET = [0, 0xf8];
const JUMBO_OPTION = 0xc2;
const ICMP_ERRORS = [3, 4, 5, 11, 12];
const LAST_ICMPV6_ERROR = 4;
/** Packets can hold packets, so a hostile one could otherwise overflow the stack. */
const DEEPEST = 100;

/**
 * Shows `visitor` the headers of the frame that lies from `at` to `end`.
 *
 * @example
 * dissect(frame, { udp: (header) => ports.add(header.destinationPort) });
 */
export function dissect(data: DataView, visitor: Visitor, at = 0, end = data.byteLength): Outcome {
  if (at + sizeOf<Ethernet>() > end) return "cut";
  const ethernet = view<Ethernet>(data, at);
  visitor.ethernet?.(ethernet, at);
  let type: number = ethernet.type;
  at += sizeOf<Ethernet>();

  for (;;) {
    if (type === EtherType.Ipv4) return ip(data, visitor, at, end, 0);
    if (type === EtherType.Ipv6) return ipv6(data, visitor, at, end, 0);
    if (type === EtherType.Vlan || type === EtherType.ServiceVlan || type === EtherType.OldServiceVlan) {
      if (at + sizeOf<Vlan>() > end) return "cut";
      const tag = view<Vlan>(data, at);
      if (type === EtherType.ServiceVlan) visitor.serviceVlan?.(tag, at);
      else visitor.vlan?.(tag, at);
      type = tag.type;
      at += sizeOf<Vlan>();
    } else if (type <= LONGEST_PAYLOAD) {
      end = Math.min(end, at + type);
      if (at + sizeOf<Snap>() > end) return "whole";
      const snap = view<Snap>(data, at);
      if (snap.llc !== SNAP_LLC || !SNAP_ETHERNET.includes(snap.organization)) return "whole";
      type = snap.type;
      at += sizeOf<Snap>();
    } else return "whole";
  }
}

function ip(data: DataView, visitor: Visitor, at: number, end: number, depth: number): Outcome {
  if (at + sizeOf<IpStart>() > end) return "cut";
  const { version } = view<IpStart>(data, at);
  if (version === 4) return ipv4(data, visitor, at, end, depth);
  return version === 6 ? ipv6(data, visitor, at, end, depth) : "malformed";
}

function ipv4(data: DataView, visitor: Visitor, at: number, end: number, depth: number): Outcome {
  if (at + sizeOf<Ipv4>() > end) return "cut";
  const header = view<Ipv4>(data, at);
  visitor.ipv4?.(header, at);
  const headerLength = header.headerWords * 4;
  const { totalLength } = header;
  if (headerLength < sizeOf<Ipv4>()) return "malformed";
  // The length keeps Ethernet padding out. It is zero where the network card was left to fill it in.
  if (totalLength !== 0) {
    if (totalLength < headerLength) return "malformed";
    end = Math.min(end, at + totalLength);
  }
  if (at + headerLength > end) return "cut";
  if (header.fragmentOffset !== 0) return "whole";
  return payload(data, visitor, header.protocol, at + headerLength, end, depth);
}

function ipv6(data: DataView, visitor: Visitor, at: number, end: number, depth: number): Outcome {
  if (at + sizeOf<Ipv6>() > end) return "cut";
  const header = view<Ipv6>(data, at);
  if (header.version !== 6) return "malformed";
  visitor.ipv6?.(header, at);
  at += sizeOf<Ipv6>();
  let length: number = header.payloadLength;
  if (length === 0 && header.nextHeader === Protocol.HopByHop && at + sizeOf<Jumbo>() <= end) {
    const jumbo = view<Jumbo>(data, at);
    if (jumbo.option === JUMBO_OPTION) length = jumbo.payloadLength;
  }
  return payload(data, visitor, header.nextHeader, at, Math.min(end, at + length), depth);
}

function payload(
  data: DataView,
  visitor: Visitor,
  protocol: number,
  at: number,
  end: number,
  depth: number,
): Outcome {
  if (protocol === Protocol.Tcp) {
    if (at + sizeOf<Tcp>() > end) {
      if (at + sizeOf<Ports>() <= end) visitor.tcpPorts?.(view<Ports>(data, at), at);
      return "cut";
    }
    const tcp = view<Tcp>(data, at);
    visitor.tcp?.(tcp, at);
    return tcp.headerWords * 4 < sizeOf<Tcp>() ? "malformed" : "whole";
  }
  if (protocol === Protocol.Udp) {
    if (at + sizeOf<Udp>() > end) return "cut";
    visitor.udp?.(view<Udp>(data, at), at);
    return "whole";
  }
  return depth < DEEPEST ? wrapper(data, visitor, protocol, at, end, depth + 1) : "malformed";
}

/** The headers that lead to more headers: extensions, tunnels, and errors that quote a packet. */
function wrapper(
  data: DataView,
  visitor: Visitor,
  protocol: number,
  at: number,
  end: number,
  depth: number,
): Outcome {
  switch (protocol) {
    case Protocol.HopByHop:
    case Protocol.Routing:
    case Protocol.DestinationOptions:
    case Protocol.Authentication: {
      if (at + sizeOf<Extension>() > end) return "cut";
      const { nextHeader, length } = view<Extension>(data, at);
      const next = at + 8 + length * (protocol === Protocol.Authentication ? 4 : 8);
      return next > end ? "cut" : payload(data, visitor, nextHeader, next, end, depth);
    }
    case Protocol.Fragment: {
      if (at + sizeOf<Fragment>() > end) return "cut";
      const fragment = view<Fragment>(data, at);
      visitor.fragment?.(fragment, at);
      if (fragment.fragmentOffset !== 0) return "whole";
      return payload(data, visitor, fragment.nextHeader, at + sizeOf<Fragment>(), end, depth);
    }
    case Protocol.Ipv4:
      return ip(data, visitor, at, end, depth);
    case Protocol.Ipv6:
      return ipv6(data, visitor, at, end, depth);
    case Protocol.Icmp:
    case Protocol.Icmpv6: {
      if (at + sizeOf<Icmp>() > end) return "cut";
      const icmp = view<Icmp>(data, at);
      if (protocol === Protocol.Icmp) visitor.icmp?.(icmp, at);
      else visitor.icmpv6?.(icmp, at);
      const { type } = icmp;
      const isError =
        protocol === Protocol.Icmp ? ICMP_ERRORS.includes(type) : type >= 1 && type <= LAST_ICMPV6_ERROR;
      // A quote is only the start of a packet, so it is no fault that it ends early.
      if (isError) ip(data, visitor, at + sizeOf<Icmp>(), end, depth);
      return "whole";
    }
    default:
      return "whole";
  }
}
