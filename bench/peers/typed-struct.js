// typed-struct makes an object of accessors over a Buffer, without a copy.
import { Struct } from "typed-struct";
import { total } from "../build/wide-properties.js";
import { FLOW_FIELDS } from "../workloads/flows.js";
import { WIDE_FIELDS, WIDE_SIZE } from "../workloads/wide.js";
import { isLittle, weigh } from "./shared.js";

const order = isLittle ? "LE" : "BE";
const typeOf = (bits) => (bits === 8 ? "UInt8" : `UInt${bits}${order}`);
const compile = (name, fields) =>
  fields.reduce((struct, field) => struct[typeOf(field.bits)](field.name), new Struct(name)).compile();

const Flow = compile("Flow", FLOW_FIELDS);
const Wide = compile("Wide", WIDE_FIELDS);

export function scan({ bytes }) {
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20)
    sum = (sum + weigh(new Flow(bytes.subarray(at, at + 20)))) | 0;
  return sum;
}

export function perPacket({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) sum = (sum + weigh(new Flow(packets[i]))) | 0;
  return sum;
}

export function wide({ bytes }) {
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += WIDE_SIZE)
    sum = (sum + total(new Wide(bytes.subarray(at, at + WIDE_SIZE)))) | 0;
  return sum;
}

export function write({ bytes, ports, ttls }) {
  for (let i = 0, at = 0, end = bytes.length; at < end; i++, at += 20) {
    const flow = new Flow(bytes.subarray(at, at + 20));
    const port = ports[i];
    flow.sport = port;
    flow.dport = port + 1;
    flow.ttl = ttls[i];
    flow.length = port + 2;
    flow.source = port * 3;
  }
  return bytes;
}

export function decode({ bytes, ring }) {
  for (let i = 0, at = 0, end = bytes.byteLength; at < end; i++, at += 20)
    ring[i & 255] = new Flow(bytes.subarray(at, at + 20)).toJSON();
  return ring;
}

export function decodePackets({ packets, ring }) {
  for (let i = 0; i < packets.length; i++) ring[i & 255] = new Flow(packets[i]).toJSON();
  return ring;
}

export function encode({ bytes, flows }) {
  for (let i = 0; i < flows.length; i++)
    Object.assign(new Flow(bytes.subarray(i * 20, i * 20 + 20)), flows[i]);
  return bytes;
}
