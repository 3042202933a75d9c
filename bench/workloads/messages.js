// The log entries of nocopy/messages.ts: two short texts and a list. One text in sixteen is not ASCII.
import { checksum, randomIntegers } from "./numbers.js";

const MESSAGES = 4000;
const TEXTS = ["", "up", "retrying", "cache miss", "connection reset", "request took too long to answer"];

function messages() {
  const next = randomIntegers();
  return Array.from({ length: MESSAGES }, (_, sequence) => ({
    sequence,
    host: `edge-${next(14)}`,
    level: next(3),
    delays: Array.from({ length: 2 + next(3) }, () => next(16)),
    text: next(4) === 0 ? "délai dépassé" : TEXTS[next(8) % TEXTS.length],
    time: next(24) / 8,
  }));
}

function bytesOf({ sequence, host, level, delays, text, time }) {
  const bytes = Buffer.alloc(128);
  let at = bytes.writeUInt32BE(sequence);
  at = bytes.writeUInt8(Buffer.byteLength(host), at);
  at += bytes.write(host, at);
  at = bytes.writeUInt8(level, at);
  at = bytes.writeUInt8(delays.length, at);
  for (const delay of delays) at = bytes.writeUInt16BE(delay, at);
  at = bytes.writeUInt16BE(Buffer.byteLength(text), at);
  at += bytes.write(text, at);
  return bytes.subarray(0, bytes.writeDoubleBE(time, at));
}

const allBytesOf = (messages) => Buffer.concat(messages.map(bytesOf));

export const messageBytes = () => ({ count: MESSAGES, input: { bytes: allBytesOf(messages()) } });

export const messageDecoding = () => ({
  ...messageBytes(),
  answer: (decoded) => checksum(allBytesOf(decoded)),
});

export function messageEncoding() {
  const entries = messages();
  const bytes = Buffer.alloc(allBytesOf(entries).length);
  return { count: MESSAGES, input: { bytes, entries }, answer: checksum };
}
