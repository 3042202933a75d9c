// One line per packet, as "tshark -T fields -E occurrence=f" prints these columns. Unlike tshark, it leaves a
// layer empty if its fixed header is cut, does not look inside MPLS, PPPoE, GRE or tunnels over UDP,
// and gives no line or number to a pcapng block that holds no packet.
import { bytesOf, restOf } from "nocopy";
import { ipv4Address, ipv6Address, macAddress } from "./addresses.js";
import type { Packet } from "./capture.js";
import { dissect, FEWEST_WORDS, type Visitor } from "./dissect.js";
import { isEtherType, type Ethernet, type Vlan } from "./ethernet.js";
import type { Ipv4, Ipv6 } from "./ip.js";
import { finalDestination } from "./source-route.js";
import { epochTime } from "./time.js";
import type { Ports, Tcp, Udp } from "./transport.js";

const COLUMNS = {
  frame: ["number", "time_epoch", "cap_len", "len"],
  eth: ["src", "dst", "type"],
  vlan: ["id"],
  ip: ["hdr_len", "len", "id", "flags.df", "flags.mf", "frag_offset", "ttl", "proto", "src", "dst"],
  ipv6: ["flow", "plen", "nxt", "src", "dst"],
  tcp: ["srcport", "dstport", "seq_raw", "ack_raw", "hdr_len", "flags", "window_size_value"],
  udp: ["srcport", "dstport", "length"],
};

type Layer = keyof typeof COLUMNS;

const NAMES = Object.entries(COLUMNS).flatMap(([layer, names]) => names.map((name) => `${layer}.${name}`));
const FIRST_COLUMN = Object.fromEntries(
  Object.entries(COLUMNS).map(([layer, [first]]) => [layer, NAMES.indexOf(`${layer}.${first}`)]),
);

export const TSV_HEADER = NAMES.join("\t");

function hex(value: number, digits: number): string {
  return `0x${value.toString(16).padStart(digits, "0")}`;
}

class Row implements Visitor {
  private readonly cells: (string | number | undefined)[] = new Array<undefined>(NAMES.length);
  /** Set once the headers to come are those that an error quotes, which tshark shows differently. */
  private quotedBy: "icmp" | "icmpv6" | undefined;

  constructor(private readonly packet: Packet) {
    const { number, time, frame, length } = packet;
    this.put("frame", number, epochTime(time), frame.byteLength, length);
  }

  /** Where a layer comes twice, as in a tunnel, the outer one counts. */
  private put(layer: Layer, ...values: (string | number | undefined)[]): void {
    const first = FIRST_COLUMN[layer];
    for (let i = 0; i < values.length; i++) this.cells[first + i] ??= values[i];
  }

  /** The bytes that were sent from this header on, captured or not. */
  private lengthFrom(header: Ipv4): number {
    const { length, frame } = this.packet;
    return bytesOf(header).length + restOf(header).length + Math.max(length - frame.length, 0);
  }

  ethernet({ source, destination, type }: Ethernet): void {
    // tshark shows 0 as a type too.
    const isType = isEtherType(type) || !type;
    this.put("eth", macAddress(source), macAddress(destination), isType ? hex(type, 4) : undefined);
  }

  vlan(tag: Vlan): void {
    this.put("vlan", tag.id);
  }

  ipv4(ip: Ipv4): void {
    const headerLength = ip.headerWords * 4;
    if (ip.headerWords < FEWEST_WORDS) return this.put("ip", headerLength);
    const length = ip.totalLength || this.lengthFrom(ip);
    if (length < headerLength) return this.put("ip", headerLength, length);
    const destination = finalDestination(ip);
    this.put(
      "ip",
      headerLength,
      length,
      hex(ip.id, 4),
      Number(ip.dontFragment),
      Number(ip.moreFragments),
      ip.fragmentOffset,
      ip.ttl,
      ip.protocol,
      ipv4Address(ip.source),
      destination && ipv4Address(destination),
    );
  }

  ipv6(ip: Ipv6): void {
    this.put(
      "ipv6",
      hex(ip.flowLabel, 6),
      ip.payloadLength,
      ip.nextHeader,
      ipv6Address(ip.source),
      ipv6Address(ip.destination),
    );
  }

  icmp(): void {
    this.quotedBy = "icmp";
  }

  icmpv6(): void {
    this.quotedBy = "icmpv6";
  }

  tcp(tcp: Tcp): void {
    const { sourcePort, destinationPort } = tcp;
    const sequence = this.quotedBy === "icmp" ? undefined : tcp.sequence;
    const headerLength = tcp.headerWords * 4;
    if (tcp.headerWords < FEWEST_WORDS)
      this.put("tcp", sourcePort, destinationPort, sequence, undefined, headerLength);
    else
      this.put(
        "tcp",
        sourcePort,
        destinationPort,
        sequence,
        tcp.acknowledgment,
        headerLength,
        hex(tcp.flags, 4),
        tcp.window,
      );
  }

  tcpPorts({ sourcePort, destinationPort }: Ports): void {
    if (this.quotedBy) this.put("tcp", sourcePort, destinationPort);
  }

  udp(udp: Udp): void {
    this.put("udp", udp.sourcePort, udp.destinationPort, udp.length);
  }

  toString(): string {
    return this.cells.join("\t");
  }
}

export function tsvLine(packet: Packet): string {
  const row = new Row(packet);
  dissect(packet.frame, row);
  return row.toString();
}
