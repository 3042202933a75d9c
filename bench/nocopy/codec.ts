import { decode, encodeInto, sizeOf, type Plain } from "nocopy";
import type { Flow } from "./flow.js";

interface Input {
  bytes: Uint8Array;
  data: DataView;
  packets: Buffer[];
  flows: Plain<Flow>[];
  ring: Plain<Flow>[];
}

export function decodeAll({ data, ring }: Input): Plain<Flow>[] {
  for (let i = 0, at = 0, end = data.byteLength; at < end; i++, at += sizeOf<Flow>()) {
    ring[i & 255] = decode<Flow>(data, at);
  }
  return ring;
}

export function decodePackets({ packets, ring }: Input): Plain<Flow>[] {
  for (let i = 0; i < packets.length; i++) ring[i & 255] = decode<Flow>(packets[i]);
  return ring;
}

export function encodeAll({ bytes, data, flows }: Input): Uint8Array {
  for (let i = 0; i < flows.length; i++) encodeInto<Flow>(flows[i], data, i * sizeOf<Flow>());
  return bytes;
}
