// A small capture to look at: a DNS query, the start of a connection, and a time request on a VLAN.
// Checksums are left at zero, as they are in captures taken before the network card fills them in.
import { encode, type Bytes, type Input, type List, type NoCopy, type Str, type u8, type u16 } from "nocopy";
import { ETHERNET } from "./capture.js";
import { EtherType, type Ethernet, type Vlan } from "./ethernet.js";
import { Protocol, type Ipv4, type Ipv6 } from "./ip.js";
import { MICROSECOND_MAGIC, type FileHeader, type PcapFile } from "./pcap.js";
import type { Tcp } from "./transport.js";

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

// A length with `min` in its formula is not filled in, so those of IP are worked out here.
const HEADER_BYTES = { ipv4: 20, tcp: 20, udp: 8 };

function datagram(
  sourcePort: number,
  destinationPort: number,
  data: Uint8Array,
): Input<Ipv4> & { version: 4 } {
  const length = HEADER_BYTES.udp + data.length;
  return {
    version: 4,
    headerWords: 5,
    dscp: 0,
    ecn: 0,
    totalLength: HEADER_BYTES.ipv4 + length,
    id: 0,
    reserved: false,
    dontFragment: true,
    moreFragments: false,
    fragmentOffset: 0,
    ttl: 64,
    protocol: Protocol.Udp,
    checksum: 0,
    source: CLIENT.ipv4,
    destination: SERVER.ipv4,
    options: [],
    payload: { case: Protocol.Udp, value: { sourcePort, destinationPort, length, checksum: 0, data } },
    trailer: [],
  };
}

function segment(
  from: Host,
  to: Host,
  flags: number,
  sequence: number,
  acknowledgment: number,
): Input<Ethernet> {
  const [sourcePort, destinationPort] = from === CLIENT ? [49152, 443] : [443, 49152];
  const tcp: Input<Tcp> = {
    sourcePort,
    destinationPort,
    sequence,
    acknowledgment,
    headerWords: 5,
    flags,
    window: 65535,
    checksum: 0,
    urgentPointer: 0,
    options: [],
    data: [],
  };
  const ipv6: Input<Ipv6> = {
    trafficClass: 0,
    flowLabel: 0,
    payloadLength: HEADER_BYTES.tcp,
    nextHeader: Protocol.Tcp,
    hopLimit: 64,
    source: from.ipv6,
    destination: to.ipv6,
    payload: { case: Protocol.Tcp, value: { case: "true", value: tcp } },
    trailer: [],
  };
  return ethernet(from, to, { case: EtherType.Ipv6, value: ipv6 });
}

type Payload = Exclude<Input<Ethernet>["payload"], { case: "default" }>;

function ethernet(from: Host, to: Host, payload: Payload): Input<Ethernet> {
  return { destination: to.mac, source: from.mac, type: payload.case, payload };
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
  const timeRequest = datagram(50122, 123, new Uint8Array(48).fill(0x23, 0, 1));
  const tagged: Input<Vlan> = {
    priority: 0,
    dropEligible: false,
    id: 42,
    type: EtherType.Ipv4,
    payload: { case: EtherType.Ipv4, value: timeRequest },
  };
  const frames = [
    ethernet(CLIENT, SERVER, { case: EtherType.Ipv4, value: datagram(50121, 53, query) }),
    segment(CLIENT, SERVER, SYN, 1000, 0),
    segment(SERVER, CLIENT, SYN | ACK, 7000, 1001),
    segment(CLIENT, SERVER, ACK, 1001, 7001),
    ethernet(CLIENT, SERVER, { case: EtherType.Vlan, value: tagged }),
  ].map((frame) => encode<Ethernet>(frame));

  const header: Input<FileHeader> = {
    magic: MICROSECOND_MAGIC,
    majorVersion: 2,
    minorVersion: 4,
    timeZone: 0,
    accuracy: 0,
    snapLength: 65535,
    linkType: ETHERNET,
  };
  const records = frames.map((frame, i) => ({
    seconds: 1_700_000_000,
    fraction: i * 12_500,
    originalLength: frame.length,
    frame,
  }));
  return encode<PcapFile<Bytes>>({ header, records }, "little");
}
