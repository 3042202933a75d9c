// A packet in words, for people.
import { ipv4Address, ipv6Address, macAddress } from "./addresses.js";
import type { Packet } from "./capture.js";
import { dissect } from "./dissect.js";
import { EtherType, isEtherType } from "./ethernet.js";
import { Protocol } from "./ip.js";
import { utcTime } from "./time.js";

export interface Description {
  source: string;
  destination: string;
  protocol: string;
  details: string;
}

const TCP_FLAGS = ["FIN", "SYN", "RST", "PSH", "ACK", "URG", "ECE", "CWR"];

function etherTypeName(type: EtherType): string {
  if (!isEtherType(type)) return "802.3";
  return type === EtherType.Arp ? "ARP" : `0x${type.toString(16).padStart(4, "0")}`;
}

export function describe({ frame, length }: Packet): Description {
  let [source, destination, protocol] = ["", "", ""];
  const details: string[] = [];
  // What follows an ICMP header is a quote of some other packet.
  let isDone = false;

  const network = (name: string, from: string, to: string): void => {
    if (!isDone) [protocol, source, destination] = [name, from, to];
  };
  const transport = (name: string, text: string): void => {
    if (isDone) return;
    [protocol, isDone] = [name, true];
    details.unshift(text);
  };
  const fragment = (offset: number): void => {
    if (!isDone) details.push(`fragment at ${offset * 8}`);
  };

  const outcome = dissect(frame, {
    ethernet: (eth) => network(etherTypeName(eth.type), macAddress(eth.source), macAddress(eth.destination)),
    vlan({ id, type }) {
      protocol = etherTypeName(type);
      details.push(`VLAN ${id}`);
    },
    serviceVlan({ id, type }) {
      protocol = etherTypeName(type);
      details.push(`service VLAN ${id}`);
    },
    ipv4(ip) {
      network(
        ip.protocol === Protocol.Igmp ? "IGMP" : "IPv4",
        ipv4Address(ip.source),
        ipv4Address(ip.destination),
      );
      if (ip.moreFragments || ip.fragmentOffset > 0) fragment(ip.fragmentOffset);
    },
    ipv6: (ip) => network("IPv6", ipv6Address(ip.source), ipv6Address(ip.destination)),
    fragment: (header) => fragment(header.fragmentOffset),
    icmp: ({ type, code }) => transport("ICMP", `type ${type}, code ${code}`),
    icmpv6: ({ type, code }) => transport("ICMPv6", `type ${type}, code ${code}`),
    tcp(tcp) {
      const flags = TCP_FLAGS.filter((_, bit) => tcp.flags & (1 << bit)).join(" ");
      transport("TCP", `${tcp.sourcePort} > ${tcp.destinationPort} [${flags}] seq ${tcp.sequence}`);
    },
    udp: (udp) => transport("UDP", `${udp.sourcePort} > ${udp.destinationPort}`),
  });

  if (outcome !== "whole") details.push(outcome === "cut" ? "cut inside a header" : "malformed header");
  if (frame.byteLength < length) details.push(`${frame.byteLength} bytes captured`);
  return { source, destination, protocol, details: details.join(", ") };
}

function line(
  number: string,
  time: string,
  length: string,
  { source, destination, protocol, details }: Description,
): string {
  const cells = [
    number.padStart(5),
    time.padEnd(26),
    source.padEnd(17),
    destination.padEnd(17),
    protocol.padEnd(8),
    length.padStart(5),
    details,
  ];
  return cells.join("  ").trimEnd();
}

export const SUMMARY_HEADER = line("No.", "Time (UTC)", "Bytes", {
  source: "Source",
  destination: "Destination",
  protocol: "Protocol",
  details: "Details",
});

export function summaryLine(packet: Packet): string {
  return line(String(packet.number), utcTime(packet.time), String(packet.length), describe(packet));
}
