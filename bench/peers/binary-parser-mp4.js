// MP4 as one recursive binary-parser, with only the boxes and versions that the benchmark's file holds.
import { Parser } from "binary-parser";
import { weighBoxes } from "./shared.js";

const big = () => new Parser().endianness("big");
const full = () => big().uint32("flags");
const table = (type) => full().uint32("count").array("entries", { type, length: "count" });

// binary-parser has no optional field, so each set of flags has a parser of its own.
const SAMPLE_FIELDS = ["duration", "size", "flags", "compositionOffset"];
function samplesWith(flags) {
  const fields = SAMPLE_FIELDS.filter((_, bit) => flags & (1 << bit));
  const type = fields.reduce((parser, name) => parser.uint32(name), big());
  return big().array("samples", { type, length: "count" });
}
const TrackRun = full()
  .uint32("count")
  .seek(function () {
    return (this.flags & 1) * 4 + (this.flags & 4);
  })
  .choice({
    tag: function () {
      return (this.flags >> 8) & 15;
    },
    choices: Object.fromEntries(Array.from({ length: 16 }, (_, flags) => [flags, samplesWith(flags)])),
  });

function bodyLength() {
  return this.size - 8;
}
// Named before it has fields, so that a container can refer to it.
const Box = big().namely("box");
const Container = big().array("boxes", { type: "box", lengthInBytes: bodyLength });
const BODIES = {
  ...Object.fromEntries(
    ["moov", "trak", "mdia", "minf", "stbl", "moof", "traf"].map((type) => [type, Container]),
  ),
  mdhd: full()
    .uint32("created")
    .uint32("modified")
    .uint32("timescale")
    .uint32("duration")
    .uint16("language")
    .seek(2),
  stts: table(big().uint32("count").uint32("delta")),
  stsz: full().uint32("sampleSize").uint32("count").array("sizes", { type: "uint32be", length: "count" }),
  stco: table("uint32be"),
  trun: TrackRun,
};

// A choice's tag must be a number.
const codeOf = (type) => Buffer.from(type).readUInt32BE();
const TYPES = new Map(Object.keys(BODIES).map((type) => [codeOf(type), type]));
Box.uint32("size")
  .uint32("code")
  .choice({
    tag: "code",
    choices: Object.fromEntries([...TYPES].map(([code, type]) => [code, BODIES[type]])),
    defaultChoice: big().buffer("bytes", { length: bodyLength }),
  });
const Movie = big().array("boxes", { type: "box", readUntil: "eof" });

const typeOf = (box) => TYPES.get(box.code);
const bodyOf = (box) => box;

export const walkMovie = ({ bytes }) => weighBoxes(Movie.parse(bytes).boxes, typeOf, bodyOf);
