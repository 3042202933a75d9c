// The twin of nocopy/messages.ts. It checks neither the values that it writes nor that text is valid UTF-8.
import { readAscii, readText, writeAscii, writeText } from "./text.js";

export function scan({ bytes }) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = 0;
  for (let at = 0, end = bytes.length; at < end; at += 8) {
    const sequence = data.getUint32(at);
    at += 5 + data.getUint8(at + 4);
    const level = data.getUint8(at);
    const delayCount = data.getUint8(at + 1);
    if (delayCount < 2) throw new RangeError("too few delays");
    const delay = data.getUint16(at + 4);
    at += 2 + delayCount * 2;
    at += 2 + data.getUint16(at);
    sum += sequence + level + delay + data.getFloat64(at);
  }
  return sum;
}

// A process runs one of the two forms, so the engine sees one function for text and inlines it.
function decodeWith(read, bytes) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const entries = [];
  for (let at = 0, end = bytes.length; at < end; at += 8) {
    const sequence = data.getUint32(at);
    const hostLength = data.getUint8(at + 4);
    const host = read(bytes, at + 5, hostLength);
    at += 5 + hostLength;
    const level = data.getUint8(at);
    const delayCount = data.getUint8(at + 1);
    at += 2;
    const delays = new Array(delayCount);
    for (let i = 0; i < delayCount; i++, at += 2) delays[i] = data.getUint16(at);
    const textLength = data.getUint16(at);
    const text = read(bytes, at + 2, textLength);
    at += 2 + textLength;
    entries.push({ sequence, host, level, delayCount, delays, text, time: data.getFloat64(at) });
  }
  return entries;
}

export const decode = ({ bytes }) => decodeWith(readText, bytes);
export const decodeAscii = ({ bytes }) => decodeWith(readAscii, bytes);

function encodeWith(write, bytes, entries) {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let n = 0, at = 0; n < entries.length; n++, at += 8) {
    const { sequence, host, level, delays, text, time } = entries[n];
    data.setUint32(at, sequence);
    const hostLength = write(bytes, at + 5, host);
    data.setUint8(at + 4, hostLength);
    at += 5 + hostLength;
    data.setUint8(at, level);
    data.setUint8(at + 1, delays.length);
    at += 2;
    for (let i = 0; i < delays.length; i++, at += 2) data.setUint16(at, delays[i]);
    const textLength = write(bytes, at + 2, text);
    data.setUint16(at, textLength);
    at += 2 + textLength;
    data.setFloat64(at, time);
  }
  return bytes;
}

export const encode = ({ bytes, entries }) => encodeWith(writeText, bytes, entries);
export const encodeAscii = ({ bytes, entries }) => encodeWith(writeAscii, bytes, entries);
