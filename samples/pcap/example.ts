// A small capture to look at: a DNS query, the start of a connection, and a time request on a VLAN.
// Checksums are left at zero, as they are in captures taken before the network card fills them in.
import { encode, sizeOf, type List, type NoCopy, type Str, type u8, type u16 } from "nocopy";
import { ETHERNET, MICROSECOND_MAGIC, type FileHeader, type PacketRecord } from "./capture.js";
import {
  EtherType,
  Protocol,
  type Ethernet,
  type Ipv4,
  type Ipv6,
  type Tcp,
  type Udp,
  type Vlan,
} from "./headers.js";

interface DnsQuery extends NoCopy<"big"> {
  id: u16;
  flags: u16;
  counts: List<u16, 4>;
  /** "example", "com" and the empty root. */
  labels: List<Str<u8>, 3>;
  type: u16;
  class: u16;
}

const CLIENT = { mac: [2, 0, 0, 0, 0, 1], ipv4: [192, 0, 2, 10], ipv6: [0x2001, 0xdb8, 0, 0, 0, 0, 0, 0x10] };
const SERVER = { mac: [2, 0, 0, 0, 0, 2], ipv4: [198, 51, 100, 7], ipv6: [0x2001, 0xdb8, 0, 1, 0, 0, 0, 7] };
type Host = typeof CLIENT;

const SYN = 0x02;
const ACK = 0x10;

function join(...parts: Uint8Array[]): Uint8Array {
  return Uint8Array.from(parts.flatMap((part) => [...part]));
}

function ethernet(from: Host, to: Host, type: number, payload: Uint8Array): Uint8Array {
  return join(encode<Ethernet>({ destination: to.mac, source: from.mac, type }), payload);
}

function vlan(id: number, type: number, payload: Uint8Array): Uint8Array {
  return join(encode<Vlan>({ priority: 0, dropEligible: false, id, type }), payload);
}

function ipv4(from: Host, to: Host, protocol: number, payload: Uint8Array): Uint8Array {
  const header = encode<Ipv4>({
    version: 4,
    headerWords: 5,
    dscp: 0,
    ecn: 0,
    totalLength: sizeOf<Ipv4>() + payload.length,
    id: 0,
    reserved: false,
    dontFragment: true,
    moreFragments: false,
    fragmentOffset: 0,
    ttl: 64,
    protocol,
    checksum: 0,
    source: from.ipv4,
    destination: to.ipv4,
  });
  return join(header, payload);
}

function ipv6(from: Host, to: Host, nextHeader: number, payload: Uint8Array): Uint8Array {
  const header = encode<Ipv6>({
    version: 6,
    trafficClass: 0,
    flowLabel: 0,
    payloadLength: payload.length,
    nextHeader,
    hopLimit: 64,
    source: from.ipv6,
    destination: to.ipv6,
  });
  return join(header, payload);
}

function udp(sourcePort: number, destinationPort: number, payload: Uint8Array): Uint8Array {
  const length = sizeOf<Udp>() + payload.length;
  return join(encode<Udp>({ sourcePort, destinationPort, length, checksum: 0 }), payload);
}

function segment(from: Host, to: Host, flags: number, sequence: number, acknowledgment: number): Uint8Array {
  const [sourcePort, destinationPort] = from === CLIENT ? [49152, 443] : [443, 49152];
  const tcp = encode<Tcp>({
    sourcePort,
    destinationPort,
    sequence,
    acknowledgment,
    headerWords: 5,
    flags,
    window: 65535,
    checksum: 0,
    urgentPointer: 0,
  });
  return ethernet(from, to, EtherType.Ipv6, ipv6(from, to, Protocol.Tcp, tcp));
}

export function exampleCapture(): Uint8Array {
  const query = encode<DnsQuery>({
    id: 0x1a2b,
    flags: 0x0100,
    counts: [1, 0, 0, 0],
    labels: ["example", "com", ""],
    type: 28,
    class: 1,
  });
  const timeRequest = join(Uint8Array.of(0x23), new Uint8Array(47));
  const tagged = vlan(42, EtherType.Ipv4, ipv4(CLIENT, SERVER, Protocol.Udp, udp(50122, 123, timeRequest)));
  const frames = [
    ethernet(CLIENT, SERVER, EtherType.Ipv4, ipv4(CLIENT, SERVER, Protocol.Udp, udp(50121, 53, query))),
    segment(CLIENT, SERVER, SYN, 1000, 0),
    segment(SERVER, CLIENT, SYN | ACK, 7000, 1001),
    segment(CLIENT, SERVER, ACK, 1001, 7001),
    ethernet(CLIENT, SERVER, EtherType.Vlan, tagged),
  ];

  const header = encode<FileHeader>(
    {
      magic: MICROSECOND_MAGIC,
      majorVersion: 2,
      minorVersion: 4,
      timeZone: 0,
      accuracy: 0,
      snapLength: 65535,
      linkType: ETHERNET,
    },
    "little",
  );
  const records = frames.map((frame, i) =>
    encode<PacketRecord>(
      { seconds: 1_700_000_000, fraction: i * 12_500, originalLength: frame.length, frame },
      "little",
    ),
  );
  return join(header, ...records);
}
