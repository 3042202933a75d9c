import { toPlain } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { mp4 } from "../../../build/samples/formats/mp4.js";
import { encodesBack, file, filesEndingIn, hasFields, readBothWays, survivesDamage } from "./support.js";

// The sizes, positions and times are those that `ffprobe -show_packets -show_streams` and `-v trace` print.

const all = (boxes, type) => boxes.filter((box) => box.type === type).map(({ body }) => body.value);
const at = (boxes, path) => path.split("/").reduce((inner, type) => all(inner, type)[0], boxes);
const repeated = (runs) => runs.map(([count, value]) => Array(count).fill(value)).flat();

function solvableIn(struct) {
  if ("body" in struct) return struct.body.case === "default" ? ["size"] : ["size", "type"];
  if ("sizes" in struct || "samples" in struct) return ["count"];
  return "created" in struct || struct.entries?.case !== undefined ? ["version"] : [];
}

test("the file's boxes and the movie's header", () => {
  readBothWays(mp4, file("movie.mp4"), ({ boxes }) => {
    assert.equal(
      boxes.map(({ type, size }) => `${type} ${size}`),
      ["ftyp 32", "free 8", "mdat 212", "moov 1453"],
    );
    hasFields(at(boxes, "ftyp"), { minorVersion: 512, compatibleBrands: ["isom", "iso2", "avc1", "mp41"] });
    const { duration, timescale, nextTrackId } = at(boxes, "moov/mvhd");
    assert.equal([duration.value / timescale, nextTrackId], [1, 3]);
  });
});

test("the video track and its sample tables", () => {
  readBothWays(mp4, file("movie.mp4"), ({ boxes }) => {
    const track = at(boxes, "moov/trak");
    hasFields(at(track, "tkhd"), { trackId: 1, width: 32 << 16, height: 16 << 16 });
    hasFields(at(track, "mdia/mdhd"), { timescale: 10_240, duration: { case: 0, value: 10_240 } });
    assert.is(at(track, "mdia/hdlr").handlerType, "vide");
    assert.is(at(track, "edts/elst").entries.value[0].mediaTime, 4096);

    const table = (type) => at(track, `mdia/minf/stbl/${type}`);
    const description = at(table("stsd").entries, "avc1");
    hasFields(description, { width: 32, height: 16 });
    assert.equal(
      description.boxes.map(({ type }) => type),
      ["avcC", "pasp", "btrt"],
    );
    hasFields(table("stsz"), { sizes: [108, 22, 12, 12, 20] });
    hasFields(table("stco"), { entries: [48, 184, 208, 232] });
    hasFields(table("stsc"), {
      entries: [
        [1, 2, 1],
        [2, 1, 1],
      ],
    });
    hasFields(table("stss"), { entries: [1] });
    assert.equal(repeated(table("stts").entries), [2048, 2048, 2048, 2048, 2048]);
    assert.equal(repeated(table("ctts").entries), [4096, 8192, 2048, 2048, 4096]);
  });
});

test("the audio track, whose samples have one size", () => {
  readBothWays(mp4, file("movie.mp4"), ({ boxes }) => {
    const media = at(all(at(boxes, "moov"), "trak")[1], "mdia");
    const { language } = at(media, "mdhd");
    assert.is(String.fromCharCode(...[10, 5, 0].map((shift) => 0x60 + ((language >> shift) & 31))), "fra");
    hasFields(at(at(media, "minf/stbl/stsd").entries, "mp4a"), { channels: 2, sampleRate: 8000 << 16 });
    hasFields(at(media, "minf/stbl/stsz"), { sampleSize: 6, count: 5, sizes: undefined });
  });
});

test("a fragment's flags say which fields its samples have", () => {
  readBothWays(mp4, file("fragments.mp4"), ({ boxes }) => {
    assert.equal(
      all(boxes, "moof").map((fragment) => toPlain(at(fragment, "traf/trun").samples)),
      [
        [{ size: 79 }, { size: 7 }],
        [{ size: 81 }, { size: 7 }],
      ],
    );
  });
});

test("a box may have a 64-bit size", () => {
  // ffmpeg puts `free` before `mdat` so that it can do just this to a file of over 4 GiB.
  const bytes = file("movie.mp4");
  bytes.set(Buffer.from("000000016d64617400000000000000dc", "hex"), 32);
  readBothWays(mp4, bytes, ({ boxes }) => {
    assert.equal(
      boxes.map(({ type }) => type),
      ["ftyp", "mdat", "moov"],
    );
    hasFields(boxes[1], {
      body: undefined,
      largeSize: 220n,
      largeBody: { case: "mdat", value: bytes.slice(48, 252) },
    });
  });
  encodesBack(mp4, bytes, solvableIn);
});

test("the last box may run to the end of the file", () => {
  const bytes = file("movie.mp4").fill(0, 252, 256);
  readBothWays(mp4, bytes, ({ boxes }) => assert.is(all(boxes[3].lastBody.value, "trak").length, 2));
  encodesBack(mp4, bytes, solvableIn);
});

for (const name of filesEndingIn(".mp4")) {
  test(`${name} encodes back`, () => encodesBack(mp4, file(name), solvableIn));
  test(`${name} survives damage`, () => survivesDamage(mp4, file(name)));
}

test.run();
