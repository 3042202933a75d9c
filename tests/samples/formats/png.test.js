import { inflateSync } from "node:zlib";
import { toPlain } from "nocopy";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ColorType, png } from "../../../build/samples/formats/png.js";
import { encodesBack, file, filesEndingIn, hasFields, readBothWays, survivesDamage } from "./support.js";

const all = (image, type) =>
  image.chunks.filter((chunk) => chunk.type === type).map(({ data }) => data.value);
const one = (image, type) => all(image, type)[0];

test("a palette, its transparency and the three kinds of text", () => {
  readBothWays(png, file("indexed.png"), (image) => {
    hasFields(image.header.data, { width: 3, height: 2, colorType: ColorType.Indexed, isInterlaced: false });
    assert.equal(
      one(image, "PLTE").map(({ red, green, blue }) => [red, green, blue]),
      [
        [255, 0, 0],
        [0, 128, 0],
        [1, 2, 3],
      ],
    );
    hasFields(one(image, "tRNS"), { case: 3, value: [0, 127] });
    hasFields(one(image, "pHYs"), { x: 10_000, y: 5000, isPerMeter: true });
    hasFields(one(image, "tEXt"), { keyword: "Title", text: "Café" });
    assert.is(inflateSync(one(image, "zTXt").zlib).toString(), "squeezed");
    const [author, description] = all(image, "iTXt");
    hasFields(author, { language: "ja", translatedKeyword: "作者", text: { case: "false", value: "著者" } });
    assert.is(inflateSync(description.text.value).toString(), "長い");
  });
});

test("the header's color type decides what tRNS holds", () => {
  readBothWays(png, file("rgb.png"), (image) => {
    hasFields(one(image, "tRNS"), { case: 2, value: { red: 1, green: 2, blue: 3 } });
    assert.is(inflateSync(one(image, "iCCP").zlib).toString(), "profile");
  });
});

test("an interlaced image with a color space", () => {
  readBothWays(png, file("interlaced.png"), (image) => {
    hasFields(image.header.data, {
      width: 4,
      height: 6,
      bitDepth: 16,
      colorType: ColorType.Rgba,
      isInterlaced: true,
    });
    // As Pillow reads them.
    assert.equal([one(image, "sRGB"), one(image, "gAMA")], [1, 45_455]);
    hasFields(one(image, "cHRM"), { white: [31_270, 32_900], blue: [15_000, 6000] });
    hasFields(image.chunks.at(-1), { type: "IEND", length: 0, crc: 0xae426082 });
  });
});

test("a write in place changes only its own bytes", () => {
  const bytes = file("indexed.png");
  const expected = bytes.with(Buffer.from(bytes).indexOf("PLTE") + 8, 200);
  const image = png.view(bytes);
  one(image, "PLTE")[1].green = 200;
  assert.throws(
    () => (one(image, "tEXt").text = "longer"),
    (error) => error.code === "range",
  );
  assert.equal(bytes, expected);
  assert.equal(toPlain(image), png.decode(expected));
});

function solvableIn(struct) {
  if ("chunks" in struct) return ["signature"];
  if ("crc" in struct) return struct.data.case === "default" ? ["length"] : ["length", "type"];
  return ["isCompressed"];
}

for (const name of filesEndingIn(".png")) {
  test(`${name} encodes back`, () => encodesBack(png, file(name), solvableIn));
  test(`${name} survives damage`, () => survivesDamage(png, file(name)));
}

test.run();
