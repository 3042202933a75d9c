// The capture as one nested binary-parser, which knows only the protocols that the capture holds.
import { Parser } from "binary-parser";
import { weighPacket } from "./shared.js";

const big = () => new Parser().endianness("big");
const Tcp = big()
  .uint16("sourcePort")
  .uint16("destinationPort")
  .uint32("sequence")
  .seek(4)
  .bit4("words")
  .bit12("flags")
  .uint16("window");
const Udp = big().uint16("sourcePort").uint16("destinationPort").uint16("length");
const transport = { tag: "protocol", choices: { 6: Tcp, 17: Udp } };

const Ipv4 = big()
  .bit4("version")
  .bit4("words")
  .seek(1)
  .uint16("length")
  .seek(2)
  .bit1("reserved")
  .bit1("dontFragment")
  .bit14("fragment")
  .uint8("ttl")
  .uint8("protocol")
  .seek(function () {
    return this.words * 4 - 10;
  })
  .choice("transport", transport);
const Ipv6 = big()
  .bit4("version")
  .bit8("trafficClass")
  .bit20("flowLabel")
  .uint16("length")
  .uint8("protocol")
  .uint8("ttl")
  .seek(32)
  .choice("transport", transport);
const network = { 0x0800: Ipv4, 0x86dd: Ipv6, 0x0806: big() };

const Vlan = big()
  .bit4("priority")
  .bit12("id")
  .uint16("type")
  .choice("next", { tag: "type", choices: network });
const Packet = big()
  .seek(4)
  .uint32le("fraction")
  .uint32le("capturedLength")
  .seek(16)
  .uint16("type")
  .choice("next", { tag: "type", choices: { ...network, 0x8100: Vlan } });

export function parseCapture({ bytes }) {
  let sum = 0;
  for (let at = 24; at < bytes.length;) {
    const packet = Packet.parse(bytes.subarray(at));
    sum = (sum + packet.fraction + weighPacket(packet)) | 0;
    at += 16 + packet.capturedLength;
  }
  return sum;
}
