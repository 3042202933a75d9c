import { test } from "uvu";
import * as assert from "uvu/assert";
import { FormatTag, wav } from "../../../build/samples/formats/wav.js";
import {
  encodesBack,
  file,
  filesEndingIn,
  hasFields,
  leaveOut,
  readBothWays,
  survivesDamage,
} from "./support.js";

const bodyOf = ({ chunks }, id) => chunks.find((chunk) => chunk.id === id).body.value;

function solvableIn(struct) {
  if ("form" in struct) return ["id", "size", "form"];
  if ("body" in struct) return struct.body.case === "default" ? ["size"] : ["id", "size"];
  return struct.extension?.case === FormatTag.Extensible ? ["tag"] : [];
}

test("the extensible format", () => {
  readBothWays(wav, file("extensible.wav"), (sound) => {
    const format = bodyOf(sound, "fmt ");
    hasFields(format, { tag: FormatTag.Extensible, channels: 3, samplesPerSecond: 48_000, blockAlign: 9 });
    assert.is(format.extension.value.validBitsPerSample, 24);
    assert.is(format.extension.value.subFormat[0], FormatTag.Pcm);
    assert.equal([bodyOf(sound, "fact").samplesPerChannel, bodyOf(sound, "data").length], [5, 45]);
  });
});

test("floats, with an empty extension", () => {
  readBothWays(wav, file("float.wav"), (sound) => {
    const extension = { case: "default", value: new Uint8Array(0) };
    hasFields(bodyOf(sound, "fmt "), { tag: FormatTag.Float, bitsPerSample: 32, extension });
    // As `sox float.wav -t dat -` prints them.
    assert.equal(
      Array.from(new Float32Array(bodyOf(sound, "data").slice().buffer), (sample) => sample.toFixed(4)),
      ["0.0000", "0.3387", "0.6374", "0.8607"],
    );
  });
});

test("a LIST holds chunks, and one of odd size is padded", () => {
  readBothWays(wav, file("tagged.wav"), (sound) => {
    hasFields(bodyOf(sound, "fmt "), { tag: FormatTag.Pcm, bitsPerSample: 8, extension: undefined });
    const info = bodyOf(sound, "LIST");
    assert.equal([info.type, bodyOf(info, "IART"), bodyOf(info, "INAM")], ["INFO", "Sam\0", "Tone\0"]);
    assert.is(bodyOf(sound, "data").length, 7);
  });
});

test("the last chunk may lack its padding, which encode adds", () => {
  const bytes = file("unpadded.wav");
  readBothWays(wav, bytes, (sound) => assert.equal([...bodyOf(sound, "data")], [1, 2, 3]));
  const padded = Uint8Array.of(...bytes.with(4, bytes[4] + 1), 0);
  assert.equal(wav.encode(leaveOut(wav.decode(bytes), solvableIn)), padded);
});

test("cue points with labels, and a LIST within a LIST", () => {
  // Spelled out, since SoX and ffmpeg write none of them. ffprobe reads this file as having the chapter "Go!" at sample 2.
  const bytes = Buffer.concat([
    file("float.wav"),
    Buffer.from("cue \x1c\0\0\0\x01\0\0\0\x07\0\0\0\x02\0\0\0data\0\0\0\0\0\0\0\0\x02\0\0\0"),
    Buffer.from("LIST\x14\0\0\0adtllabl\x08\0\0\0\x07\0\0\0Go!\0"),
    Buffer.from("LIST\x1a\0\0\0outrLIST\x0e\0\0\0innrodd \x01\0\0\0\x09\0"),
  ]);
  bytes.writeUInt32LE(bytes.length - 8, 4);
  readBothWays(wav, bytes, (sound) => {
    const [labels, outer] = sound.chunks.slice(-2).map(({ body }) => body.value);
    hasFields(bodyOf(sound, "cue ")[0], { id: 7, chunkId: "data", sampleOffset: 2 });
    hasFields(bodyOf(labels, "labl"), { cuePointId: 7, text: "Go!\0" });
    assert.equal([...bodyOf(bodyOf(outer, "LIST"), "odd ")], [9]);
  });
  encodesBack(wav, new Uint8Array(bytes), solvableIn);
});

for (const name of filesEndingIn(".wav")) {
  if (name !== "unpadded.wav") test(`${name} encodes back`, () => encodesBack(wav, file(name), solvableIn));
  test(`${name} survives damage`, () => survivesDamage(wav, file(name)));
}

test.run();
