// structurae's views extend DataView, and are little-endian.
import { View } from "structurae";
import { total } from "../build/wide-structurae.js";
import { FLOW_FIELDS } from "../workloads/flows.js";
import { WIDE_FIELDS, WIDE_SIZE } from "../workloads/wide.js";

const protocol = new View();
const viewOf = ($id, fields) =>
  protocol.create({
    $id,
    type: "object",
    properties: Object.fromEntries(
      fields.map(({ name, bits }) => [name, { type: "integer", btype: `uint${bits}` }]),
    ),
  });

const Flow = viewOf("Flow", FLOW_FIELDS);
const Wide = viewOf("Wide", WIDE_FIELDS);

const weigh = (flow) =>
  flow.get("sport") - flow.get("dport") + flow.get("ttl") + flow.get("length") + flow.get("source");
const open = (packet) => new Flow(packet.buffer, packet.byteOffset, packet.length);

export function scan({ bytes }) {
  const { buffer, byteOffset } = bytes;
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20)
    sum = (sum + weigh(new Flow(buffer, byteOffset + at, 20))) | 0;
  return sum;
}

export function perPacket({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) sum = (sum + weigh(open(packets[i]))) | 0;
  return sum;
}

export function wide({ bytes }) {
  const { buffer, byteOffset } = bytes;
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += WIDE_SIZE)
    sum = (sum + total(new Wide(buffer, byteOffset + at, WIDE_SIZE))) | 0;
  return sum;
}

export function write({ bytes, ports, ttls }) {
  const { buffer, byteOffset } = bytes;
  for (let i = 0, at = 0, end = bytes.length; at < end; i++, at += 20) {
    const flow = new Flow(buffer, byteOffset + at, 20);
    const port = ports[i];
    flow.set("sport", port);
    flow.set("dport", port + 1);
    flow.set("ttl", ttls[i]);
    flow.set("length", port + 2);
    flow.set("source", port * 3);
  }
  return bytes;
}

export function decode({ data, ring }) {
  for (let i = 0, at = 0, end = data.byteLength; at < end; i++, at += 20)
    ring[i & 255] = Flow.decode(data, at);
  return ring;
}

export function decodePackets({ packets, ring }) {
  for (let i = 0; i < packets.length; i++) ring[i & 255] = open(packets[i]).toJSON();
  return ring;
}

// The last argument skips zeroing the record first.
export function encode({ bytes, data, flows }) {
  for (let i = 0; i < flows.length; i++) Flow.encode(flows[i], data, i * 20, 20, true);
  return bytes;
}
