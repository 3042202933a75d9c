// An MP4 of two tracks with sample tables, then fragments. It has no sample descriptions, so it does not play.
import { randomIntegers } from "./numbers.js";

const [SAMPLES, FRAGMENTS] = [1000, 200];

function words(...values) {
  const bytes = Buffer.alloc(values.length * 4);
  values.forEach((value, i) => bytes.writeUInt32BE(value, i * 4));
  return bytes;
}

export function movie() {
  const next = randomIntegers();
  const random = (length, bits) => Array.from({ length }, () => next(bits));
  let count = 0;
  function box(type, ...parts) {
    count++;
    const body = Buffer.concat(parts);
    return Buffer.concat([words(8 + body.length), Buffer.from(type), body]);
  }

  function track(timescale) {
    const tables = box(
      "stbl",
      box("stts", words(0, SAMPLES / 10, ...random(SAMPLES / 5, 8))),
      box("stsz", words(0, 0, SAMPLES, ...random(SAMPLES, 14))),
      box("stco", words(0, SAMPLES / 10, ...random(SAMPLES / 10, 24))),
    );
    return box("trak", box("mdia", box("mdhd", words(0, 0, 0, timescale, next(20), 0)), box("minf", tables)));
  }

  /** Every run has an offset and sizes. Video has durations and composition offsets as well. */
  function fragment(_, i) {
    const [flags, fields] = i % 2 ? [0x201, 1] : [0xb01, 3];
    const samples = 8 + next(4);
    const run = box("trun", words(flags, samples, next(8), ...random(samples * fields, 12)));
    const traf = box("traf", box("tfhd", words(0, 1 + (i % 2))), box("tfdt", words(0, i * 1000)), run);
    return [box("moof", box("mfhd", words(0, i + 1)), traf), box("mdat", Buffer.alloc(64 + next(8)))];
  }

  const bytes = Buffer.concat([
    box("ftyp", Buffer.from("iso6"), words(0), Buffer.from("iso6mp41")),
    box("moov", track(90_000), track(48_000)),
    ...Array.from({ length: FRAGMENTS }, fragment).flat(),
  ]);
  return { count, input: { bytes } };
}
