// binary-parser copies into objects, and cannot write.
import { Parser } from "binary-parser";
import { total } from "../build/wide-properties.js";
import { WIDE_FIELDS } from "../workloads/wide.js";
import { isLittle, weigh } from "./shared.js";

const Flow = new Parser()
  .endianness(isLittle ? "little" : "big")
  .uint32("time")
  .uint16("sport")
  .uint16("dport")
  .uint8("protocol")
  .uint8("ttl")
  .uint16("length")
  .uint32("source")
  .uint32("target");
const Wide = WIDE_FIELDS.reduce(
  (parser, { name, bits }) => parser[`uint${bits}`](name),
  new Parser().endianness("little"),
);

// One parser for the whole array makes one DataView, not one for each record.
const arrayOf = (type) => new Parser().array("items", { type, readUntil: "eof" });
const Flows = arrayOf(Flow);
const Wides = arrayOf(Wide);

export function scan({ bytes }) {
  let sum = 0;
  for (const flow of Flows.parse(bytes).items) sum = (sum + weigh(flow)) | 0;
  return sum;
}

export function perPacket({ packets }) {
  let sum = 0;
  for (let i = 0; i < packets.length; i++) sum = (sum + weigh(Flow.parse(packets[i]))) | 0;
  return sum;
}

export function wide({ bytes }) {
  let sum = 0;
  for (const record of Wides.parse(bytes).items) sum = (sum + total(record)) | 0;
  return sum;
}

export function decode({ bytes, ring }) {
  const { items } = Flows.parse(bytes);
  for (let i = 0; i < items.length; i++) ring[i & 255] = items[i];
  return ring;
}

export function decodePackets({ packets, ring }) {
  for (let i = 0; i < packets.length; i++) ring[i & 255] = Flow.parse(packets[i]);
  return ring;
}
