// A frame's headers, field by field. No offset is written here: they all come from `Layout.fields`.
import { bytesOf, layout, type FieldInfo, type Layout, type List, type u16 } from "nocopy";
import { ipv4Address, ipv6Address, macAddress } from "../pcap/addresses.js";
import { dissect } from "../pcap/dissect.js";
import type { Ethernet, Vlan } from "../pcap/ethernet.js";
import type { Fragment, Ipv4, Ipv6 } from "../pcap/ip.js";
import type { IcmpHeader, Tcp, Udp } from "../pcap/transport.js";

/** Bytes of the frame, from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Field extends Span {
  readonly name: string;
  readonly type: string;
  readonly value: string;
  /** For a bit field, its bits among those of its bytes: `.... 0101`. */
  readonly pattern: string;
}

export interface Layer extends Span {
  readonly name: string;
  readonly fields: readonly Field[];
}

function show(value: unknown, { kind, size }: FieldInfo): string {
  if (value instanceof Uint8Array) return size === 4 ? ipv4Address(value) : macAddress(value);
  if (kind === "list") return ipv6Address(value as List<u16, 8>);
  return typeof value === "number" && value > 9 ? `${value} (0x${value.toString(16)})` : String(value);
}

function fieldOf(info: FieldInfo, value: unknown, at: number): Field {
  const { name, type, bits } = info;
  const start = at + info.offset!;
  const field = { name, type, value: show(value, info), pattern: "", start, end: start + info.size! };
  if (!bits) return field;

  // Network headers hand out their bits from the top of the first byte.
  const [first, last] = [bits.position >> 3, (bits.position + bits.width - 1) >> 3];
  const digits = ".".repeat(bits.position % 8) + Number(value).toString(2).padStart(bits.width, "0");
  const pattern = digits.padEnd((last - first + 1) * 8, ".").replace(/.{4}(?!$)/g, "$& ");
  return { ...field, pattern, start: start + first, end: start + last + 1 };
}

export function layersOf(frame: Uint8Array): Layer[] {
  const layers: Layer[] = [];
  const add =
    <T extends object>(name: string, headerLayout: Layout<T>) =>
    (header: T): void => {
      const at = bytesOf(header).byteOffset - frame.byteOffset;
      // A header is the fields of fixed size. Its options and its payload follow them.
      const fields = headerLayout.fields
        .filter(({ size }) => size !== undefined)
        .map((info) => fieldOf(info, header[info.name as keyof T], at));
      layers.push({ name, fields, start: at, end: fields.at(-1)!.end });
    };
  dissect(frame, {
    ethernet: add("Ethernet", layout<Ethernet>()),
    vlan: add("VLAN", layout<Vlan>()),
    serviceVlan: add("Service VLAN", layout<Vlan>()),
    ipv4: add("IPv4", layout<Ipv4>()),
    ipv6: add("IPv6", layout<Ipv6>()),
    fragment: add("IPv6 fragment", layout<Fragment>()),
    icmp: add("ICMP", layout<IcmpHeader>()),
    icmpv6: add("ICMPv6", layout<IcmpHeader>()),
    tcp: add("TCP", layout<Tcp>()),
    udp: add("UDP", layout<Udp>()),
  });
  return layers;
}
