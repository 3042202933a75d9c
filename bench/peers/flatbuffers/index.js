// FlatBuffers structs, which are little-endian and check no bounds. One accessor object is reused, as
// generated code does for a vector of structs when it is given one.
import { Builder, ByteBuffer } from "flatbuffers";
import { total, Wide } from "../../build/wide-flatbuffers.js";
import { WIDE_SIZE } from "../../workloads/wide.js";
import { Flow } from "./generated.js";

const weigh = (flow) => flow.sport() - flow.dport() + flow.ttl() + flow.length() + flow.source();

export function scan({ bytes }) {
  const buffer = new ByteBuffer(bytes);
  const flow = new Flow();
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) sum = (sum + weigh(flow.__init(at, buffer))) | 0;
  return sum;
}

export function perPacket({ packets }) {
  const flow = new Flow();
  let sum = 0;
  for (let i = 0; i < packets.length; i++)
    sum = (sum + weigh(flow.__init(0, new ByteBuffer(packets[i])))) | 0;
  return sum;
}

export function wide({ bytes }) {
  const buffer = new ByteBuffer(bytes);
  const record = new Wide();
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += WIDE_SIZE)
    sum = (sum + total(record.__init(at, buffer))) | 0;
  return sum;
}

export function write({ bytes, ports, ttls }) {
  const buffer = new ByteBuffer(bytes);
  const flow = new Flow();
  for (let i = 0, at = 0, end = bytes.length; at < end; i++, at += 20) {
    flow.__init(at, buffer);
    const port = ports[i];
    flow.mutate_sport(port);
    flow.mutate_dport(port + 1);
    flow.mutate_ttl(ttls[i]);
    flow.mutate_length(port + 2);
    flow.mutate_source(port * 3);
  }
  return bytes;
}

export function decode({ bytes, ring }) {
  const buffer = new ByteBuffer(bytes);
  const flow = new Flow();
  for (let i = 0, at = 0, end = bytes.byteLength; at < end; i++, at += 20)
    ring[i & 255] = flow.__init(at, buffer).unpack();
  return ring;
}

export function decodePackets({ packets, ring }) {
  const flow = new Flow();
  for (let i = 0; i < packets.length; i++)
    ring[i & 255] = flow.__init(0, new ByteBuffer(packets[i])).unpack();
  return ring;
}

const builder = new Builder(1 << 18);

export function encode({ flows }) {
  builder.clear();
  // A builder fills its buffer from the end.
  for (let i = flows.length - 1; i >= 0; i--) {
    const { time, sport, dport, protocol, ttl, length, source, target } = flows[i];
    Flow.createFlow(builder, time, sport, dport, protocol, ttl, length, source, target);
  }
  return builder.dataBuffer().bytes().subarray(-builder.offset());
}
