import { decode, encodeInto, layout, list } from "nocopy";
import type { f64, List, NoCopy, Plain, Str, u8, u16, u32 } from "nocopy";
import { Cursor } from "nocopy/io";

interface LogEntry extends NoCopy<"big"> {
  sequence: u32;
  host: Str<u8>;
  level: u8;
  delayCount: u8;
  delays: List<u16, "delayCount">;
  text: Str<u16>;
  time: f64;
}

interface Input {
  bytes: Uint8Array;
  entries: Omit<Plain<LogEntry>, "delayCount">[];
}

const entryLayout = layout<LogEntry>();

export function scan({ bytes }: Input): number {
  let sum = 0;
  for (const entry of list<LogEntry>(bytes))
    sum += entry.sequence + entry.level + entry.delays[1] + entry.time;
  return sum;
}

export function scanWithCursor({ bytes }: Input): number {
  let sum = 0;
  for (const cursor = new Cursor(bytes); cursor.remaining > 0;) {
    const entry = cursor.read(entryLayout);
    sum += entry.sequence + entry.level + entry.delays[1] + entry.time;
  }
  return sum;
}

export function decodeAll({ bytes }: Input): Plain<LogEntry>[] {
  return decode<List<LogEntry>>(bytes);
}

export function encodeAll({ bytes, entries }: Input): Uint8Array {
  let at = 0;
  for (const entry of entries) at += encodeInto<LogEntry>(entry, bytes, at);
  return bytes;
}
