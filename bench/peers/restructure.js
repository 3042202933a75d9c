// restructure decodes to objects and encodes from them. It cannot change single fields in place.
import * as r from "restructure";
import { total } from "../build/wide-properties.js";
import { FLOW_FIELDS } from "../workloads/flows.js";
import { WIDE_FIELDS, WIDE_SIZE } from "../workloads/wide.js";
import { isLittle, weigh } from "./shared.js";

const typeOf = (bits) => r[`uint${bits}${isLittle && bits > 8 ? "le" : ""}`];
const structOf = (fields) =>
  new r.Struct(Object.fromEntries(fields.map(({ name, bits }) => [name, typeOf(bits)])));

const Flow = structOf(FLOW_FIELDS);
const Wide = structOf(WIDE_FIELDS);

export function scan({ bytes }) {
  const stream = new r.DecodeStream(bytes);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 20) sum = (sum + weigh(Flow.decode(stream))) | 0;
  return sum;
}

export function perPacket({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) sum = (sum + weigh(Flow.fromBuffer(packets[i]))) | 0;
  return sum;
}

export function wide({ bytes }) {
  const stream = new r.DecodeStream(bytes);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += WIDE_SIZE)
    sum = (sum + total(Wide.decode(stream))) | 0;
  return sum;
}

export function decode({ bytes, ring }) {
  const stream = new r.DecodeStream(bytes);
  for (let i = 0, at = 0, end = bytes.byteLength; at < end; i++, at += 20)
    ring[i & 255] = Flow.decode(stream);
  return ring;
}

export function decodePackets({ packets, ring }) {
  for (let i = 0; i < packets.length; i++) ring[i & 255] = Flow.fromBuffer(packets[i]);
  return ring;
}

export function encode({ bytes, flows }) {
  const stream = new r.EncodeStream(bytes);
  for (let i = 0; i < flows.length; i++) Flow.encode(stream, flows[i]);
  return bytes;
}
