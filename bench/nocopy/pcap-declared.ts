// The same sums as pcap.ts, by functions of one module over the sample's declarations of the whole file.
import { view } from "nocopy";
import { EtherType, type Ethernet, type Vlan } from "../../samples/pcap/ethernet.js";
import { Protocol, type Ip, type IpPayload } from "../../samples/pcap/ip.js";
import type { PcapFile } from "../../samples/pcap/pcap.js";
import { endianOf } from "./visitor/capture.js";

function sumFrame(frame: Ethernet | Vlan): number {
  const { payload } = frame;
  switch (payload.case) {
    case EtherType.Ipv4:
    case EtherType.Ipv6:
      return sumIp(payload.value);
    case EtherType.Vlan:
    case EtherType.OldServiceVlan:
      return payload.value.id + sumFrame(payload.value);
    case EtherType.ServiceVlan:
      return sumFrame(payload.value);
    default:
      return 0;
  }
}

function sumIp(ip: Ip): number {
  const { payload } = ip;
  if (!payload) throw new Error("Bad packet");
  const own =
    ip.version === 4
      ? ip.totalLength + ip.ttl + (ip.dontFragment ? 1 : 0)
      : ip.payloadLength + ip.hopLimit + ip.flowLabel;
  return (own + sumTransport(payload)) | 0;
}

function sumTransport(payload: IpPayload<string>): number {
  if (payload.case === Protocol.Udp) {
    const { sourcePort, destinationPort, length } = payload.value;
    return sourcePort - destinationPort + length;
  }
  if (payload.case !== Protocol.Tcp) return 0;
  const segment = payload.value;
  if (segment.case === "false" || segment.value.headerWords < 5) throw new Error("Bad packet");
  const tcp = segment.value;
  return (tcp.sourcePort - tcp.destinationPort + tcp.sequence + tcp.flags + tcp.window) | 0;
}

export function parse({ bytes }: { bytes: Uint8Array }): number {
  let total = 0;
  for (const { fraction, frame } of view<PcapFile>(bytes, 0, endianOf(bytes)).records)
    total = (total + fraction + frame.type + sumFrame(frame)) | 0;
  return total;
}
