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

for (const name of filesEndingIn(".wav")) {
  if (name !== "unpadded.wav") test(`${name} encodes back`, () => encodesBack(wav, file(name), solvableIn));
  test(`${name} survives damage`, () => survivesDamage(wav, file(name)));
}

test.run();
