// @solana/buffer-layout decodes to objects and encodes from them, at any offset of a Buffer.
import { struct, u8, u16, u16be, u32, u32be } from "@solana/buffer-layout";
import { total } from "../build/wide-properties.js";
import { FLOW_FIELDS } from "../workloads/flows.js";
import { WIDE_FIELDS, WIDE_SIZE } from "../workloads/wide.js";
import { isLittle, weigh } from "./shared.js";

const types = isLittle ? { 8: u8, 16: u16, 32: u32 } : { 8: u8, 16: u16be, 32: u32be };
const structOf = (fields) => struct(fields.map(({ name, bits }) => types[bits](name)));

const Flow = structOf(FLOW_FIELDS);
const Wide = structOf(WIDE_FIELDS);
const [sport, dport, ttl, length, source] = ["sport", "dport", "ttl", "length", "source"].map((name) =>
  Flow.layoutFor(name),
);

export function scan({ bytes }) {
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) sum = (sum + weigh(Flow.decode(bytes, at))) | 0;
  return sum;
}

export function perPacket({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) sum = (sum + weigh(Flow.decode(packets[i]))) | 0;
  return sum;
}

export function wide({ bytes }) {
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += WIDE_SIZE)
    sum = (sum + total(Wide.decode(bytes, at))) | 0;
  return sum;
}

export function write({ bytes, ports, ttls }) {
  for (let i = 0, at = 0, end = bytes.length; at < end; i++, at += 20) {
    const port = ports[i];
    sport.encode(port, bytes, at + 4);
    dport.encode(port + 1, bytes, at + 6);
    ttl.encode(ttls[i], bytes, at + 9);
    length.encode(port + 2, bytes, at + 10);
    source.encode(port * 3, bytes, at + 12);
  }
  return bytes;
}

export function decode({ bytes, ring }) {
  for (let i = 0, at = 0, end = bytes.byteLength; at < end; i++, at += 20)
    ring[i & 255] = Flow.decode(bytes, at);
  return ring;
}

export function decodePackets({ packets, ring }) {
  for (let i = 0; i < packets.length; i++) ring[i & 255] = Flow.decode(packets[i]);
  return ring;
}

export function encode({ bytes, flows }) {
  for (let i = 0; i < flows.length; i++) Flow.encode(flows[i], bytes, i * 20);
  return bytes;
}
