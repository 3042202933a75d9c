// Kaitai Struct copies into objects, and its JavaScript cannot write. runner/kaitai.js generates the parsers.
import { KaitaiStream } from "kaitai-struct";
import events from "../../build/kaitai/InputEvent.cjs";
import entries from "../../build/kaitai/LogEntry.cjs";
import movies from "../../build/kaitai/Movie.cjs";
import packets from "../../build/kaitai/Packet.cjs";
import { weighBoxes, weighEntry, weighEvent, weighPacket } from "../shared.js";

const [{ InputEvent }, { LogEntry }, { Movie }, { Packet }] = [events, entries, movies, packets];

export function scanMessages({ bytes }) {
  let sum = 0;
  for (const stream = new KaitaiStream(bytes); !stream.isEof();) sum += weighEntry(new LogEntry(stream));
  return sum;
}

export function decodeMessages({ bytes }) {
  const decoded = [];
  for (const stream = new KaitaiStream(bytes); !stream.isEof();) decoded.push(new LogEntry(stream));
  return decoded;
}

export function scanEvents({ bytes }) {
  let sum = 0;
  for (const stream = new KaitaiStream(bytes); !stream.isEof();) {
    const { kind, body } = new InputEvent(stream);
    sum = (sum + weighEvent(kind, body)) | 0;
  }
  return sum;
}

export function parseCapture({ bytes }) {
  const stream = new KaitaiStream(bytes);
  let sum = 0;
  for (let at = 24; at < bytes.length;) {
    stream.seek(at);
    const packet = new Packet(stream);
    sum = (sum + packet.fraction + weighPacket(packet)) | 0;
    at += 16 + packet.capturedLength;
  }
  return sum;
}

const typeOf = (box) => box.type;
const bodyOf = (box) => box.body;

export const walkMovie = ({ bytes }) => weighBoxes(new Movie(new KaitaiStream(bytes)).boxes, typeOf, bodyOf);
