// The record that most rows work on, and the inputs made of it. The same seed gives every contender the same
// values, in whichever byte order it reads.
import { endianness } from "node:os";
import { checksum, dataViewOf, randomIntegers } from "./numbers.js";

const RECORDS = 10_000;
const SIZE = 20;
const BITS = { time: 32, sport: 16, dport: 16, protocol: 8, ttl: 8, length: 16, source: 32, target: 32 };
export const FLOW_FIELDS = Object.entries(BITS).map(([name, bits]) => ({ name, bits }));

const suffixOf = (order) => ({ big: "BE", little: "LE", native: endianness() })[order];

function flows() {
  const next = randomIntegers();
  // A literal, so that the objects have the shape that a program's own would.
  return Array.from({ length: RECORDS }, () => ({
    time: next(32),
    sport: next(16),
    dport: next(16),
    protocol: next(8),
    ttl: next(8),
    length: next(16),
    source: next(32),
    target: next(32),
  }));
}

export function flowBytes(order) {
  const bytes = Buffer.alloc(RECORDS * SIZE);
  const write = bytes[`writeUInt${suffixOf(order)}`];
  let at = 0;
  for (const flow of flows()) {
    for (const { name, bits } of FLOW_FIELDS) at = write.call(bytes, flow[name], at, bits / 8);
  }
  return bytes;
}

function checksumOfBytes(written, order) {
  const bytes = Buffer.from(written);
  const read = bytes[`readUInt${suffixOf(order)}`];
  const values = [];
  for (let at = 0; at < bytes.length;) {
    for (const { bits } of FLOW_FIELDS) {
      values.push(read.call(bytes, at, bits / 8));
      at += bits / 8;
    }
  }
  return checksum(values);
}

const checksumOfObjects = (objects) =>
  checksum(objects.flatMap((flow) => FLOW_FIELDS.map(({ name }) => flow[name])));

/** One large Buffer. */
export function buffer({ order }) {
  const bytes = flowBytes(order);
  return { count: RECORDS, input: { bytes, data: dataViewOf(bytes), order } };
}

/** Each pass gets the next part of ten million records, so that short and long scans both miss the cache. */
export function longBuffer({ order, records }) {
  const all = Buffer.alloc(10_000_000 * SIZE, flowBytes(order));
  let end = 0;
  const input = {
    get bytes() {
      end = (end % all.length) + records * SIZE;
      return all.subarray(end - records * SIZE, end);
    },
  };
  return { count: records, input, shortInput: { bytes: flowBytes(order) } };
}

/** One Buffer for each record, as a socket delivers them. */
export function packets({ order }) {
  const bytes = flowBytes(order);
  const packets = Array.from({ length: RECORDS }, (_, i) =>
    Buffer.from(bytes.subarray(i * SIZE, (i + 1) * SIZE)),
  );
  return { count: RECORDS, input: { packets } };
}

/** Values to store, in plain arrays, so that neither compiler nor engine knows that they fit. */
export function writes({ order }) {
  const next = randomIntegers();
  const ports = Array.from({ length: RECORDS }, () => next(15));
  const ttls = Array.from({ length: RECORDS }, () => next(8));
  const { input } = buffer({ order });
  return {
    count: RECORDS,
    input: { ...input, ports, ttls },
    answer: (bytes) => checksumOfBytes(bytes, order),
  };
}

// Decoded objects go into a ring, so that they are really made and yet die young.
const withRing = ({ count, input }) => ({
  count,
  input: { ...input, ring: Array.from({ length: 256 }, () => ({})) },
  answer: checksumOfObjects,
});

export const decoding = (options) => withRing(buffer(options));
export const decodingPackets = (options) => withRing(packets(options));

export function encoding({ order }) {
  const bytes = Buffer.alloc(RECORDS * SIZE);
  return {
    count: RECORDS,
    input: { bytes, data: dataViewOf(bytes), flows: flows() },
    answer: (written) => checksumOfBytes(written, order),
  };
}
